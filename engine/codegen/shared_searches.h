// The searches whose work need not be done for each of them afresh.
#pragma once

#include "language/ir/model.h"

namespace warren {

// The first of a type's sees that searches the same agents, or subset of them, within the same reach as this one. All
// of those can go through one batch of neighbours.
std::size_t neighbourhoodOf(const AgentType& agent, std::size_t see);

// Whether it counts those across links who pass a filter that is the same for every seer. The CPU keeps such counts
// from step to step, and changes only those around an agent that has begun or ceased to pass.
bool isTallied(const Search& search);

}  // namespace warren
