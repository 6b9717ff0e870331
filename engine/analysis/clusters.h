// Groups points into clusters: two are in one if a chain of points joins them with no link longer than a reach.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/world.h"

namespace warren {

struct Clusters {
    std::vector<std::uint32_t> labels;  // by point, into `sizes`
    std::vector<std::size_t> sizes;     // the largest first; a lone point is a cluster of one
};

using Point = std::array<double, maxDimensions>;

// Links go round a world that wraps. Throws InputError if the reach is not positive, or is too short for the spread of
// the points: under a billionth of it.
Clusters findClusters(std::vector<Point> points, const World& world, double reach);

}  // namespace warren
