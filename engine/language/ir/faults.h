// Why a run can stop, in words for a user. The interpreter and the kernels say the same.
#pragma once

#include <cstdint>
#include <string_view>

namespace warren {

constexpr std::string_view notFinite = "a value that is not a finite number";
constexpr std::string_view outsideTable = "an index outside its table";
constexpr std::string_view ofNobody = "reading from nobody";
constexpr std::string_view notYetMade = "reading from an agent that no earlier 'create' has made";
constexpr std::string_view radiusIsNoNumber = "a radius that is not a number";
constexpr std::string_view distanceNotFinite = "a distance that is not a finite number";
constexpr std::string_view tooFarOut = "a position 16777216 cells or more from the origin";
constexpr std::string_view tooWideForAgent =
    "a global value that is too large for an agent's 32-bit integers (multiply it by 1.0 first, to work with it as a "
    "real)";
constexpr std::string_view negativeWeight = "a negative weight";

// A `for` counts its turns with those of the loops inside it. A reduction over a range or over cells counts once for
// each turn of the loops and reductions around it.
constexpr std::int64_t mostTurns = 10'000'000;
constexpr std::string_view tooManyTurns = "a loop past the limit of 10000000 turns";

// It follows the name of a type or a grid.
constexpr std::string_view inAggregate = ", in a search of the whole world";

}  // namespace warren
