// The orders of rules that the agents of an evolving type hold.
#pragma once

#include "core/columns.h"
#include "run/settings.h"

namespace warren {

// Gives every agent this order.
void imposeOrder(Population& agents, const AgentType& type, const RuleList& rules);

// Makes each agent's ranks 0, 1, 2 and so on, in the order that they have. It is for ranks that were loaded or edited.
void tidyRanks(Population& agents, const AgentType& type);

// Moves one rule of one agent to a place, and the others along.
void moveRule(Population& agents, const AgentType& type, std::size_t row, std::size_t rule, double place);

struct OrderCensus {
    struct Share {
        std::string order;  // as "flee, breed, join"
        double share = 0;
    };

    std::vector<std::vector<double>> ranks;  // by rule and place: the share of the agents that have it there
    std::vector<Share> orders;               // the commonest first
    std::vector<std::uint32_t> orderOf;      // by row, as a place among `orders`
};

// The columns that hold the ranks, and the census of a population that has only those.
std::vector<std::size_t> rankColumnsOf(const AgentType& type);
OrderCensus censusOf(const AgentType& type, const Population& ranks);

// So many of the commonest orders are charted and coloured.
constexpr std::size_t ordersShown = 6;

// From 1 to 255. An order keeps it however common it is.
std::uint8_t tintOfOrder(const AgentType& type, std::string_view order);

}  // namespace warren
