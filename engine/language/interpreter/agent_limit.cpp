#include "language/interpreter/agent_limit.h"

#include <fmt/format.h>

#include <numeric>

#include "core/text.h"
#include "language/interpreter/formulas.h"
#include "language/ir/traversal.h"

namespace warren {

std::vector<std::size_t> sizesAtStart(const Model& model, const Inputs& inputs) {
    std::vector<std::size_t> sizes;
    std::size_t agents = 0;
    for (const Creation& creation : model.creations) {
        const double count = creation.site ? 0 : evaluateNumber(model, creation.count, inputs.parameters);
        if (count < 0 || count + static_cast<double>(agents) > static_cast<double>(inputs.agentLimit))
            throw ModelError(
                {{creation.count.where,
                  fmt::format("cannot create {} of {}: a run holds from 0 up to a limit of {} agents in all",
                              formatReal(count), model.agents[creation.type].name, inputs.agentLimit),
                  ""}},
                model.file, model.text);
        agents += sizes.emplace_back(static_cast<std::size_t>(count));
    }
    return sizes;
}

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
