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
using IndexRequirements = std::vector<std::optional<IndexRequirement>>;

// With `bySubset`, those of the model's subsets follow, and a search that has one asks nothing of its type.
IndexRequirements indexRequirementsOf(const Model& model, const Inputs& inputs, const Method& method, std::size_t phase,
                                      bool bySubset = false);

}  // namespace warren
