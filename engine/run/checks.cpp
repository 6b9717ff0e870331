#include "run/checks.h"

#include <fmt/format.h>

#include <algorithm>

#include "language/ir/storage.h"
#include "run/value_text.h"

namespace warren {
namespace {

struct EditCheck {
    const Model& model;
    Precision precision;

    void requireValues(std::string_view name, Type type, std::span<const double> values) const {
        for (const double value : values)
            if (const std::string refusal = refusalOf(model, type, value, precision); !refusal.empty())
                throw InputError(fmt::format("'{}' cannot take one of its new values: {}", name, refusal));
    }

    const AgentType& agent(std::size_t type) const {
        requireIndex("agent type", type, model.agents.size());
        return model.agents[type];
    }

    void operator()(const SetParameter& edit) const {
        requireIndex("parameter", edit.parameter, model.parameters.size());
    }
    void operator()(const SetRules& edit) const { requireValid(agent(edit.type), edit.rules); }

    void operator()(const SetModel& edit) const {
        if (!edit.model) throw InputError("an edit that swaps the model has none");
    }

    void operator()(const ChangeAgents& edit) const {
        const std::string& name = agent(edit.type).name;
        if (edit.added &&
            !std::ranges::equal(edit.added->columns, storageOf(model, edit.type, precision), {}, &Column::storage))
            throw InputError(fmt::format("the new agents do not have the fields of {}", name));
    }

    void operator()(const SetField& edit) const {
        const std::vector<Field>& fields = agent(edit.agent.type).fields;
        requireIndex("field", edit.field, fields.size());
        const Field& field = fields[edit.field];
        if (field.type.is(Type::Kind::Agent))
            throw InputError(fmt::format("'{}' is a reference, which cannot be edited", field.name));
        requireValues(field.name, field.type, std::span(edit.value).first(field.type.size));
    }

    void operator()(const SetCells& edit) const {
        requireIndex("grid", edit.grid, model.grids.size());
        const Grid& grid = model.grids[edit.grid];
        if (!grid.canBeSet())
            throw InputError(fmt::format("'{}' follows the grids that it reads, so it cannot be set", grid.name));
        const std::size_t cells = cellsOf(edit.sides);
        if (!edit.values || edit.values->size() != (edit.cells.empty() ? cells : edit.cells.size()))
            throw InputError(fmt::format("an edit of '{}' does not have one value for each cell", grid.name));
        if (!edit.cells.empty()) requireIndex("cell", std::ranges::max(edit.cells), cells);
        requireValues(grid.name, grid.type, *edit.values);
    }

    // These are checked with the settings that they lead to.
    void operator()(const SetOrder& /*edit*/) const {}
    void operator()(const SetStructure& /*edit*/) const {}
    void operator()(const SetPartition& /*edit*/) const {}
    void operator()(const SetDepth& /*edit*/) const {}
    void operator()(const SetBackend& /*edit*/) const {}
    void operator()(const SetDevice& /*edit*/) const {}
    void operator()(const SetThreads& /*edit*/) const {}
};

}  // namespace

void requireIndex(std::string_view what, std::size_t index, std::size_t count) {
    if (index >= count) throw InputError(fmt::format("there is no {} {}, as there are {}", what, index, count));
}

void requireValid(const AgentType& agent, const RuleList& rules) {
    std::vector<bool> listed(agent.rules.size());
    for (const RuleChoice& choice : rules)
        if (choice.rule < listed.size()) listed[choice.rule] = true;
    if (rules.size() != listed.size() || std::ranges::count(listed, false) > 0)
        throw InputError(fmt::format("the rules of {} are not each listed once", agent.name));
}

void requireValid(const Model& model, Precision precision, const Edit& edit) {
    std::visit(EditCheck{model, precision}, edit);
}

void requireValid(const Model& model, Precision precision, const NewAgents& agents) {
    const EditCheck check{model, precision};
    const AgentType& agent = check.agent(agents.type);
    const AgentTable& table = agents.table;
    const auto fieldOf = [&](std::size_t column, std::size_t rows, bool isReference) -> const Field& {
        const auto field = std::ranges::find_if(
            agent.fields, [&](const Field& some) { return column - some.column < some.type.size; });
        if (field == agent.fields.end() || field->type.is(Type::Kind::Agent) != isReference)
            throw InputError(fmt::format("the new agents do not have the fields of {}", agent.name));
        if (rows != table.count)
            throw InputError(fmt::format("'{}' has {} values for {} agents", field->name, rows, table.count));
        return *field;
    };
    for (const auto& [column, values] : table.columns) {
        const Field& field = fieldOf(column, values.size(), false);
        check.requireValues(field.name, field.type, values);
    }
    for (const auto& [column, references] : table.references) {
        fieldOf(column, references.size(), true);
        for (const std::uint64_t reference : references)
            if (reference >= AgentTable::rowMark) requireIndex("row", reference - AgentTable::rowMark, table.count);
    }
}

}  // namespace warren
