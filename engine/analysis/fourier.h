// What the filter and the spectrum share: a real Fourier transform, and a series without gaps to give it.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

struct fftw_plan_s;

namespace warren {

// A pair of real transforms of one size, between `signal` and `spectrum`. A round trip multiplies by that size.
class Transform {
public:
    explicit Transform(std::size_t size);

    void forward();
    void backward();

    std::vector<double> signal;
    std::vector<std::complex<double>> spectrum;

private:
    struct Destroy {
        void operator()(fftw_plan_s* plan) const;
    };
    std::unique_ptr<fftw_plan_s, Destroy> forward_, backward_;
};

// Gaps (NaN) become straight lines, or level ones at the ends. A series that is all gap stays so.
std::vector<double> bridged(std::span<const double> samples);

}  // namespace warren
