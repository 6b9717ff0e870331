#include "picture/ticks.h"

#include <cmath>

#include "picture/annotations.h"

namespace warren {
namespace {

std::vector<Tick> evenTicks(Interval range, double most, bool whole) {
    const double interval = std::max(roundLength(2.49 * range.length() / most), whole ? 1.0 : 0.0);
    const bool plain = interval >= 1e-4 && std::max(-range.low, range.high) < 1e9;
    const int decimals = std::max(0, static_cast<int>(-std::floor(std::log10(interval) + 1e-9)));
    std::vector<Tick> ticks;
    const double first = std::ceil(range.low / interval - 1e-9);
    for (int number = 0; (first + number) * interval <= range.high && number < 100; ++number) {
        const double value = (first + number) * interval + 0.0;
        ticks.push_back({value, plain ? QString::number(value, 'f', decimals) : QString::number(value, 'g', 9)});
    }
    return ticks;
}

}  // namespace

std::vector<Tick> ticksOf(Interval range, double most, bool log, bool whole) {
    const double decades = log ? std::log10(range.high / range.low) : 0;
    if (decades < 0.7) return evenTicks(range, most, whole);
    const int stride = static_cast<int>(std::ceil(decades / most));
    std::vector<Tick> ticks;
    for (int power = static_cast<int>(std::floor(std::log10(range.low) / stride)) * stride;
         std::pow(10, power) <= range.high; power += stride)
        for (const double factor : {1.0, 2.0, 5.0})
            if (const double value = factor * std::pow(10, power);
                (factor == 1 || 3 * decades <= most + 1 || decades < 1.5) && value >= range.low && value <= range.high)
                ticks.push_back({value, QString::number(value, 'g', 7)});
    return ticks;
}

}  // namespace warren
