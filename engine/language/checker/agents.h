// Checks agent types: first every type's fields, so that behaviour can read those of any other.
#pragma once

#include "language/checker/scope.h"

namespace warren {

// The types' names are already in the model.
void checkFields(const syntax::Agent& written, std::size_t type, Checking& checking);

// The model's phases, in the order in which they first appear. Acts and rules above any `phase` line come first.
std::vector<std::string> phasesOf(const std::vector<syntax::Agent>& agents, Checking& checking);

void checkBehaviour(const syntax::Agent& written, std::size_t type, Checking& checking);

}  // namespace warren
