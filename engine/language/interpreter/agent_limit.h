// Holds a run to its limit on the number of agents.
#pragma once

#include <span>

#include "language/ir/model.h"

namespace warren {

// Throws RunError, which names the line that spawns the commonest type if there were any of it `before`.
void requireWithinLimit(const Model& model, std::size_t limit, std::span<const std::size_t> counts,
                        std::span<const std::size_t> before, std::string_view when);

}  // namespace warren
