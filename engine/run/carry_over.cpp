#include "run/carry_over.h"

#include <algorithm>
#include <cmath>

#include "backends/backend.h"
#include "core/text.h"
#include "run/refit.h"
#include "run/rule_orders.h"

namespace warren {
namespace {

// Turns one component of a value of the old model into one of the new.
class Conversion {
public:
    Conversion(const Model& old, Type from, const Model& model, Type to, double largestWhole = INT32_MAX)
        : largestWhole_(largestWhole),
          whole_(to == intType),
          possible_((from.isNumber() && to.isNumber()) ||
                    (from.holdsReals() && to.holdsReals() && from.kind == to.kind)) {
        const std::vector<std::string> names = model.choicesOf(to);
        for (const std::string& name : old.choicesOf(from)) {
            const auto found = std::ranges::find(names, name);
            choices_.push_back(found == names.end() ? std::nullopt
                                                    : std::optional(static_cast<double>(found - names.begin())));
        }
    }

    // Nothing if the new type has no such value.
    std::optional<double> operator()(double value) const {
        if (!choices_.empty()) return choices_[static_cast<std::size_t>(value)];
        if (!possible_) return std::nullopt;
        return whole_ ? std::clamp(std::round(value), -largestWhole_ - 1, largestWhole_) : value;
    }

private:
    double largestWhole_;
    bool whole_, possible_;
    std::vector<std::optional<double>> choices_;  // by old choice
};

RuleList carriedRules(const AgentType& old, const RuleList& list, const AgentType& agent) {
    if (namesOf(old.rules) == namesOf(agent.rules)) return list;
    RuleList rules;
    for (std::size_t rule = 0; rule < agent.rules.size(); ++rule) {
        const auto before = findNamed(old.rules, agent.rules[rule].name);
        rules.push_back({rule, !before || std::ranges::find(list, *before, &RuleChoice::rule)->enabled});
    }
    return rules;
}

// The defaults are drawn in the order of the ids, so that they do not depend on how the agents were stored.
Population carriedAgents(const Population& agents, const Model& old, const AgentType& was, const Model& model,
                         std::size_t type, Backend& fresh, std::int32_t step) {
    const Population sorted = agents.picked(agents.rowsById());
    Population result = fresh.blank(type, sorted.count, 0, step);
    result.columns[0].copyRows(sorted.columns[0], 0, sorted.count);
    for (const Field& field : model.agents[type].fields) {
        const auto number = findNamed(was.fields, field.name);
        if (!number) continue;
        const Field& source = was.fields[*number];
        if (field.type.is(Type::Kind::Agent) && source.type.is(Type::Kind::Agent) &&
            model.agents[field.type.of].name == old.agents[source.type.of].name)
            result.columns[field.column].copyRows(sorted.columns[source.column], 0, sorted.count);
        const Conversion convert(old, source.type, model, field.type);
        for (std::size_t i = 0; i < std::min(field.type.size, source.type.size); ++i)
            for (std::size_t row = 0; row < sorted.count; ++row)
                if (const auto value = convert(sorted.columns[source.column + i].get(row)))
                    result.columns[field.column + i].set(row, *value);
    }
    return result;
}

// Whether its first values have other data behind them than they had: its own file, or that of a grid that they read.
bool hasNewData(const Model& model, const Grid& grid, const Model& old) {
    const auto was = findNamed(old.grids, grid.name);
    if (!was) return false;
    if (const auto& before = old.grids[*was].raster; grid.raster)
        return !before || digestOf(*before) != digestOf(*grid.raster);
    const bool isConstant =
        !grid.update && !grid.diffuse && std::ranges::none_of(model.agents, [&](const AgentType& agent) {
            return std::ranges::any_of(agent.effects, [&](const Effects& effects) {
                return effects.grids.contains(static_cast<std::size_t>(&grid - model.grids.data()));
            });
        });
    return isConstant && anyNode(grid.initial, [&](const Expression& node) {
               return node.is<ir::Sample>() && hasNewData(model, model.grids[node.as<ir::Sample>()->grid], old);
           });
}

void carryGlobals(const Population& from, const Model& old, Population& to, const Model& model) {
    const auto storedOf = [](const Model& of) {
        std::vector<Global> stored;
        std::ranges::copy_if(of.globals, std::back_inserter(stored), &Global::stored);
        return stored;
    };
    const std::vector<Global> before = storedOf(old), after = storedOf(model);
    for (std::size_t global = 0; global < after.size(); ++global) {
        const auto was = findNamed(before, after[global].name);
        if (!was || before[*was].value.type.size != after[global].value.type.size) continue;
        const Conversion convert(old, before[*was].value.type, model, after[global].value.type, largestGlobalInteger);
        for (std::size_t i = 0; i < maxDimensions; ++i)
            if (const auto value = convert(from.columns[*was * maxDimensions + i].get(0)))
                to.columns[global * maxDimensions + i].set(0, *value);
    }
}

}  // namespace

SetModel swapTo(std::shared_ptr<const Model> model, const Model& old, const Settings& settings) {
    Settings carried(*model);
    for (std::size_t number = 0; number < model->parameters.size(); ++number) {
        const Parameter& parameter = model->parameters[number];
        const auto was = findNamed(old.parameters, parameter.name);
        if (!was) continue;
        const Conversion convert(old, old.parameters[*was].type, *model, parameter.type);
        const std::optional<double> value = convert(settings.parameters[*was]);
        if (value && convert(old.parameters[*was].value) == parameter.value && refusalOf(parameter, *value).empty())
            carried.parameters[number] = *value;
    }
    for (std::size_t type = 0; type < model->agents.size(); ++type)
        if (const auto was = findNamed(old.agents, model->agents[type].name))
            carried.rules[type] = carriedRules(old.agents[*was], settings.rules[*was], model->agents[type]);
    return {std::move(model), carried.parameters, carried.rules};
}

State carriedOver(const State& state, const Model& old, std::span<const double> oldParameters, const SetModel& edit,
                  Backend& fresh, std::int32_t step) {
    const Model& model = *edit.model;
    State result = fresh.read();
    for (std::size_t type = 0; type < model.agents.size(); ++type) {
        if (const auto was = findNamed(old.agents, model.agents[type].name))
            result[type] = carriedAgents(state[*was], old, old.agents[*was], model, type, fresh, step);
        tidyRanks(result[type], model.agents[type]);
        confine(result[type], evaluateWorld(model, edit.parameters));
    }
    for (std::size_t number = 0; number < model.grids.size(); ++number) {
        const Grid& grid = model.grids[number];
        const auto was = findNamed(old.grids, grid.name);
        if (!was || hasNewData(model, grid, old)) continue;
        const Population cells =
            resampled(state[old.agents.size() + *was], evaluateSides(old, old.grids[*was], oldParameters),
                      evaluateSides(model, grid, edit.parameters));
        const Conversion convert(old, old.grids[*was].type, model, grid.type);
        for (std::size_t cell = 0; cell < cells.count; ++cell)
            result[model.agents.size() + number].columns[1].set(cell, convert(cells.columns[1].get(cell)).value_or(0));
    }
    if (state.size() > old.populations() && result.size() > model.populations())
        carryGlobals(state.back(), old, result.back(), model);
    return result;
}

}  // namespace warren
