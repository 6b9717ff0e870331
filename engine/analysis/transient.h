// Where a series has settled after its start.
#pragma once

#include <cstddef>
#include <span>

namespace warren {

// How many samples to leave out, at most half of them. It is the rule MSER of White, "An Effective Truncation Heuristic
// for Bias Reduction in Simulation Output": what remains gives the narrowest interval for its mean. Gaps are bridged.
std::size_t transientOf(std::span<const double> samples);

}  // namespace warren
