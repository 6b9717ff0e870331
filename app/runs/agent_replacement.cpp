#include "runs/agent_replacement.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "files/agent_columns.h"
#include "files/agent_import.h"

namespace warren {
namespace {

std::vector<std::uint64_t> asReferences(const std::vector<std::int64_t>& ids, std::string_view name) {
    std::vector<std::uint64_t> references(ids.size());
    std::ranges::transform(ids, references.begin(), [&](std::int64_t id) {
        if (id < -1 || id == INT64_MAX)
            throw InputError(fmt::format("'{}' has {}, which no agent's id can be", name, id));
        return static_cast<std::uint64_t>(id + 1);
    });
    return references;
}

bool refersTo(const AgentType& agent, std::size_t type) {
    return std::ranges::count(agent.fields, agentType(type), &Field::type) > 0;
}

class Replacement {
public:
    Replacement(Simulation& simulation, std::size_t type, const GivenAgents& given, std::vector<std::string>& notes)
        : model_(*simulation.model()),
          agent_(model_.agents[type]),
          type_(type),
          given_(given),
          notes_(notes),
          headings_(headingsOf(agent_)),
          now_(typeWithTargets(simulation, type)),
          rows_(given.ids ? now_.state[type].rowsOf(asReferences(*given.ids, "id"))
                          : std::vector<std::int32_t>(given.count, -1)) {}

    NewAgents blank() const { return {type_, {given_.count, {}}, !given_.ids}; }

    NewAgents asNew(const Population& defaults) const {
        NewAgents agents = blank();
        const auto headingOf = [&](const std::string& name) -> const Heading& {
            return headings_[requireName("field", name, namesOf(headings_))];
        };
        if (rows_.size() != given_.count) throw InputError("there must be one id for each agent");
        for (const auto& [name, values] : given_.values)
            agents.table.columns.emplace_back(headingOf(name).column, withoutGaps(values, headingOf(name), defaults));
        for (const auto& [name, ids] : given_.references)
            agents.table.references.emplace_back(headingOf(name).column, asReferences(ids, name));
        for (const Heading& heading : headings_)
            if (heading.required && !agent_.ends && !isGiven(heading) && std::ranges::count(rows_, -1) > 0)
                throw InputError(
                    fmt::format("a new {} needs a position, and there is no column '{}'", agent_.name, heading.name));
        return agents;
    }

    void complete(Population& agents) const {
        if (given_.ids)
            takeIds(agents);
        else
            noteRenumbering();
        for (const Heading& heading : headings_) {
            if (!isGiven(heading))
                keepValues(agents, heading.column);
            else if (heading.type.is(Type::Kind::Agent))
                settleReferences(agents, heading);
        }
    }

private:
    bool isGiven(const Heading& heading) const {
        return given_.values.contains(heading.name) || given_.references.contains(heading.name);
    }

    std::vector<double> withoutGaps(std::vector<double> values, const Heading& heading,
                                    const Population& defaults) const {
        for (std::size_t row = 0; row < std::min(values.size(), given_.count); ++row) {
            if (!std::isnan(values[row])) continue;
            if (rows_[row] >= 0 || (heading.required && !agent_.ends))
                throw InputError(fmt::format("'{}' has no value in row {}, counting from 0", heading.name, row));
            values[row] = defaults.columns[heading.column].get(row);
        }
        return values;
    }

    void takeIds(Population& agents) const {
        const std::span ids(agents.columns[0].data<std::uint64_t>(), agents.count);
        for (std::size_t row = 0; row < ids.size(); ++row)
            if ((*given_.ids)[row] >= 0) ids[row] = static_cast<std::uint64_t>((*given_.ids)[row]);
        const std::vector<std::int32_t> sorted = agents.rowsById();
        const auto idOf = [&](std::int32_t row) { return ids[static_cast<std::size_t>(row)]; };
        if (const auto twice = std::ranges::adjacent_find(sorted, {}, idOf); twice != sorted.end())
            throw InputError(fmt::format("two rows have the id {}. Leave the id of a new agent empty, and it gets one",
                                         idOf(*twice)));
    }

    void keepValues(Population& agents, std::size_t column) const {
        for (std::size_t row = 0; row < agents.count; ++row)
            if (rows_[row] >= 0)
                agents.columns[column].gather(now_.state[type_].columns[column], {&rows_[row], 1}, row);
    }

    // A reference to the dead is read as nobody. If it comes back so, it is left as it was.
    void settleReferences(Population& agents, const Heading& heading) const {
        const std::size_t of = heading.type.of;
        const Population& before = now_.state[type_];
        const std::span old(before.columns[heading.column].data<std::uint64_t>(), before.count);
        const std::span references(agents.columns[heading.column].data<std::uint64_t>(), agents.count);
        const Population& targets = of == type_ && !given_.joins ? agents : now_.state[of];
        const std::vector<std::int32_t> found = targets.rowsOf(references), foundBefore = targets.rowsOf(old);
        std::size_t lost = 0;
        for (std::size_t row = 0; row < agents.count; ++row) {
            const auto was = static_cast<std::size_t>(rows_[row]);
            const bool isKnown = rows_[row] >= 0;
            if (references[row] == 0 && isKnown && foundBefore[was] < 0)
                references[row] = old[was];
            else if (references[row] != 0 && found[row] < 0 && !(isKnown && references[row] == old[was]))
                ++lost;
        }
        if (lost > 0)
            notes_.push_back(
                fmt::format("in {} of the rows, '{}' refers to a {} that is not in the run, and so to nobody", lost,
                            heading.name, model_.agents[of].name));
    }

    void noteRenumbering() const {
        for (const AgentType& other : model_.agents)
            if (refersTo(other, type_) && now_.state[type_].count > 0 &&
                (&other != &agent_ || !given_.references.empty()))
                notes_.push_back(
                    fmt::format("the table has no ids, so its agents are numbered from 0, and a {} may now "
                                "refer to another {}. To keep them linked, keep 'id' as its index or a column",
                                other.name, agent_.name));
    }

    const Model& model_;
    const AgentType& agent_;
    std::size_t type_;
    const GivenAgents& given_;
    std::vector<std::string>& notes_;
    std::vector<Heading> headings_;
    Snapshot now_;
    std::vector<std::int32_t> rows_;  // of each given agent in the run, or -1
};

}  // namespace

Snapshot typeWithTargets(Simulation& simulation, std::size_t type) {
    const AgentType& agent = simulation.model()->agents.at(type);
    return {
        simulation.model(), simulation.settings(), simulation.steps(),
        simulation.state([&](std::size_t population) { return population == type || refersTo(agent, population); })};
}

Edit replacementOf(Simulation& simulation, std::size_t type, const GivenAgents& given,
                   std::vector<std::string>& notes) {
    const Replacement replacement(simulation, type, given, notes);
    const auto made = [&](const Change& change) {
        return std::get<ChangeAgents>(simulation.editsFor(change)[0]).added;
    };
    const Change asNew = replacement.asNew(*made(replacement.blank()));
    Population agents = made(asNew)->clone();
    replacement.complete(agents);
    const World world = evaluateWorld(*simulation.model(), simulation.settings().parameters);
    std::ranges::move(notesOnMoves(std::get<NewAgents>(asNew).table, world, "the table"), std::back_inserter(notes));
    return ChangeAgents{type, !given.joins, {}, std::make_shared<const Population>(std::move(agents))};
}

}  // namespace warren
