// Checks blocks of statements.
#pragma once

#include "language/checker/scope.h"

namespace warren {

Block checkBlock(const syntax::Block& written, Scope scope);

// Fills in the model's start lets and creations.
void checkStart(const syntax::Block& written, Checking& checking);

}  // namespace warren
