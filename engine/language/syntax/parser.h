// Reads declarations and statements into a syntax tree.
#pragma once

#include <string_view>

#include "language/syntax/syntax.h"

namespace warren {

// An item with an error is reported and left out, and reading goes on with the next.
syntax::Model parse(std::string_view source, Diagnostics& diagnostics);
syntax::Expression parseLoneExpression(std::string_view source, Diagnostics& diagnostics);

}  // namespace warren
