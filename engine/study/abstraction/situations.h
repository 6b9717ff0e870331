// Counts the work that abstraction saves. A situation is one agent's test of one rule's condition, or its acts in a
// phase where it has no rule to test.
#pragma once

#include "backends/step_report.h"
#include "run/settings.h"

namespace warren {

// Whether a type has any rules or acts. One that has none, such as a link, is never counted as active.
bool isActive(const AgentType& agent);

// Those of one agent in one phase, if it fires this rule, or none.
std::size_t situationsOf(const AgentType& agent, const RuleList& rules, std::size_t phase,
                         std::optional<std::size_t> fired = {});

// Those of a whole step, had nobody been subsumed.
std::size_t situationsOf(const Model& model, const Settings& settings, const StepReport& report);

}  // namespace warren
