#include "backends/cpu/activation_order.h"

#include <algorithm>

#include "core/portable.h"

namespace warren {

ActivationOrder activationOrder(Order order, const State& state, std::span<const std::size_t> counts,
                                std::uint64_t key) {
    std::vector<std::pair<std::uint64_t, Turn>> ranked;
    for (std::uint32_t type = 0; type < counts.size(); ++type) {
        for (std::size_t row = 0; row < counts[type]; ++row) {
            const std::uint64_t id = state[type].ids()[row];
            ranked.emplace_back(order == Order::Sweep ? id : portable::combine(portable::combine(key, type), id),
                                Turn{type, static_cast<std::int32_t>(row)});
        }
    }
    const bool typeFirst = order == Order::Sweep;
    std::ranges::sort(ranked, {}, [&](const auto& entry) {
        return std::tuple(typeFirst ? entry.second.type : 0, entry.first, entry.second.type);
    });

    std::vector<Turn> turns(ranked.size());
    for (std::size_t number = 0; number < turns.size(); ++number) {
        const auto drawn = static_cast<std::size_t>(
            portable::drawBelow(portable::combine(~key, number), static_cast<int>(turns.size())));
        Turn& turn = ranked[order == Order::MonteCarlo ? drawn : number].second;
        turns[number] = turn;
        ++turn.repeat;
    }
    return turns;
}

}  // namespace warren
