// Valid models that nobody would write, to hold the compiled back ends to the interpreter.
#pragma once

#include <cstdint>
#include <string>
#include "language/front_end.h"

namespace warren::test {

// The same text for the same seed. A few of them stop with a fault. Every fourth, from the first, is one that the CPU
// takes in vectors.

std::shared_ptr<const Model> randomModel(std::uint64_t seed);

}  // namespace warren::test
