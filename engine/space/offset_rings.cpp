#include "space/offset_rings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace warren {
namespace {

// A hair more than the farthest radius, which a kernel will have rounded.
double radiusOf(const IndexRequirement& requirement) { return std::max(0.0, requirement.farthest) * (1 + 1e-6); }

// The least and greatest offset along an axis.
std::pair<double, double> rangeOf(const IndexRequirement& requirement, std::size_t axis) {
    const double side = requirement.world.extent[axis];
    const bool wrap = requirement.world.edge == Edge::Wrap;
    return {-std::floor(std::min(radiusOf(requirement), wrap ? (side - 1) / 2 : side - 1)),
            std::floor(std::min(radiusOf(requirement), wrap ? side / 2 : side - 1))};
}

}  // namespace

std::string OffsetRings::refusalOf(const IndexRequirement& requirement) {
    constexpr double mostOffsets = 0x1p23;  // 128 MB
    constexpr double longest = 2000;        // squared lengths stay exact in single precision
    double offsets = 1;
    bool tooLong = false;
    for (std::size_t axis = 0; axis < requirement.world.dimensions; ++axis) {
        const auto [least, greatest] = rangeOf(requirement, axis);
        offsets *= greatest - least + 1;
        tooLong = tooLong || greatest > longest;
    }
    if (offsets <= mostOffsets && !tooLong) return "";
    if (std::isinf(requirement.farthest))
        return "a radius differs between agents, and a table of offsets across the whole world would be too large";
    return fmt::format("a table of offsets out to a radius of {} would be too large", requirement.farthest);
}

OffsetRings::OffsetRings(const IndexRequirement& requirement) : offsets(1) {
    const double reach = radiusOf(requirement) * radiusOf(requirement);
    std::int32_t stride = 1;
    for (std::size_t axis = 0; axis < requirement.world.dimensions; ++axis) {
        sides[axis] = static_cast<std::int32_t>(requirement.world.extent[axis]);
        strides[axis] = stride;
        const auto [least, greatest] = rangeOf(requirement, axis);
        std::vector<Offset> wider;
        for (auto along = static_cast<std::int16_t>(least); along <= greatest; ++along) {
            for (Offset offset : offsets) {
                offset.along[axis] = along;
                offset.squared += along * along;
                offset.cells += along * stride;
                if (offset.squared <= reach) wider.push_back(offset);
            }
        }
        offsets = std::move(wider);
        stride *= sides[axis];
    }
    std::ranges::stable_sort(offsets, {}, &Offset::squared);
    std::ranges::copy_if(offsets, std::back_inserter(rows), [](const Offset& offset) { return offset.along[0] == 0; });

    lastRing = offsets.back().squared;
    for (std::int32_t squared = 0; squared <= lastRing + 1; ++squared) {
        const auto first = std::ranges::lower_bound(offsets, squared, {}, &Offset::squared);
        ringStarts.push_back(static_cast<std::int32_t>(first - offsets.begin()));
        roots.push_back(static_cast<std::int16_t>(std::sqrt(squared)));
    }
}

}  // namespace warren
