#include "study/abstraction/comparison.h"

#include <algorithm>
#include <cmath>

namespace warren {

std::vector<double> errorsOf(std::span<const double> approximate, std::span<const double> exact) {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (const double value : exact) {
        low = std::fmin(low, value);
        high = std::fmax(high, value);
    }
    // A plot that never changes has no range, and its size serves instead.
    const double range = high > low ? high - low : high != 0 ? std::abs(high) : 1;
    std::vector<double> errors(approximate.size(), std::nan(""));
    for (std::size_t step = 0; step < std::min(approximate.size(), exact.size()); ++step)
        errors[step] = std::abs(approximate[step] - exact[step]) / range;
    return errors;
}

Series compared(Series measures, const Series& exact) {
    std::vector<double> worst(measures.samples, std::nan(""));
    for (std::size_t plot = 0; plot < exact.names.size(); ++plot) {
        const std::vector<double> errors =
            errorsOf(measures.column(exact.names[plot] + "_approximate"), exact.columns[plot]);
        if (errors.empty()) continue;
        std::ranges::transform(worst, errors, worst.begin(), [](double a, double b) { return std::fmax(a, b); });
        measures.names.push_back(exact.names[plot] + "_exact");
        measures.columns.emplace_back(exact.columns[plot]).resize(measures.samples, std::nan(""));
    }
    measures.names.emplace_back("error");
    measures.columns.push_back(std::move(worst));
    return measures;
}

}  // namespace warren
