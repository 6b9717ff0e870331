// Valid models that nobody would write, to hold the two targets and the structures to one result.
#pragma once

#include <cstdint>
#include <string>

namespace warren::test {

// The same text for the same seed. A few of them stop with a fault, which must then be the same too.
std::string randomModel(std::uint64_t seed);

}  // namespace warren::test
