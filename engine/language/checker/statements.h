// Checks blocks of statements.
#pragma once

#include "language/checker/scope.h"

namespace warren {

Block checkBlock(const syntax::Block& written, Scope scope);

// Each adds to the model: to its start lets, and to its creations.
void checkStartLet(const syntax::Statement& written, Scope& scope);
Statement checkCreation(const syntax::Statement& written, Expression count, Scope scope);

}  // namespace warren
