// Checks =, += and the like, of whatever can be changed.
#pragma once

#include "language/checker/scope.h"

namespace warren {

Statement checkAssignment(const syntax::Statement& written, const Scope& scope);

}  // namespace warren
