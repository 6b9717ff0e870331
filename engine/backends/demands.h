// What a model asks of its structures.
#pragma once

#include <optional>
#include <vector>

#include "backends/method.h"
#include "language/interpreter/inputs.h"
#include "language/ir/model.h"
#include "space/structure.h"

namespace warren {

// By type; nothing for one that nobody looks for in this phase.
using Demands = std::vector<std::optional<Demand>>;

Demands demandsOf(const Model& model, const Inputs& inputs, const Method& method, std::size_t phase);

}  // namespace warren
