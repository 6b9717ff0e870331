// The lengths of the shortest ways, for a grid that is declared with `path_length`.
#pragma once

#include <span>

#include "language/interpreter/formulas.h"

namespace warren {

// Takes the marks that the grid's `initial` gives, and leaves the number of steps to a goal, or -1.
void measureRoutes(std::span<std::int32_t> cells, const Sides& sides, const World& world);

}  // namespace warren
