// What is valid in a model, but is almost never meant. A warning's hint says how to write what usually is.
#pragma once

#include "language/ir/model.h"
#include "language/syntax/syntax.h"

namespace warren {

std::optional<Diagnostic> doubtAboutFilter(const Model& model, const Expression& filter, const Expression& each,
                                           const syntax::Expression& search);

// For a model with no mistakes, before the passes. It also puts the warnings in order.
void addWarnings(Model& model);

}  // namespace warren
