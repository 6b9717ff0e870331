#include "desktop/panels/slider_scale.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"

namespace warren {

SliderScale::SliderScale(const Parameter& parameter)
    : least_(parameter.least), greatest_(parameter.greatest), integer_(parameter.type != realType) {
    if (integer_) {
        least_ = std::ceil(least_);
        greatest_ = std::floor(greatest_);
    }
    const double span = greatest_ - least_;
    const double share = (parameter.value - least_) / span;
    if (integer_ && span <= 500)
        positions_ = static_cast<int>(span);
    else if (share > 0 && share < 0.05)
        power_ = std::log(share) / std::log(0.3);  // puts the default three tenths along
}

double SliderScale::valueAt(int position) const {
    if (position <= 0 || position >= positions_) return position <= 0 ? least_ : greatest_;
    const auto exact = [this](int at) {
        return std::lerp(least_, greatest_, std::pow(static_cast<double>(at) / positions_, power_));
    };
    // The coarsest power of ten that still tells this position from the one before.
    const double gap = exact(position) - exact(position - 1);
    if (!(gap > 0) || !std::isfinite(gap)) return exact(position);
    const double exponent = std::max(std::floor(std::log10(gap) + 1e-9), integer_ ? 0.0 : -300.0);
    const std::string digits = fmt::format("{:.0f}e{:.0f}", exact(position) / std::pow(10, exponent), exponent);
    return std::clamp(parseReal(digits).value_or(exact(position)) + 0.0, least_, greatest_);
}

int SliderScale::positionOf(double value) const {
    const double share = (value - least_) / (greatest_ - least_);
    return share > 0 ? static_cast<int>(std::lround(std::pow(share, 1 / power_) * positions_)) : 0;
}

}  // namespace warren
