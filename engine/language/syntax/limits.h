// How many declarations of each kind a model can have. docs/limits.md lists them.
#pragma once

#include "language/syntax/syntax.h"

namespace warren {

constexpr std::size_t longestArray = 4096,
                      mostEntriesInAll = 16'384;  // in one type, in the globals, or in the lets in reach
constexpr std::size_t longestName = 1000, mostExpandedBytes = std::size_t{256} << 20U;

// Reports the first declaration past each limit. Checking a model within them takes time in proportion to its size.
bool isWithinLimits(const syntax::Model& written, Diagnostics& diagnostics);

}  // namespace warren
