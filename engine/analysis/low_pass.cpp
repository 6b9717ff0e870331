#include "analysis/low_pass.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "analysis/fourier.h"

namespace warren {
namespace {

// With a Blackman window this wide, the band between passing and stopping is narrower than the cut-off frequency.
std::size_t halfWidth(double period) { return static_cast<std::size_t>(std::ceil(3 * period)); }

// A windowed sinc, at `k` samples from its centre, where it is 1.
double weightAt(std::size_t k, double period) {
    const double phase = 2 * std::numbers::pi * static_cast<double>(k) / period;
    const double across = std::numbers::pi * static_cast<double>(k) / static_cast<double>(halfWidth(period));
    return std::sin(phase) / phase * (0.42 + 0.5 * std::cos(across) + 0.08 * std::cos(2 * across));
}

// The gain at each bin of a windowed sinc centred on sample 0, scaled for the round trip through `transform`.
std::vector<double> gains(Transform& transform, double period) {
    const std::size_t reach = halfWidth(period);
    const std::size_t size = transform.signal.size();
    transform.signal[0] = 1;
    for (std::size_t k = 1; k < reach; ++k) transform.signal[k] = transform.signal[size - k] = weightAt(k, period);
    transform.forward();
    std::vector<double> gain;
    gain.reserve(transform.spectrum.size());
    for (const auto& bin : transform.spectrum)
        gain.push_back(bin.real() / (transform.spectrum[0].real() * static_cast<double>(size)));
    return gain;
}

// Where a tapered straight-line fit to the first samples puts the very first.
template <class Iterator>
double levelAtEnd(Iterator first, std::size_t available, double period) {
    const std::size_t used = std::min(available, static_cast<std::size_t>(0.75 * period) + 2);
    double weights = 0, times = 0, squares = 0, values = 0, products = 0;
    for (std::size_t i = 0; i < used; ++i, ++first) {
        const auto t = static_cast<double>(i);
        const double weight = 1 - t / static_cast<double>(used);
        weights += weight;
        times += weight * t;
        squares += weight * t * t;
        values += weight * *first;
        products += weight * t * *first;
    }
    return (squares * values - times * products) / (weights * squares - times * times);
}

// Continues the series `reach` samples past each end, by turning it half a circle about its level there. Turning it
// about the end sample itself would pin the result to that sample's noise.
std::vector<double> continued(const std::vector<double>& samples, double period, std::size_t reach) {
    const double first = levelAtEnd(samples.begin(), samples.size(), period);
    const double last = levelAtEnd(samples.rbegin(), samples.size(), period);
    std::vector<double> longer(samples.size() + 2 * reach);
    std::ranges::copy(samples, longer.begin() + static_cast<std::ptrdiff_t>(reach));
    const std::size_t end = reach + samples.size() - 1;
    for (std::size_t k = 1; k <= reach; ++k) {
        longer[reach - k] = 2 * first - longer[reach + k];
        longer[end + k] = 2 * last - longer[end - k];
    }
    return longer;
}

}  // namespace

std::vector<double> lowPass(std::span<const double> samples, double period) {
    std::vector<double> result(samples.begin(), samples.end());
    if (samples.size() < 3 || period <= 2 || std::ranges::all_of(samples, [](double x) { return std::isnan(x); }))
        return result;
    // At this period only the trend is left already; a longer one would cost memory and change nothing.
    period = std::min(period, 4 * static_cast<double>(samples.size()));
    const std::size_t reach = halfWidth(period);
    const std::vector<double> longer = continued(bridged(samples), period, reach);

    // Overlap-save: blocks that fit the cache, of which the middle is untouched by the circular convolution.
    Transform transform(std::bit_ceil(std::min(longer.size(), 8 * reach)));
    const std::vector<double> gain = gains(transform, period);
    const std::size_t useful = transform.signal.size() - 2 * reach;
    for (std::size_t first = 0; first < samples.size(); first += useful) {
        for (std::size_t i = 0; i < transform.signal.size(); ++i)
            transform.signal[i] = longer[std::min(first + i, longer.size() - 1)];
        transform.forward();
        for (std::size_t bin = 0; bin < gain.size(); ++bin) transform.spectrum[bin] *= gain[bin];
        transform.backward();
        for (std::size_t i = first; i < std::min(first + useful, samples.size()); ++i)
            if (!std::isnan(result[i])) result[i] = transform.signal[reach + i - first];
    }
    return result;
}

void extendLowPass(std::vector<double>& filtered, std::span<const double> samples, double period) {
    if (filtered.size() == samples.size()) return;
    // Values within one half-width of the old end rested on its continuation, and they need one more to their left.
    const std::size_t reach = halfWidth(period);
    const std::size_t settled = filtered.size() > 2 * reach ? filtered.size() - reach : 0;
    const std::size_t first = settled > 0 ? settled - reach : 0;
    const std::vector<double> tail = lowPass(samples.subspan(first), period);
    filtered.resize(settled);
    filtered.insert(filtered.end(), tail.begin() + static_cast<std::ptrdiff_t>(settled - first), tail.end());
}

double lowPassGain(double period, double cutOff) {
    if (cutOff <= 2) return 1;
    // Past this the shape no longer changes with the cut-off, and the sum would only take longer.
    const double shrink = std::min(1.0, 100 / cutOff);
    if (period * shrink < 2) return 0;
    double passed = 1, all = 1;
    for (std::size_t k = 1; k < halfWidth(cutOff * shrink); ++k) {
        const double weight = 2 * weightAt(k, cutOff * shrink);
        passed += weight * std::cos(2 * std::numbers::pi * static_cast<double>(k) / (period * shrink));
        all += weight;
    }
    return passed / all;
}

}  // namespace warren
