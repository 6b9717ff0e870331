#include "analysis/time_warp.h"

#include <algorithm>
#include <cmath>

namespace warren {

std::vector<std::size_t> corners(std::span<const double> times, const Track& track,
                                 std::span<const double> tolerances) {
    if (track.empty()) return {};
    std::vector<std::size_t> rows{0};
    // By column, the slopes from the last corner that pass every row since.
    std::vector<double> least(tolerances.size(), -HUGE_VAL), greatest(tolerances.size(), HUGE_VAL);
    const auto slope = [&](std::size_t row, std::size_t column, double shift) {
        return (track[row][column] + shift - track[rows.back()][column]) / (times[row] - times[rows.back()]);
    };
    for (std::size_t row = 1; row < track.size(); ++row) {
        bool fits = true;
        for (std::size_t column = 0; column < tolerances.size(); ++column)
            fits = fits && slope(row, column, 0) >= least[column] && slope(row, column, 0) <= greatest[column];
        if (!fits) rows.push_back(row - 1);
        for (std::size_t column = 0; column < tolerances.size(); ++column) {
            least[column] = std::max(fits ? least[column] : -HUGE_VAL, slope(row, column, -tolerances[column]));
            greatest[column] = std::min(fits ? greatest[column] : HUGE_VAL, slope(row, column, tolerances[column]));
        }
    }
    if (track.size() > 1) rows.push_back(track.size() - 1);
    return rows;
}

double warpedDistance(const Track& first, const Track& second) {
    std::vector<double> above(second.size() + 1, HUGE_VAL), costs = above;
    above[0] = 0;
    for (const std::vector<double>& row : first) {
        costs[0] = HUGE_VAL;
        for (std::size_t j = 0; j < second.size(); ++j) {
            double difference = 0;
            for (std::size_t column = 0; column < row.size(); ++column)
                difference += std::abs(row[column] - second[j][column]);
            costs[j + 1] = difference + std::min({above[j], above[j + 1], costs[j]});
        }
        above.swap(costs);
    }
    return above.back();
}

}  // namespace warren
