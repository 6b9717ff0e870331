#include "backends/mpi/slabs.h"

#include <algorithm>
#include <cmath>

namespace warren {

Slabs::Slabs(const World& world, std::size_t ranks, std::vector<Sample> samples)
    : period_(world.edge == Edge::Wrap ? world.extent[axisOf(world)] : 0) {
    std::ranges::stable_sort(samples, {}, &Sample::place);
    double all = 0;
    for (const Sample& sample : samples) all += sample.weight;
    borders_.push_back(period_ > 0 ? 0 : -HUGE_VAL);
    double before = 0;
    for (const Sample& sample : samples) {
        while (borders_.size() < ranks &&
               before * static_cast<double>(ranks) >= all * static_cast<double>(borders_.size()))
            borders_.push_back(sample.place);
        before += sample.weight;
    }
    borders_.resize(ranks + 1, period_ > 0 ? period_ : HUGE_VAL);
}

// Agents are stored with the last axis slowest, so slabs across it are unbroken runs of rows. A much longer axis is
// worth more, for its shorter borders.
std::size_t Slabs::axisOf(const World& world) {
    const auto longest = static_cast<std::size_t>(std::ranges::max_element(world.extent) - world.extent.begin());
    return world.extent[longest] > 2 * world.extent[world.dimensions - 1] ? longest : world.dimensions - 1;
}

double Slabs::haloFor(double radius) const { return radius * 1.0001 + period_ * 1e-6 + 1e-18; }

std::size_t Slabs::ownerOf(double place) const {
    const auto first = borders_.begin() + 1;
    return static_cast<std::size_t>(std::upper_bound(first, borders_.end() - 1, place) - first);
}

std::pair<std::size_t, std::size_t> Slabs::holdersOf(double place, double halo) const {
    const std::size_t ranks = borders_.size() - 1;
    const double low = place - halo, high = place + halo;
    if (period_ == 0 || (low >= 0 && high < period_)) return {ownerOf(low), ownerOf(high) - ownerOf(low) + 1};
    if (2 * halo >= period_) return {0, ranks};
    const std::size_t first = ownerOf(low < 0 ? low + period_ : low), last = ownerOf(low < 0 ? high : high - period_);
    return {first, std::min(ranks, last + ranks - first + 1)};
}

}  // namespace warren
