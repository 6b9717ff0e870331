// A value of the language, and the fault of an expression that has none.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/world.h"
#include "language/diagnostics.h"

namespace warren {

// A double holds every real and every integer of either precision. A scalar is held in every component, so that it
// combines with a vector as it stands. A reference is the agent's row.
using Value = std::array<double, maxDimensions>;

constexpr double nobody = -1;

// The whole numbers of globals do not wrap. Kernels get them in 64 bits.
constexpr double largestGlobalInteger = 0x1p62;

// One that has no value, as in a plot's gap, is 0 to an agent. The next step then stops.
inline double wholeOrZero(double global) { return std::abs(global) <= largestGlobalInteger ? global : 0; }

constexpr Value scalar(double number) { return {number, number, number, number}; }
constexpr Value truthOf(bool holds) { return scalar(holds ? 1 : 0); }

inline bool isFinite(const Value& value) {
    return std::ranges::all_of(value, [](double x) { return std::isfinite(x); });
}

// The interpreter throws it. Those who run a step turn it into a RunError.
struct Fault {
    Location where;
    std::string_view problem;
    std::string subject{};  // a type and its field, see or rule
};

}  // namespace warren
