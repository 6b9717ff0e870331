// How a run is abstracted. The defaults are those of von Mammen, Sarraf Shirazi, Sarpe and Jacob, "Optimization of
// Swarm-Based Simulations", section 4, where it gives any.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace warren {

struct AbstractionOptions {
    enum class Method : std::uint8_t { Greedy, Hierarchical, Somo };
    static constexpr std::array<std::string_view, 3> methodNames = {"greedy", "hierarchical", "somo"};
    static constexpr std::int32_t longestInterval = 1000, mostClusters = 1000;

    // Whether the observers learn and test once so many steps have been made.
    bool isRound(std::int32_t steps) const { return steps >= start && (steps - start) % interval == 0; }

    bool operator==(const AbstractionOptions&) const = default;

    Method method = Method::Somo;
    std::int32_t start = 100, interval = 10;

    // For SOMO
    std::int32_t clusters = 30;
    double threshold = 0.3;  // of confidence

    // For the other two
    double correlation = 0.95;
    double tolerance = 0.001;  // how far a prediction may drift in an interval, as a share of the value
};

}  // namespace warren
