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

// A search with no reduction, as a histogram has.
syntax::Expression parseSample(TokenStream& tokens);

// n, or a..b
std::vector<syntax::Expression> parseRange(TokenStream& tokens);

}  // namespace warren
