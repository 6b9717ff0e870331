// Who acts when, under an in-place order.
#pragma once

#include <vector>

#include "core/columns.h"
#include "core/world.h"

namespace warren {

struct Turn {
    std::uint32_t type = 0;
    std::int32_t row = 0;
    std::uint32_t repeat = 0;  // how many turns this agent has had before
};

using ActivationOrder = std::vector<Turn>;

// As many turns as there are agents. They depend on the ids and the key, and not on the order of the rows.
ActivationOrder activationOrder(Order order, const State& state, std::span<const std::size_t> counts,
                                std::uint64_t key);

}  // namespace warren
