#include "analysis/regression.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace warren {

std::optional<LineFit> fitLine(std::span<const double> x, std::span<const double> y) {
    if (x.empty() || std::ranges::min(x) == std::ranges::max(x)) return std::nullopt;
    const auto count = static_cast<double>(x.size());
    const double meanX = std::reduce(x.begin(), x.end()) / count, meanY = std::reduce(y.begin(), y.end()) / count;
    double xx = 0, xy = 0, yy = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
        xx += (x[i] - meanX) * (x[i] - meanX);
        xy += (x[i] - meanX) * (y[i] - meanY);
        yy += (y[i] - meanY) * (y[i] - meanY);
    }
    const double slope = xy / xx, residue = std::max(0.0, yy - slope * xy);
    return LineFit{slope, meanY - slope * meanX, count > 2 ? std::sqrt(residue / (count - 2) / xx) : std::nan(""),
                   xy / std::sqrt(xx * yy)};
}

std::optional<LineFit> fitPower(std::span<const double> x, std::span<const double> y) {
    std::vector<double> logX, logY;
    for (std::size_t i = 0; i < x.size(); ++i) {
        if (!(x[i] > 0 && y[i] > 0)) return std::nullopt;
        logX.push_back(std::log(x[i]));
        logY.push_back(std::log(y[i]));
    }
    return fitLine(logX, logY);
}

}  // namespace warren
