// Checks a whole model, from its syntax tree to the IR.
#pragma once

#include "language/data_source.h"
#include "language/front_end.h"
#include "language/syntax/syntax.h"

namespace warren {

// Adds its mistakes to `diagnostics`, and throws TooManyMistakes if there is no end to them.
void checkDeclarations(const syntax::Model& written, const DataSource& data, Model& model, Diagnostics& diagnostics);

// For a text with no mistakes. The answers take the place of its plots. Throws ModelError, which quotes the question.
void checkWithPlots(const syntax::Model& written, const DataSource& data, Model& model,
                    std::span<const Question> questions);

}  // namespace warren
