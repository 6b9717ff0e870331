// The passes between the checker and those who run or print a model. Each has a file of its name, and changes nothing
// when it is run again.
#pragma once

#include "language/ir/model.h"

namespace warren {

// Turns a radius for each axis, and a search among boxes, into a plain search that is wide enough and a filter. So no
// structure or back end needs to know of them to be exact.
void lowerReach(Model& model);

// Replaces what is made of constants alone by its value, if it has one.
void foldConstants(Model& model);

// Finds the parameters that only the start reads: changing one does nothing until the run is restarted.
void markRestarts(Model& model);

// Fills in the effects of types and aggregates, the usage of sees, which types are referred to, and
// which fields and grids are set by others.
void analyseEffects(Model& model);

void findSubsets(Model& model);

// Such a filter cannot fault either, so it can be worked out for agents that nobody would have come to.
bool dependsOnSeenAlone(const Expression& filter);

// All of them, in that order, with the verifier after each.
void runPasses(Model& model);

}  // namespace warren
