// The least and the greatest of a series.
#pragma once

#include <cmath>
#include <span>

namespace warren {

// With no values, `low` is above `high`.
struct Extremes {
    double low = HUGE_VAL, high = -HUGE_VAL;
};

// Leaves out NaN, which stands for a missing value.
inline Extremes extremesOf(std::span<const double> values) {
    Extremes extremes;
    for (const double value : values) {
        extremes.low = value < extremes.low ? value : extremes.low;
        extremes.high = value > extremes.high ? value : extremes.high;
    }
    return extremes;
}

}  // namespace warren
