// An approximate run that goes beside the exact one, as a Runner sees it. study/abstraction has the one there is.
// The exact run never depends on it.
#pragma once

#include "run/simulation.h"

namespace warren {

// What the observers of an approximate run have learned so far.
struct Approximation {
    // A meta-agent, or without a confidence an agent that one has subsumed.
    struct Node {
        std::string name, description;
        std::size_t agents = 1;
        std::optional<double> confidence{};
        std::optional<AgentKey> agent{};
        std::vector<Node> parts{};

        bool operator==(const Node&) const = default;
    };

    std::string method;
    std::string status;  // a sentence
    std::vector<Node> hierarchy;
};

// Named measures of one step.
struct Measures {
    std::int32_t step = 0;
    std::vector<std::string> names{};
    std::vector<double> values{};
};

class ShadowRun {
public:
    ShadowRun() = default;
    ShadowRun(const ShadowRun&) = delete;
    ShadowRun& operator=(const ShadowRun&) = delete;
    virtual ~ShadowRun() = default;

    // Takes on the exact run's settings. If that has been restarted or rewound, or its agents or its model have been
    // edited, this starts afresh from its state.
    virtual void follow(Simulation& exact) = 0;

    // Makes the step that the exact run has just made. If that is abandoned, the next follow() starts afresh.
    virtual std::optional<Measures> stepAfter(const Simulation& exact, const Abandon& abandon) = 0;

    // As those of a Simulation of the exact run's model.
    virtual Frame frame(const FrameOptions& frameOptions) = 0;
    virtual Snapshot snapshot() = 0;
    virtual void watch(std::optional<AgentKey> agent) = 0;
};

}  // namespace warren
