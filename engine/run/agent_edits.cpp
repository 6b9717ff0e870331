#include "run/agent_edits.h"

#include <unordered_set>
#include <utility>

#include "run/rule_orders.h"
#include "run/value_text.h"

namespace warren {

Edit changeAgents(State& state, const ChangeAgents& edit) {
    Population& agents = state[edit.type];
    ChangeAgents back{edit.type, edit.removesAll};
    if (edit.added && !edit.removesAll) back.removed.assign(edit.added->ids(), edit.added->ids() + edit.added->count);
    std::unordered_set<std::uint64_t> leaving(edit.removed.begin(), edit.removed.end());
    leaving.insert(back.removed.begin(), back.removed.end());
    std::vector<std::int32_t> gone, kept;
    for (std::size_t row = 0; row < agents.count; ++row)
        (edit.removesAll || leaving.contains(agents.ids()[row]) ? gone : kept)
            .push_back(static_cast<std::int32_t>(row));
    if (!gone.empty()) {
        back.added = std::make_shared<const Population>(agents.picked(gone));
        agents = agents.picked(kept);
    }
    if (edit.added) agents.append(*edit.added);
    return back;
}

Edit setCells(Population& grid, const SetCells& edit) {
    const auto cellOf = [&](std::size_t number) { return edit.cells.empty() ? number : edit.cells[number]; };
    std::vector<double> before(edit.values->size());
    for (std::size_t number = 0; number < before.size(); ++number) before[number] = grid.columns[1].get(cellOf(number));
    for (std::size_t number = 0; number < before.size(); ++number)
        grid.columns[1].set(cellOf(number), (*edit.values)[number]);
    return SetCells{edit.grid, edit.sides, edit.cells, std::make_shared<const std::vector<double>>(std::move(before))};
}

Edit setField(State& state, const Model& model, const SetField& edit) {
    Population& agents = state[edit.agent.type];
    const Field& field = model.agents[edit.agent.type].fields[edit.field];
    SetField back = edit;
    if (const std::optional<std::size_t> row = agents.rowOf(edit.agent.id)) {
        back.value = valueAt(agents, field, *row);
        const AgentType& type = model.agents[edit.agent.type];
        if (type.firstRank && edit.field >= *type.firstRank && edit.field < *type.firstRank + type.rules.size())
            moveRule(agents, type, *row, edit.field - *type.firstRank, edit.value[0]);
        else
            for (std::size_t i = 0; i < field.type.size; ++i) agents.columns[field.column + i].set(*row, edit.value[i]);
    }
    return back;
}

}  // namespace warren
