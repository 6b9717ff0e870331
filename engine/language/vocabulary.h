// The words of the language, for an editor to highlight and complete.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace warren {

// Most are keywords only in their place, and can be names elsewhere.
constexpr auto keywords = std::to_array<std::string_view>(
    {"act",  "agent",  "and",       "any",     "at",       "claim", "continuous", "count",    "create", "die",
     "else", "enum",   "every",     "extent",  "function", "grid",  "group",      "if",       "in",     "lattice",
     "let",  "look",   "mean",      "model",   "nearest",  "no",    "not",        "or",       "param",  "phase",
     "plot", "preset", "rule",      "see",     "spawn",    "start", "sum",        "take",     "then",   "var",
     "via",  "when",   "where",     "within",  "world",    "best",  "break",      "cell",     "centre", "evolve",
     "for",  "gini",   "histogram", "median",  "order",    "pair",  "precision",  "quantile", "rules",  "sd",
     "stop", "across", "by",        "connect", "data",     "file",  "from"});

constexpr auto builtinValues = std::to_array<std::string_view>(
    {"true", "false", "pi", "pos", "step", "index", "self", "parent", "walls", "wrap", "open"});

// What a reference or a vector has after a point, besides fields.
constexpr auto builtinMembers =
    std::to_array<std::string_view>({"offset", "distance", "direction", "gap", "x", "y", "z", "w"});

constexpr auto moves = std::to_array<std::string_view>({"step_towards", "step_away", "step_randomly"});

constexpr bool isCentreWord(std::string_view word) { return word == "centre" || word == "center"; }

// Those that the checker writes out in terms of the others.
constexpr auto derivedFunctions = std::to_array<std::string_view>(
    {"angle", "rotate", "cross", "laplacian", "gradient", "rank", "path_length", "rows"});

std::vector<std::string> builtinFunctions();

// The settings of looks and grids, and the colours and shapes that they take.
std::vector<std::string> lookWords();

}  // namespace warren
