// The table of Method D: every offset in reach on a lattice, sorted by distance. A ring is those of one squared length.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "space/structure.h"

namespace warren {

struct OffsetRings {
    struct Offset {
        std::array<std::int16_t, maxDimensions> along{};
        std::int32_t squared = 0;
        std::int32_t cells = 0;  // the difference in cell number, where no edge is crossed
    };

    // Why the table would be too large; empty if it is not.
    static std::string refusalOf(const IndexRequirement& requirement);

    // On a torus, each cell is listed once, by the shortest way.
    explicit OffsetRings(const IndexRequirement& requirement);
    OffsetRings() = default;

    std::span<const Offset> ring(std::int32_t squared) const {
        return {offsets.data() + ringStarts.data()[squared], offsets.data() + ringStarts.data()[squared + 1]};
    }

    std::int32_t lastRing = 0;
    std::vector<Offset> offsets;
    std::vector<Offset> rows;  // the offsets that are zero along the first axis
    std::vector<std::int32_t> ringStarts;
    std::vector<std::int16_t> roots;  // the whole part of the square root of each ring
    std::array<std::int32_t, maxDimensions> sides{}, strides{};
};

}  // namespace warren
