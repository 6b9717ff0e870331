// The meaning of a start and of one phase of a step: who acts when, who wins, and who is there afterwards.
#pragma once

#include "language/interpreter/interpreter.h"
#include "language/interpreter/start_plan.h"

namespace warren {

// What the functions below work under. States here have no population for the globals.
struct Circumstances {
    const Model& model;
    const Inputs& inputs;
    Precision precision;
    Environment environment;
};

// The rule that one agent chose in one phase.
struct Choice {
    std::size_t rule = 0;
    bool lost = false;  // its contest, so that the body did not run
};

// Is told of each turn.
using TurnObserver = std::function<void(AgentKey agent, std::optional<Choice> choice)>;

// With the first so many creations.
State interpretStart(const Circumstances& under, const StartPlan& plan, std::size_t creations);

// Brings the grids of path lengths up to date.
void interpretRoutes(const Circumstances& under, State& state);

// New agents that have only their defaults.
Population interpretDefaults(const Circumstances& under, std::size_t type, std::size_t count);

// The state after the phase, or nothing if `stop` said so. `births` are those that events add at its end.
std::optional<State> interpretPhase(const Circumstances& under, const State& before, std::size_t phase,
                                    const Births& births, const TurnObserver& observer,
                                    const std::function<bool()>& stop);

}  // namespace warren
