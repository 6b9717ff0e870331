// What one step did and how long it took, and what abandons one.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "core/columns.h"
#include "language/interpreter/phase.h"

namespace warren {

struct StepTimes {
    static constexpr std::array<const char*, 3> stageNames = {"index", "behave", "births and deaths"};

    double total() const { return milliseconds[0] + milliseconds[1] + milliseconds[2]; }

    std::array<double, stageNames.size()> milliseconds{};

    // Such times say little of the method: a driver may have compiled during the step, or its code was a quick build.
    bool mayHaveCompiled = false, wasUnoptimised = false;

    // These two are measured on the CPU only.
    std::optional<double> rejected;  // the share of candidates that failed the test of distance
    std::optional<double> balance;   // the threads' mean time in kernels, over the longest
};

// The agents of one type that fired a rule, and which. One that fired in several phases is listed for each in turn.
struct FiredRules {
    std::vector<std::uint64_t> references;  // each an id plus one
    std::vector<int> rules;
};

struct StepReport : StepTimes {
    std::optional<AgentKey> watched;
    std::vector<Choice> choices;                  // of the agent that was watched
    std::vector<std::size_t> acted;               // by type
    std::vector<std::vector<std::size_t>> fired;  // by type and rule

    // By type, if the back end was asked to note them.
    std::shared_ptr<std::vector<FiredRules>> firedByAgent;

    // Of a run that is split among ranks: what they all sent, and the most agents that one held, with its halo.
    std::size_t bytesExchanged = 0, mostHeld = 0;
};

using Abandon = std::atomic<bool>;

// Once it has said to stop, it goes on saying so.
struct Stop {
    bool operator()() const {
        return (abandon != nullptr && *abandon) || (deadline && std::chrono::steady_clock::now() > *deadline);
    }

    const Abandon* abandon = nullptr;
    std::optional<std::chrono::steady_clock::time_point> deadline{};
};

}  // namespace warren
