#include "backends/adjacency.h"

#include <algorithm>
#include <numeric>

#include "core/errors.h"
#include "language/ir/traversal.h"

namespace warren {

std::vector<std::int32_t> adjacencyList(const Model& model, const Adjacency& adjacency, const Population& seers,
                                        const Population& seen, const Population& ends) {
    if (seers.count + 4 * ends.count > INT32_MAX / 2) throw RunError("there are too many links to search across");
    const AgentType& link = model.agents[adjacency.link];
    const std::size_t own = link.fields[link.ends.value()[0]].type.of == adjacency.seer ? 0 : 1;
    const std::vector<std::int32_t> near = seers.rowsOf({ends.columns[own].data<std::uint64_t>(), ends.count});
    const std::vector<std::int32_t> far = seen.rowsOf({ends.columns[1 - own].data<std::uint64_t>(), ends.count});
    const auto forEachEntry = [&](const auto& visit) {
        for (std::size_t row = 0; row < ends.count; ++row) {
            if (near[row] < 0 || far[row] < 0) continue;
            visit(near[row], far[row], row);
            if (adjacency.seer == adjacency.seen && near[row] != far[row]) visit(far[row], near[row], row);
        }
    };
    std::vector<std::int32_t> list(2 + seers.count);
    forEachEntry([&](std::int32_t from, std::int32_t, std::size_t) { ++list.data()[2 + from]; });
    list[1] = static_cast<std::int32_t>(list.size());
    std::partial_sum(list.begin() + 1, list.end(), list.begin() + 1);
    const std::int32_t entries = list[0] = list.back() - list[1];
    std::vector<std::int32_t> next(list.begin() + 1, list.end());
    list.resize(list.size() + 2 * static_cast<std::size_t>(entries));
    forEachEntry([&](std::int32_t from, std::int32_t to, std::size_t row) {
        std::int32_t* const entry = list.data() + next.data()[from]++;
        entry[0] = to;
        entry[entries] = static_cast<std::int32_t>(row);
    });
    return list;
}

// Births add rows, and a search by radius sorts them.
bool changesOnlyByDeaths(const Model& model, const Adjacency& adjacency) {
    const auto isInvolved = [&](std::size_t type) {
        return type == adjacency.link || type == adjacency.seer || type == adjacency.seen;
    };
    const AgentType& link = model.agents[adjacency.link];
    const auto isEnd = [&](std::size_t field) { return std::ranges::count(link.ends.value(), field) > 0; };
    bool changes = std::ranges::any_of(
        model.creations, [&](const Creation& creation) { return creation.site && isInvolved(creation.type); });
    for (const auto& [field, where] : link.changedFields) changes = changes || isEnd(field);
    for (const AgentType& agent : model.agents) {
        for (const See& see : agent.sees)
            changes = changes || (see.search && see.search->radius && isInvolved(see.search->seen));
        forEachStatement(agent, [&](const Statement& statement) {
            const auto* const spawn = statement.as<ir::Spawn>();
            const auto* const set = statement.as<ir::SetField>();
            changes = changes || (spawn != nullptr && isInvolved(spawn->type)) ||
                      (set != nullptr && &agent == &link && isEnd(set->field));
        });
    }
    return !changes;
}

}  // namespace warren
