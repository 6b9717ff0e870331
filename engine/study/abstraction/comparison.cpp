#include "study/abstraction/comparison.h"

#include <algorithm>
#include <cmath>

#include "analysis/extremes.h"

namespace warren {

std::vector<double> errorsOf(std::span<const double> approximate, std::span<const double> exact) {
    const auto [low, high] = extremesOf(exact);
    // A plot that never changes has no range, and its size serves instead.
    const double range = high > low ? high - low : high != 0 ? std::abs(high) : 1;
    std::vector<double> errors(approximate.size(), std::nan(""));
    for (std::size_t step = 0; step < std::min(approximate.size(), exact.size()); ++step)
        errors[step] = std::abs(approximate[step] - exact[step]) / range;
    return errors;
}

double totalOf(std::span<const double> values) {
    double total = 0;
    for (const double value : values) total += std::isnan(value) ? 0 : value;
    return total;
}

double largestOf(std::span<const double> values) {
    const auto [low, high] = extremesOf(values);
    return low <= high ? high : std::nan("");
}

Series compared(Series measures, const Series& exact, std::span<const Marker> edits) {
    std::vector<double> worst(measures.samples, std::nan(""));
    for (std::size_t plot = 0; plot < exact.names.size(); ++plot) {
        const auto name = std::ranges::find(measures.names, exact.names[plot] + "_approximate");
        if (name == measures.names.end()) continue;
        std::vector<double>& approximate = measures.columns[static_cast<std::size_t>(name - measures.names.begin())];
        for (const Marker& edit : edits) {
            const auto step = static_cast<std::size_t>(edit.step);
            const bool restarts = edit.kind == Marker::Kind::Model || edit.kind == Marker::Kind::Agents;
            if (restarts && step < std::min(measures.samples, exact.samples) && !std::isnan(approximate[step]))
                approximate[step] = exact.columns[plot][step];
        }
        const std::vector<double> errors = errorsOf(approximate, exact.columns[plot]);
        std::ranges::transform(worst, errors, worst.begin(), [](double a, double b) { return std::fmax(a, b); });
        measures.names.push_back(exact.names[plot] + "_exact");
        measures.columns.emplace_back(exact.columns[plot]).resize(measures.samples, std::nan(""));
    }
    measures.names.emplace_back("error");
    measures.columns.push_back(std::move(worst));
    return measures;
}

}  // namespace warren
