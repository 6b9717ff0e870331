// What is valid in a model, but is almost never meant. A warning's hint says how to write what usually is.
#pragma once

#include "language/model.h"
#include "language/syntax.h"

namespace warren {

// For the filter of a search as it was written, before the checker has added conditions of its own.
std::optional<Diagnostic> doubtAboutFilter(const Model& model, const Expression& filter,
                                           const syntax::Expression& search);

// For a model with no mistakes. It also puts the warnings in order.
void addWarnings(Model& model);

}  // namespace warren
