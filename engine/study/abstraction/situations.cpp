#include "study/abstraction/situations.h"

#include <algorithm>

namespace warren {
namespace {

bool hasActs(const Acts& acts) { return !acts.before.empty() || !acts.after.empty(); }

}  // namespace

bool isActive(const AgentType& agent) { return std::ranges::any_of(agent.effects, &Effects::isActive); }

std::size_t situationsOf(const AgentType& agent, const RuleList& rules, std::size_t phase,
                         std::optional<std::size_t> fired) {
    std::size_t tested = 0;
    for (const auto [rule, enabled] : rules) {
        tested += enabled && agent.rules[rule].phase == phase ? 1U : 0U;
        if (rule == fired) break;
    }
    return tested == 0 && hasActs(agent.acts[phase]) ? 1 : tested;
}

std::size_t situationsOf(const Model& model, const Settings& settings, const StepReport& report) {
    std::size_t total = 0;
    for (std::size_t type = 0; type < report.acted.size(); ++type) {
        const AgentType& agent = model.agents[type];
        std::vector<std::size_t> idle(model.phases.size(), report.acted[type]);
        for (std::size_t rule = 0; rule < agent.rules.size(); ++rule) {
            const std::size_t phase = agent.rules[rule].phase, fired = report.fired[type][rule];
            total += fired * situationsOf(agent, settings.rules[type], phase, rule);
            idle[phase] -= std::min(idle[phase], fired);
        }
        for (std::size_t phase = 0; phase < idle.size(); ++phase)
            total += idle[phase] * situationsOf(agent, settings.rules[type], phase);
    }
    return total;
}

}  // namespace warren
