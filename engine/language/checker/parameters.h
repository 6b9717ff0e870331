// Checks enums, parameters, tables and presets.
#pragma once

#include "language/checker/scope.h"

namespace warren {

void checkParameters(const syntax::Model& written, Checking& checking);

}  // namespace warren
