// How strongly a series oscillates at each period, and how far one series lags behind another.
// A series loses its straight-line trend and is tapered by a Hann window. Gaps (NaN) are bridged.
#pragma once

#include <optional>
#include <span>
#include <vector>

namespace warren {

struct Spectrum {
    struct Peak {
        double period, amplitude;
        double share;  // of the series' variance
    };

    // From the longest period down to 2 samples. A sine of amplitude a gives a peak of height a.
    std::vector<double> periods, amplitudes;

    // The highest peak of which the series holds at least three cycles, unless a far stronger one has fewer.
    std::optional<Peak> dominant;
    std::optional<double> cyclesOfSlowPeak;  // of that stronger one
};

// Empty for fewer than eight samples.
Spectrum spectrumOf(std::span<const double> samples);

// How many samples after the leader's the follower's oscillation of this period peaks, from -period/2 to period/2.
// Nothing if one of them does not vary. They have one length.
std::optional<double> lagBehind(std::span<const double> leader, std::span<const double> follower, double period);

}  // namespace warren
