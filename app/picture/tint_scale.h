// The colours that a layer's or a heat map's tints stand for.
#pragma once

#include <array>

#include "run/frame.h"

namespace warren {

using TintScale = std::array<std::uint32_t, 256>;  // 0xRRGGBB

constexpr std::uint32_t subsumedColour = 0xB388FF;

// Evenly through two or more colours.
TintScale ramp(const std::vector<std::uint32_t>& stops);

// Grey at 0, and then once round the circle of hues.
TintScale hueScale();

// Without colour_by, every tint is the type's colour.
TintScale ownScale(const Frame& frame, std::size_t type);

// The same, with the mark of subsumed agents if there are any.
TintScale tintScale(const Frame& frame, std::size_t type);
TintScale tintScale(const Grid& grid);

}  // namespace warren
