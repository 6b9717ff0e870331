#include "study/target_series.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace warren {
namespace {

double sampleAt(const std::vector<double>& samples, double step) {
    const auto before = static_cast<std::size_t>(step);
    if (before + 1 >= samples.size()) return samples.back();
    const double share = step - std::floor(step);
    return share == 0 ? samples[before] : std::lerp(samples[before], samples[before + 1], share);
}

// Rows with a gap are left out.
Track segmented(const std::vector<double>& times, const Track& track, std::span<const double> tolerances) {
    std::vector<double> wholeTimes;
    Track whole, turns;
    for (std::size_t row = 0; row < times.size(); ++row) {
        if (std::ranges::any_of(track[row], [](double value) { return std::isnan(value); })) continue;
        wholeTimes.push_back(times[row]);
        whole.push_back(track[row]);
    }
    for (const std::size_t row : corners(wholeTimes, whole, tolerances)) turns.push_back(whole[row]);
    return turns;
}

double meanError(const TargetSeries& target, std::size_t rows, const std::vector<std::vector<double>>& series,
                 double pace) {
    double sum = 0, cells = 0;
    for (std::size_t row = 0; row < rows; ++row)
        for (std::size_t column = 0; column < series.size(); ++column) {
            if (std::isnan(target.values[row][column])) continue;
            sum += std::abs(sampleAt(series[column], target.steps[row] * pace) - target.values[row][column]);
            ++cells;
        }
    return sum / cells;
}

}  // namespace

double TargetSeries::distanceTo(const std::vector<std::vector<double>>& series, std::int32_t runSteps,
                                bool stretched) const {
    const double pace = stretched && steps.back() > 0 ? runSteps / steps.back() : 1;
    const std::vector<double> times(steps.begin(), stretched ? steps.end() : std::ranges::upper_bound(steps, runSteps));
    if (distance == Distance::Absolute || times.empty()) return meanError(*this, times.size(), series, pace);

    std::vector<double> tolerances;
    for (std::size_t column = 0; column < series.size(); ++column) {
        double least = HUGE_VAL, greatest = -HUGE_VAL;
        for (const std::vector<double>& row : values) {
            least = std::fmin(least, row[column]);
            greatest = std::fmax(greatest, row[column]);
        }
        tolerances.push_back(tolerance * (greatest - least));
    }
    // The run is read at the target's moments, so that a longer run is not charged for having more of them.
    Track run;
    for (const double time : times) {
        std::vector<double>& row = run.emplace_back();
        for (const std::vector<double>& samples : series) row.push_back(sampleAt(samples, time * pace));
    }
    const Track wanted = segmented(times, values, tolerances), found = segmented(times, run, tolerances);
    if (wanted.empty() || found.empty()) return NAN;
    return warpedDistance(wanted, found) / static_cast<double>(std::max(wanted.size(), found.size()) * series.size());
}

}  // namespace warren
