#include "language/interpreter/agent_limit.h"

#include <fmt/format.h>

#include <numeric>

#include "core/text.h"
#include "language/interpreter/formulas.h"
#include "language/ir/traversal.h"

namespace warren {

void requireWithinLimit(const Model& model, std::size_t limit, std::span<const std::size_t> counts,
                        std::span<const std::size_t> before, std::string_view when) {
    const std::span agents = counts.first(model.agents.size());
    if (std::reduce(agents.begin(), agents.end()) <= limit) return;
    const auto type = static_cast<std::size_t>(std::ranges::max_element(agents) - agents.begin());
    std::string place = model.file;
    for (const AgentType& agent : model.agents)
        forEachStatement(agent, [&](const Statement& statement) {
            if (const auto* const spawn = statement.as<ir::Spawn>();
                spawn != nullptr && spawn->type == type && before[type] > 0)
                place = fmt::format("{}:{}", model.file, statement.where.line);
        });
    throw RunError(fmt::format("{}: {} there would be {} of {}, past the limit of {} agents in all", place, when,
                               counts[type], model.agents[type].name, limit));
}

}  // namespace warren
