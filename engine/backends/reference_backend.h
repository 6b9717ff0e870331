// The back end that runs the interpreter. It is slow, and needs no compiler.
#pragma once

#include "backends/backend.h"

namespace warren {

std::unique_ptr<Backend> makeReferenceBackend(std::shared_ptr<const Model> model, Precision precision);

}  // namespace warren
