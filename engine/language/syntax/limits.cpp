#include "language/syntax/limits.h"

#include <fmt/format.h>

#include <set>

namespace warren {
namespace {

constexpr std::size_t mostTypes = 250, mostPhases = 1000, mostOfAKind = 2000, mostValues = 50'000;

std::size_t entriesIn(const syntax::Expression& value) {
    if (value.kind != syntax::Expression::Kind::List) return 1;
    std::size_t entries = 0;
    for (const syntax::Expression& part : value.operands) entries += entriesIn(part);
    return entries;
}

// The first let that has too many before it in reach.
const syntax::Name* letPastLimit(const syntax::Block& block, std::size_t lets = 0) {
    for (const syntax::Statement& statement : block) {
        if (statement.kind == syntax::Statement::Kind::Let && ++lets > mostOfAKind) return &statement.name;
        for (const syntax::Block* inner : {&statement.body, &statement.otherwise})
            if (const syntax::Name* const found = letPastLimit(*inner, lets)) return found;
    }
    return nullptr;
}

}  // namespace

bool isWithinLimits(const syntax::Model& written, Diagnostics& diagnostics) {
    const std::size_t before = diagnostics.size();
    const auto refuse = [&](const syntax::Name& name, std::size_t most, std::string_view what) {
        diagnostics.push_back({name.where, fmt::format("this is past the limit of {} {}", most, what), ""});
    };
    const auto limit = [&](const auto& list, std::size_t most, std::string_view what) {
        if (list.size() > most) refuse(list[most].name, most, what);
    };
    const auto limitLets = [&](const syntax::Block& block) {
        if (const syntax::Name* const past = letPastLimit(block)) refuse(*past, mostOfAKind, "lets in reach");
    };
    limit(written.agents, mostTypes, "types of agent");
    if (written.grids.size() > mostTypes) refuse(written.grids[mostTypes].first.name, mostTypes, "grids");
    if (written.tables.size() > mostTypes) refuse(written.tables[mostTypes].first.name, mostTypes, "tables of data");
    if (written.events.size() > mostOfAKind) refuse(written.events[mostOfAKind].step.name, mostOfAKind, "events");
    limit(written.parameters, mostOfAKind, "parameters");
    limit(written.presets, mostOfAKind, "presets");
    limit(written.plots, mostOfAKind, "plots");
    limit(written.histograms, mostOfAKind, "histograms");
    limit(written.functions, mostOfAKind, "functions");
    limit(written.enumerations, mostOfAKind, "enums");
    limit(written.variables, mostOfAKind, "global variables");
    limit(written.sees, mostOfAKind, "global sees");
    limitLets(written.start);
    for (const syntax::Event& event : written.events) limitLets(event.body);
    for (const syntax::Function& function : written.functions) limit(function.lets, mostOfAKind, "lets in reach");
    for (std::size_t values = 0; const syntax::Parameter& parameter : written.parameters) {
        values += entriesIn(parameter.value);
        if (values <= mostValues) continue;
        refuse(parameter.name, mostValues, "values in all parameters and tables");
        break;
    }
    std::set<std::string> phases;
    for (const syntax::Agent& agent : written.agents) {
        limit(agent.fields, mostOfAKind, "fields in one type");
        limit(agent.sees, mostOfAKind, "sees in one type");
        for (const syntax::Behaviour& behaviour : agent.behaviours) {
            limitLets(behaviour.body);
            if (phases.insert(behaviour.phase.text).second && phases.size() == mostPhases + 1)
                refuse(behaviour.phase, mostPhases, "phases");
        }
        if (agent.behaviours.size() > mostOfAKind) refuse(agent.name, mostOfAKind, "rules and acts in one type");
    }
    return diagnostics.size() == before;
}

}  // namespace warren
