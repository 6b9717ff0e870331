// Quantiles of a sample, and the confidence interval of its mean.
#pragma once

#include <cmath>
#include <span>

namespace warren {

// A value with its 95% confidence interval. What cannot be known is NaN.
struct Estimate {
    double value = NAN, low = NAN, high = NAN;
};

// Of sorted values, interpolated as R and NumPy do by default. NaN if there are none.
double quantileOf(std::span<const double> sorted, double share);

// By Student's t, which needs two values.
Estimate meanOf(std::span<const double> values);

}  // namespace warren
