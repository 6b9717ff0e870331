// The Warren way to write what people bring from Python, NetLogo and the C family. Each function gives a hint for a
// diagnostic, or nothing if it knows none. The words are not reserved: advice is given only once a text is wrong.
#pragma once

#include <string>
#include <string_view>

namespace warren {

std::string adviceForOperator(std::string_view word);     // what stands where the expression should have ended
std::string adviceForValue(std::string_view word);        // an unknown name
std::string adviceForFunction(std::string_view word);     // an unknown function
std::string adviceForStatement(std::string_view word);    // what starts a statement
std::string adviceForDeclaration(std::string_view word);  // what starts a declaration, or a part of an agent

// For a function that is named without its brackets.
std::string adviceForUncalled(std::string_view function);

}  // namespace warren
