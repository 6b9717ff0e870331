// Checks how an agent type or a grid is drawn.
#pragma once

#include <cstdint>

#include "language/checker/scope.h"

namespace warren {

// The viewport's background.
constexpr std::uint32_t blackColour = 0x0E1118;

// Colours that stay apart for colour-blind readers, on dark and on white. It repeats after the last.
std::uint32_t paletteColour(std::size_t number);

// The settings that agents and grids share. False if this is not one of them.
bool checkColouring(Look& look, const syntax::Definition& written, Checking& checking);

Look checkLook(const std::vector<syntax::Definition>& written, std::size_t type, Checking& checking);

}  // namespace warren
