// What the text of a cell or a heading means, as spreadsheets, R, Python and NetLogo write it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace warren {

// Empty, NA, NaN, None and their like.
bool isMissing(std::string_view cell);

// With a decimal point or, if there is none, a decimal comma.
std::optional<double> numberWithEitherMark(std::string_view cell);

// The parts of "(3, 4)" or "[3 4]". Empty for any other text.
std::vector<std::string> partsOfTuple(std::string_view cell);

// A number, or a tuple of them.
bool isNumeric(std::string_view cell);

// What two spellings of one heading share. It has small letters and _ between words, and has lost a unit as in
// "x (m)", the brackets of "[step]", and the marks of "# x" and "ill?".
std::string plainHeading(std::string_view heading);

}  // namespace warren
