#include "analysis/spectrum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "analysis/fourier.h"

namespace warren {
namespace {

constexpr std::size_t fewestSamples = 8;
constexpr double fewestCycles = 3;  // slower peaks are what a bending trend leaks through the window
constexpr double turn = 2 * std::numbers::pi;

// All zero if nothing but rounding is left.
std::vector<double> tapered(std::span<const double> samples) {
    std::vector<double> values = bridged(samples);
    const auto count = static_cast<double>(values.size());
    const auto timeOf = [&](const double& value) {
        return static_cast<double>(&value - values.data()) - (count - 1) / 2;
    };
    double mean = 0, slope = 0, largest = 0, left = 0;
    for (const double& value : values) {
        mean += value / count;
        slope += value * timeOf(value) * 12 / (count * (count * count - 1));
        largest = std::max(largest, std::abs(value));
    }
    for (double& value : values) {
        value = (value - mean - slope * timeOf(value)) * (1 + std::cos(turn * timeOf(value) / count)) / 2;
        left = std::max(left, std::abs(value));
    }
    if (!(left > 1e-9 * largest) || !std::isfinite(left)) std::ranges::fill(values, 0);
    return values;
}

std::optional<Spectrum::Peak> dominantOf(const Spectrum& spectrum, double samples) {
    const std::vector<double>& heights = spectrum.amplitudes;
    const auto at = [&](std::size_t bin) { return heights[bin < heights.size() ? bin : bin - 2]; };  // it mirrors
    std::size_t best = 0;
    for (std::size_t bin = 1; bin < heights.size(); ++bin)
        if (spectrum.periods[bin] * fewestCycles <= samples && at(bin) > at(bin - 1) && at(bin) >= at(bin + 1) &&
            (best == 0 || at(bin) > at(best)))
            best = bin;
    if (best == 0) return std::nullopt;

    // The top of a parabola through the three highest bins.
    const double shift = (at(best - 1) - at(best + 1)) / (2 * (at(best - 1) - 2 * at(best) + at(best + 1)));
    const double period = spectrum.periods[0] / (static_cast<double>(best + 1) + shift);
    // A real cycle drifts, so the peak is taken to reach a tenth to either side, and at least as far as the window's.
    const double width = std::max(0.1 / period, 2 / samples);
    double near = 0, all = 0;
    for (std::size_t bin = 0; bin < heights.size(); ++bin) {
        const double power = std::pow(heights[bin] / at(best), 2);
        all += power;
        near += std::abs(1 / spectrum.periods[bin] - 1 / period) <= width ? power : 0;
    }
    return Spectrum::Peak{period, at(best) - (at(best - 1) - at(best + 1)) * shift / 4, near / all};
}

}  // namespace

Spectrum spectrumOf(std::span<const double> samples) {
    if (samples.size() < fewestSamples) return {};
    // Padding with zeros puts more bins on each peak.
    Transform transform(std::bit_ceil(std::min(4 * samples.size(), samples.size() + 100'000)));
    std::ranges::copy(tapered(samples), transform.signal.begin());
    transform.forward();
    Spectrum spectrum;
    const auto count = static_cast<double>(samples.size());
    for (std::size_t bin = 1; bin < transform.spectrum.size(); ++bin) {
        spectrum.periods.push_back(static_cast<double>(transform.signal.size()) / static_cast<double>(bin));
        spectrum.amplitudes.push_back(4 * std::abs(transform.spectrum[bin]) / count);
    }
    spectrum.dominant = dominantOf(spectrum, count);
    return spectrum;
}

std::optional<double> lagBehind(std::span<const double> leader, std::span<const double> follower, double period) {
    if (leader.size() < fewestSamples) return std::nullopt;
    const auto component = [&](std::span<const double> samples) {
        std::complex<double> sum;
        for (double time = 0; const double value : tapered(samples))
            sum += value * std::polar(1.0, -turn * time++ / period);
        return sum;
    };
    const std::complex<double> cross = component(leader) * std::conj(component(follower));
    return std::abs(cross) > 0 ? std::optional(std::arg(cross) / turn * period) : std::nullopt;
}

}  // namespace warren
