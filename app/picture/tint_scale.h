// The colours that a layer's or a heat map's tints stand for.
#pragma once

#include <array>

#include "run/frame.h"

namespace warren {

using TintScale = std::array<std::uint32_t, 256>;  // 0xRRGGBB

constexpr std::uint32_t subsumedColour = 0xB388FF;

// Of the agents that are as in a twin, and the tinge of the cells that are not.
constexpr std::uint32_t alikeColour = 0x384052, differingColour = 0xFF5FD2;

// So much of the way from one to the other.
std::uint32_t mixedColour(std::uint32_t from, std::uint32_t to, double share);

// Evenly through two or more colours.
TintScale ramp(const std::vector<std::uint32_t>& stops);

// Grey at 0, and then once round the circle of hues.
TintScale hueScale();

// Without a key, every tint is the type's colour.
TintScale ownScale(const Frame& frame, std::size_t type);

// The same, with the colour of marked agents if there are any.
TintScale tintScale(const Frame& frame, std::size_t type);
TintScale tintScale(const Grid& grid);

}  // namespace warren
