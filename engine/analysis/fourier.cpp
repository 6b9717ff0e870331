#include "analysis/fourier.h"

#include <fftw3.h>

#include <cmath>
#include <mutex>

namespace warren {
namespace {

// FFTW's planner is not thread-safe.
std::mutex& plannerLock() {
    static std::mutex lock;
    return lock;
}

}  // namespace

Transform::Transform(std::size_t size) : signal(size), spectrum(size / 2 + 1) {
    const std::scoped_lock lock(plannerLock());
    auto* const bins = reinterpret_cast<fftw_complex*>(spectrum.data());
    forward_.reset(fftw_plan_dft_r2c_1d(static_cast<int>(size), signal.data(), bins, FFTW_ESTIMATE));
    backward_.reset(fftw_plan_dft_c2r_1d(static_cast<int>(size), bins, signal.data(), FFTW_ESTIMATE));
}

void Transform::forward() { fftw_execute(forward_.get()); }
void Transform::backward() { fftw_execute(backward_.get()); }

void Transform::Destroy::operator()(fftw_plan plan) const {
    const std::scoped_lock lock(plannerLock());
    fftw_destroy_plan(plan);
}

std::vector<double> bridged(std::span<const double> samples) {
    std::vector<double> whole(samples.begin(), samples.end());
    for (std::size_t begin = 0; begin < whole.size(); ++begin) {
        std::size_t end = begin;
        while (end < whole.size() && std::isnan(whole[end])) ++end;
        if (end == begin || end - begin == whole.size()) continue;
        const double before = begin > 0 ? whole[begin - 1] : whole[end];
        const double after = end < whole.size() ? whole[end] : before;
        for (std::size_t i = begin; i < end; ++i)
            whole[i] =
                std::lerp(before, after, static_cast<double>(i - begin + 1) / static_cast<double>(end - begin + 1));
    }
    return whole;
}

}  // namespace warren
