// Reads one expression.
#pragma once

#include "language/syntax/syntax.h"
#include "language/syntax/token_stream.h"

namespace warren {

syntax::Expression parseExpression(TokenStream& tokens);

// In `create count Dot`, "count Dot" is not a search, unless it is in brackets.
syntax::Expression parseExpressionBeforeName(TokenStream& tokens);

// A number with an optional sign.
syntax::Expression parseNumber(TokenStream& tokens);

}  // namespace warren
