// Whether an edit fits a model. A Simulation asks before it changes anything, so no caller can make it read or write
// out of bounds. Each of these throws InputError.
#pragma once

#include "run/simulation.h"

namespace warren {

void requireIndex(std::string_view what, std::size_t index, std::size_t count);

// Every rule of the type is listed once.
void requireValid(const AgentType& agent, const RuleList& rules);

void requireValid(const Model& model, Precision precision, const Edit& edit);
void requireValid(const Model& model, Precision precision, const NewAgents& agents);

}  // namespace warren
