// The generators of networks. A saved run replays its start, so what they make from a seed must never change.
#pragma once

#include <span>

#include "core/columns.h"
#include "core/rng.h"
#include "core/world.h"

namespace warren {

// The numbers of the two ends of each link in turn. No generator makes a loop or a double link.
using LinkEnds = std::vector<std::int32_t>;

// Watts and Strogatz, "Collective dynamics of 'small-world' networks". `neighbours` is even, and less than `nodes`.
LinkEnds smallWorld(std::size_t nodes, std::size_t neighbours, double rewired, Rng rng);

// Barabási and Albert, "Emergence of Scaling in Random Networks". The first `each` + 1 nodes are all joined.
LinkEnds preferentialAttachment(std::size_t nodes, std::size_t each, Rng rng);

// These two join `nodes` to `others`, or among themselves if there are none. They stop once they are past `most` links.
// The first skips the pairs between links, after Batagelj and Brandes, "Efficient generation of large random networks".
LinkEnds randomGraph(std::size_t nodes, std::optional<std::size_t> others, double chance, Rng rng, std::size_t most);
LinkEnds linksWithin(const Population& nodes, const Population* others, double radius, const World& world,
                     std::size_t most);

}  // namespace warren
