#include "backends/cpu/activation_order.h"

#include <algorithm>

#include <bit>
#include <numeric>
#include "core/portable.h"

namespace warren {

namespace {

using Ranked = std::pair<std::uint64_t, Turn>;

// Hashes are spread evenly, so their first bits put each almost in its place. Equal ones stay in their order.
void sortByHash(std::vector<Ranked>& ranked) {
    const auto shift = static_cast<unsigned>(std::countl_zero(ranked.size() | 1U));
    std::vector<std::uint32_t> starts((UINT64_MAX >> shift) + 2);
    for (const Ranked& entry : ranked) ++starts[(entry.first >> shift) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Ranked> sorted(ranked.size());
    for (const Ranked& entry : ranked) sorted[starts[entry.first >> shift]++] = entry;
    for (std::size_t next = 1; next < sorted.size(); ++next)
        for (std::size_t place = next; place > 0 && sorted[place].first < sorted[place - 1].first; --place)
            std::swap(sorted[place], sorted[place - 1]);
    ranked = std::move(sorted);
}

}  // namespace

ActivationOrder activationOrder(Order order, const State& state, std::span<const std::size_t> counts,
                                std::uint64_t key) {
    std::vector<Ranked> ranked;
    ranked.reserve(std::reduce(counts.begin(), counts.end()));
    for (std::uint32_t type = 0; type < counts.size(); ++type) {
        for (std::size_t row = 0; row < counts[type]; ++row) {
            const std::uint64_t id = state[type].ids()[row];
            ranked.emplace_back(order == Order::Sweep ? id : portable::combine(portable::combine(key, type), id),
                                Turn{type, static_cast<std::int32_t>(row)});
        }
    }
    const bool typeFirst = order == Order::Sweep;
    if (typeFirst)
        std::ranges::sort(ranked, {}, [](const Ranked& entry) { return std::pair(entry.second.type, entry.first); });
    else
        sortByHash(ranked);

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
