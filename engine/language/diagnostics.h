// What is wrong with a model's text, and where.
#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

#include "core/errors.h"

namespace warren {

// Lines and columns count from 1. Columns and lengths are in characters, not bytes.
struct Location {
    int line = 1;
    int column = 1;
    int length = 1;

    auto operator<=>(const Location&) const = default;
};

struct Diagnostic {
    Location where;
    std::string message;
    std::string hint;
    bool isWarning = false;  // the text is valid, but seldom means what it says
};

using Diagnostics = std::vector<Diagnostic>;

// "file:line:column: error: message", or "warning", then the line with a caret under the place, then the hint.
std::string render(const Diagnostic& diagnostic, std::string_view file, std::string_view text);

// The first twenty, each starting on a new line.
std::string renderAll(const Diagnostics& diagnostics, std::string_view file, std::string_view text);

// In the order of the text, with one for each place.
void tidy(Diagnostics& diagnostics);

// A model that cannot be used. what() is its rendered diagnostics.
struct ModelError : InputError {
    ModelError(Diagnostics found, std::string_view file, std::string_view text);

    Diagnostics diagnostics;
};

}  // namespace warren
