// A seeded stream of random numbers, the same on every machine, for work outside kernels.
#pragma once

#include <numbers>

#include "core/portable.h"

namespace warren {

class Rng {
public:
    explicit Rng(std::uint64_t seed) : seed_(seed) {}

    double uniform() { return Exact::drawUnit(portable::drawBits(seed_, draws_++, 0, 0)); }
    std::size_t below(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }

    double normal() {
        const double radius = std::sqrt(-2 * Exact::realLog(1 - uniform()));
        return radius * Exact::realCos(2 * std::numbers::pi * uniform());
    }

private:
    using Exact = portable::Arithmetic<double>;

    std::uint64_t seed_, draws_ = 0;
};

}  // namespace warren
