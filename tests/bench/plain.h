// What the hand-written baselines share: a quick generator of random numbers, and a clock.
#pragma once

#include <chrono>
#include <cstdint>
#include <cstdio>

namespace plain {

inline float uniform() {
    static std::uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return static_cast<float>(state >> 40U) * 0x1p-24F;
}

inline int below(int n) { return static_cast<int>(static_cast<double>(uniform()) * n); }

inline int wrapped(int place, int side) { return place < 0 ? place + side : place >= side ? place - side : place; }

// Prints the time of a step, and then `measure`, by which to see that the program has the model's rules.
template <class Step, class Measure>
void time(int steps, const Step& step, const Measure& measure) {
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < steps; ++i) step();
    const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
    std::printf("ms_per_step=%g measure=%g\n", taken.count() / steps, static_cast<double>(measure()));
}

}  // namespace plain
