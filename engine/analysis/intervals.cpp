#include "analysis/intervals.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <numeric>

namespace warren {

double quantileOf(std::span<const double> sorted, double share) {
    if (sorted.empty()) return NAN;
    const double place = share * static_cast<double>(sorted.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], place - std::floor(place));
}

Estimate meanOf(std::span<const double> values) {
    if (values.empty()) return {};
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    if (values.size() < 2) return {mean};
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    // A band asks for the same quantile at each of its steps.
    thread_local std::pair<double, double> known;
    if (known.first != count) known = {count, boost::math::quantile(boost::math::students_t(count - 1), 0.975)};
    const double reach = known.second * std::sqrt(squares / (count - 1) / count);
    return {mean, mean - reach, mean + reach};
}

}  // namespace warren
