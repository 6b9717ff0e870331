// A world cut across one axis into a slab for each rank. A rank owns the agents in its slab, and also holds a halo of
// those that they could see.
#pragma once

#include <vector>

#include "core/world.h"

namespace warren {

class Slabs {
public:
    // A place along the axis, and how many agents it stands for.
    struct Sample {
        double place, weight;
    };

    Slabs() = default;

    // With about the same weight in each.
    Slabs(const World& world, std::size_t ranks, std::vector<Sample> samples);

    static std::size_t axisOf(const World& world);

    // What a search of this radius can reach, however its offsets were rounded.
    double haloFor(double radius) const;

    std::size_t ownerOf(double place) const;

    // Whether no other rank holds this place.
    bool isDeepIn(std::size_t rank, double place, double halo) const {
        return place - halo >= borders_[rank] && place + halo < borders_[rank + 1];
    }

    // Its owner, and the ranks in whose halo it is.
    template <class Visit>
    void forEachHolder(double place, double halo, const Visit& visit) const {
        const auto [first, count] = holdersOf(place, halo);
        for (std::size_t i = 0; i < count; ++i) visit((first + i) % (borders_.size() - 1));
    }

private:
    // The first, and how many, going round from the last rank to rank 0.
    std::pair<std::size_t, std::size_t> holdersOf(double place, double halo) const;

    std::vector<double> borders_;  // one more than the ranks
    double period_ = 0;            // the extent, if the world wraps
};

}  // namespace warren
