// What the interpreter, or a back end, is told of a run.
#pragma once

#include <cstdint>
#include <vector>

#include "core/world.h"

namespace warren {

// All that a result depends on, besides the model, the precision and the state.
struct Inputs {
    std::uint64_t seed = 1;
    std::vector<double> parameters;
    World world;
    std::vector<std::vector<std::size_t>> ruleOrder;  // by type, the rules that are on
    std::size_t agentLimit = 0;
    Order order = Order::TwoPhase;
    std::vector<std::vector<std::size_t>> ranks{};  // by type and rule, its place among all, on or off
};

}  // namespace warren
