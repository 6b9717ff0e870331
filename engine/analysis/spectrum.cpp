#include "analysis/spectrum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "analysis/fourier.h"

namespace warren {
namespace {

constexpr std::size_t fewestSamples = 8;
constexpr double fewestCycles = 2.95;  // three, less the error of a peak's place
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

// The top of a parabola through a bin and the two beside it. The first bin has none before it.
Spectrum::Peak peakAt(const Spectrum& spectrum, std::size_t bin) {
    const std::vector<double>& heights = spectrum.amplitudes;
    if (bin == 0) return {spectrum.periods[0], heights[0], 0};
    const double before = heights[bin - 1],
                 after = heights[bin + 1 < heights.size() ? bin + 1 : bin - 1];  // it mirrors
    const double shift = (before - after) / (2 * (before - 2 * heights[bin] + after));
    return {spectrum.periods[0] / (static_cast<double>(bin + 1) + shift), heights[bin] - (before - after) * shift / 4,
            0};
}

// A real cycle drifts, so the peak is taken to reach a tenth to either side, and at least as far as the window's.
double shareNear(const Spectrum& spectrum, const Spectrum::Peak& peak, double samples) {
    const double width = std::max(0.1 / peak.period, 2 / samples);
    double near = 0, all = 0;
    for (std::size_t bin = 0; bin < spectrum.amplitudes.size(); ++bin) {
        const double power = std::pow(spectrum.amplitudes[bin] / peak.amplitude, 2);
        all += power;
        near += std::abs(1 / spectrum.periods[bin] - 1 / peak.period) <= width ? power : 0;
    }
    return near / all;
}

void findDominant(Spectrum& spectrum, double samples) {
    const std::vector<double>& heights = spectrum.amplitudes;
    std::optional<Spectrum::Peak> repeated, slow;
    for (std::size_t bin = 0; bin < heights.size(); ++bin) {
        if (!(heights[bin] > (bin > 0 ? heights[bin - 1] : 0)) ||
            (bin + 1 < heights.size() && heights[bin] < heights[bin + 1]))
            continue;
        const Spectrum::Peak peak = peakAt(spectrum, bin);
        std::optional<Spectrum::Peak>& best = samples / peak.period >= fewestCycles ? repeated : slow;
        if (!best || peak.amplitude > best->amplitude) best = peak;
    }
    // The lesser peak may be no more than an overtone of a slow cycle, or its leak through the window. What has under
    // two cycles is more likely a bending trend, which can carry a true cycle.
    const double farStronger = slow && samples / slow->period >= 1.75 ? 1.5 : 4;
    if (slow && (!repeated || slow->amplitude > farStronger * repeated->amplitude)) {
        spectrum.cyclesOfSlowPeak = samples / slow->period;
    } else if (repeated) {
        repeated->share = shareNear(spectrum, *repeated, samples);
        spectrum.dominant = repeated;
    }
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
    findDominant(spectrum, count);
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
