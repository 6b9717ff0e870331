// Makes a state fit a world whose size or edge has changed.
#pragma once

#include "core/columns.h"
#include "language/interpreter/formulas.h"

namespace warren {

// Brings agents inside the world, as a move would.
void confine(Population& agents, const World& world);

// Stretches a grid: each new cell takes the value of the old one at the same share of the way across.
Population resampled(const Population& cells, const Sides& from, const Sides& to);

}  // namespace warren
