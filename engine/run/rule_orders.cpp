#include "run/rule_orders.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/text.h"

namespace warren {
namespace {

Column* ranksIn(Population& agents, const AgentType& type) {
    return &agents.columns[type.fields[type.firstRank.value()].column];
}

// Of two with one rank, the one that is written first comes first.
void readOrder(const Column* ranks, std::size_t row, std::vector<std::size_t>& order) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](std::size_t rule) { return std::pair(ranks[rule].data<std::int32_t>()[row], rule); });
}

void writeOrder(Column* ranks, std::size_t row, const std::vector<std::size_t>& order) {
    for (std::size_t place = 0; place < order.size(); ++place) ranks[order[place]].set(row, static_cast<double>(place));
}

}  // namespace

void imposeOrder(Population& agents, const AgentType& type, const RuleList& rules) {
    std::vector<std::size_t> order(rules.size());
    std::ranges::transform(rules, order.begin(), &RuleChoice::rule);
    for (std::size_t row = 0; row < agents.count; ++row) writeOrder(ranksIn(agents, type), row, order);
}

void tidyRanks(Population& agents, const AgentType& type) {
    std::vector<std::size_t> order(type.rules.size());
    for (std::size_t row = 0; type.firstRank && row < agents.count; ++row) {
        readOrder(ranksIn(agents, type), row, order);
        writeOrder(ranksIn(agents, type), row, order);
    }
}

void moveRule(Population& agents, const AgentType& type, std::size_t row, std::size_t rule, double place) {
    std::vector<std::size_t> order(type.rules.size());
    readOrder(ranksIn(agents, type), row, order);
    std::erase(order, rule);
    order.insert(order.begin() + static_cast<std::ptrdiff_t>(std::clamp(place, 0.0, static_cast<double>(order.size()))),
                 rule);
    writeOrder(ranksIn(agents, type), row, order);
}

std::vector<std::size_t> rankColumnsOf(const AgentType& type) {
    std::vector<std::size_t> columns(type.rules.size());
    std::iota(columns.begin(), columns.end(), type.fields[type.firstRank.value()].column);
    return columns;
}

OrderCensus censusOf(const AgentType& type, const Population& ranks) {
    struct Group {
        std::uint64_t key;
        std::size_t row, size = 0;  // the row is any of them
    };
    std::vector<std::uint64_t> keys(ranks.count);  // a hash of the ranks
    for (const Column& column : ranks.columns)
        for (std::size_t row = 0; row < ranks.count; ++row)
            keys[row] = keys[row] * 0x9E3779B97F4A7C15 + column.data<std::uint32_t>()[row];
    std::unordered_map<std::uint64_t, std::uint32_t> places;
    std::vector<Group> groups;
    for (std::size_t row = 0; row < ranks.count; ++row) {
        const auto [known, isNew] = places.try_emplace(keys[row], groups.size());
        if (isNew) groups.push_back({keys[row], row});
        ++groups[known->second].size;
    }
    std::ranges::sort(groups, std::greater(), [](const Group& group) { return std::pair(group.size, group.key); });

    std::vector<std::size_t> order(type.rules.size());
    OrderCensus census{std::vector(order.size(), std::vector<double>(order.size())), {}, {}};
    for (const Group& group : groups) {
        places[group.key] = static_cast<std::uint32_t>(census.orders.size());
        OrderCensus::Share& found = census.orders.emplace_back();
        found.share = static_cast<double>(group.size) / static_cast<double>(ranks.count);
        readOrder(ranks.columns.data(), group.row, order);
        for (std::size_t place = 0; place < order.size(); ++place) {
            census.ranks[order[place]][place] += found.share;
            found.order += (place > 0 ? ", " : "") + type.rules[order[place]].name;
        }
    }
    for (const std::uint64_t key : keys) census.orderOf.push_back(places[key]);
    return census;
}

// The orders are numbered as in a dictionary, and each is the golden angle on from the last. So those that are a few
// swaps apart, and compete, get hues that are far apart.
std::uint8_t tintOfOrder(const AgentType& type, std::string_view order) {
    std::vector<std::string> left = namesOf(type.rules);
    std::uint64_t number = 0;
    for (const std::string& name : split(order, ',')) {
        const auto found = std::ranges::find(left, trim(name));
        if (found == left.end()) continue;
        number = number * left.size() + static_cast<std::uint64_t>(found - left.begin());
        left.erase(found);
    }
    return static_cast<std::uint8_t>(1 + ((number * 0x9E3779B97F4A7C15) >> 32U) * 255 / 0x100000000);
}

}  // namespace warren
