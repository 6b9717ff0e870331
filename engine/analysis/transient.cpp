#include "analysis/transient.h"

#include <cmath>

#include "analysis/fourier.h"

namespace warren {

std::size_t transientOf(std::span<const double> samples) {
    const std::vector<double> whole = bridged(samples);
    double mean = 0, squares = 0, least = HUGE_VAL;
    std::size_t best = 0;
    for (std::size_t first = whole.size(); first-- > 0;) {
        const auto kept = static_cast<double>(whole.size() - first);
        const double shift = whole[first] - mean;
        mean += shift / kept;
        squares += shift * (whole[first] - mean);
        if (2 * first > whole.size() || !(squares / (kept * kept) <= least)) continue;
        least = squares / (kept * kept);
        best = first;
    }
    return best;
}

}  // namespace warren
