// Applies the edits that change agents or cells to a state on the host.
#pragma once

#include "run/edits.h"

namespace warren {

// Each returns the edit that takes it back.
Edit changeAgents(State& state, const ChangeAgents& edit);
Edit setField(State& state, const Model& model, const SetField& edit);
Edit setCells(Population& grid, const SetCells& edit);

}  // namespace warren
