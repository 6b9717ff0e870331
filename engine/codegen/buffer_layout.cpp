#include "codegen/buffer_layout.h"

#include <algorithm>
#include <utility>

namespace warren {

std::optional<std::size_t> seeToKeep(const AgentType& agent, const Rule& rule) {
    if (!rule.target) return std::nullopt;
    const auto* const cell = rule.target->as<ir::CellPosition>();
    const auto* const named = (cell != nullptr ? *cell->cell : *rule.target).as<ir::See>();
    if (named == nullptr) return std::nullopt;
    const See& see = agent.sees[named->see];
    const bool isCostly = see.search ? see.search->filter || see.search->term : contains<ir::Reduce>(see.value);
    return isCostly ? std::optional(named->see) : std::nullopt;
}

BufferLayout::BufferLayout(const Model& model) : integers(count(model.populations())) {
    const auto take = [](std::size_t& used, std::size_t size) { return std::exchange(used, used + size); };
    std::size_t columns = 0;
    for (const AgentType& agent : model.agents) {
        firstColumn.push_back(take(columns, agent.fields.back().column + agent.fields.back().type.size));
        ruleOrder.push_back(take(integers, 1 + agent.rules.size()));
        ranks.push_back(take(integers, agent.rules.size()));
        directory.push_back(take(integers, 2));
        deposits.push_back(take(integers, 1));
        for (const Rule& rule : agent.rules)
            if (const auto see = seeToKeep(agent, rule))
                keptSees.try_emplace({deposits.size() - 1, *see}, take(integers, 1));
        for (const std::size_t field : agent.summedFields) sums[{deposits.size() - 1, field}] = take(integers, 1);
        std::size_t& most = mostDeposits.emplace_back();
        for (const Effects& effects : agent.effects) most = std::max(most, effects.most.deposits);
    }
    while (grid.size() < model.grids.size()) {
        firstColumn.push_back(take(columns, 2));
        grid.push_back(take(integers, 1 + maxDimensions));
        gridScales.push_back(take(reals, maxDimensions));
    }
    while (subsetColumn.size() < model.subsets.size()) subsetColumn.push_back(take(columns, 3 + model.dimensions()));
    while (chain.size() < model.chains.size()) chain.push_back(take(integers, 2));
    while (adjacency.size() < model.adjacencies.size()) adjacency.push_back(take(integers, 1));
    while (occupancy.size() < model.occupancies.size()) occupancy.push_back(take(integers, 5));
    for (const Table& table : model.tables)
        tables[table.first] = {
            take(model.parameters[table.first].type.holdsReals() ? reals : integers, table.entries()), table.entries()};
    for (const Global& each : model.globals)
        global.push_back(take(each.value.type.holdsReals() ? reals : integers,
                              each.value.type == intType ? 2 : each.value.type.size));
}

}  // namespace warren
