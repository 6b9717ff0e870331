// Cuts a model's text into tokens. Keywords are plain names here: the parser knows them by their place.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "language/diagnostics.h"

namespace warren {

struct Token {
    enum class Kind : std::uint8_t { Name, Integer, Real, Text, Symbol, End };

    Kind kind = Kind::End;
    std::string_view text;  // a view into the source; a Text has its quotes
    Location where;
    bool startsLine = false;
};

// The last token is an End.
std::vector<Token> tokenize(std::string_view source, Diagnostics& diagnostics);

}  // namespace warren
