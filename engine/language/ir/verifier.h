// Holds a checked model to the rules that passes, printers and the interpreter rely on.
#pragma once

#include "language/ir/model.h"

namespace warren {

// Throws std::logic_error, naming the rule and the line: a model that breaks one is Warren's mistake, not its author's.
// `stage` is what made or last changed the model.
void verify(const Model& model, std::string_view stage);

}  // namespace warren
