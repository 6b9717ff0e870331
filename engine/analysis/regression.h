// The straight line of least squares.
#pragma once

#include <optional>
#include <span>

namespace warren {

struct LineFit {
    double slope, intercept;
    double slopeError;   // its standard error; NaN for two points
    double correlation;  // Pearson's; NaN if y does not vary
};

// Nothing if x does not vary. They have one length.
std::optional<LineFit> fitLine(std::span<const double> x, std::span<const double> y);

// The line through the logarithms, whose slope is the power p in y = c x^p. Nothing if a value is not positive.
std::optional<LineFit> fitPower(std::span<const double> x, std::span<const double> y);

}  // namespace warren
