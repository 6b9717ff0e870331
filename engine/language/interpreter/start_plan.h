// How many agents each creation makes at the start, and whom the links of a `connect` join.
#pragma once

#include "language/interpreter/inputs.h"
#include "language/interpreter/networks.h"
#include "language/ir/model.h"

namespace warren {

// By creation.
struct StartPlan {
    std::vector<std::size_t> sizes;
    std::vector<LinkEnds> ends;
};

// Runs the first so many creations of a plan, and gives the agents of a type in the order of their making.
using PartialStart = std::function<Population(const StartPlan& plan, std::size_t creations, std::size_t type)>;

// Links by distance need positions, which `run` gives. Throws ModelError if there would be too many agents, or if an
// argument of a generator or a file does not suit the parameters.
StartPlan planStart(const Model& model, const Inputs& inputs, const PartialStart& run);

}  // namespace warren
