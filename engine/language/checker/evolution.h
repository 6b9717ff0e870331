// Rule priorities that evolve. An agent's order is one field for each rule, which holds the rule's place.
#pragma once

#include "language/checker/scope.h"

namespace warren {

// After the type's other fields.
void addRanks(const syntax::Agent& written, std::size_t type, Namespace& members, Checking& checking);

// After the type's other sees, which the rate can use.
void addMutationRate(const syntax::Agent& written, const Scope& scope);

// What a spawn block starts with: a child of the same type takes its parent's order, and may swap two neighbours in it.
Block inheritedRanks(const Scope& child);

}  // namespace warren
