// The back end that runs generated C++ on this machine's cores.
#pragma once

#include "backends/backend.h"

namespace warren {

enum class Compiling : std::uint8_t { Optimised, Quick, QuickAtFirst };

// Compiles the model, unless it is cached. Throws RunError if there is no working compiler.
std::unique_ptr<Backend> makeCpuBackend(std::shared_ptr<const Model> model, Precision precision, Compiling compiling);

}  // namespace warren
