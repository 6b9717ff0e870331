// Checks the start block.
#pragma once

#include "language/checker/scope.h"

namespace warren {

// Fills in the model's start lets and creations.
void checkStart(const syntax::Block& written, Checking& checking);

}  // namespace warren
