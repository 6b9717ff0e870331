// Forms meta-agents from correlated agents, and judges them. Both happen after a step in which all their members have
// acted for themselves, so the last sample of each trace is a real one.
#pragma once

#include "study/abstraction/options.h"
#include "study/abstraction/predictor.h"
#include "study/abstraction/traces.h"

namespace warren {

struct MetaAgent {
    Traces::Agents members;  // all that it predicts, those of its parts too
    Predictor predictor;
    double confidence = 0;
    std::size_t number = 0;
    std::int32_t since = 0;
    std::vector<MetaAgent> parts{};
};

class MetaAgents {
public:
    explicit MetaAgents(const AbstractionOptions& options) : options_(options) {}

    // Each returns how many it has dissolved. The parts of a meta-agent come back if they pass the same test.
    std::size_t test(const Traces& traces);
    std::size_t dissolveBereaved(const Traces& traces);
    std::size_t dissolveAll();

    // Returns how many are new.
    std::size_t form(const Traces& traces, std::int32_t step, Rng& rng);

    const std::vector<MetaAgent>& tops() const { return tops_; }

private:
    // How an agent or a meta-agent has moved of late: its liveliest value. Empty if all have been still.
    using Signal = std::vector<double>;

    std::size_t keepIf(const std::function<bool(MetaAgent&)>& passes);
    Signal signalOf(const Traces& traces, const Traces::Agents& agents) const;
    bool isCorrelated(const Traces& traces, const Traces::Agents& members) const;
    double confidenceIn(const Eigen::RowVectorXd& errors, const Eigen::RowVectorXd& scales) const;
    std::optional<MetaAgent> learn(const Traces& traces, Traces::Agents members, Learner learner, Rng& rng) const;
    Traces::Agents freeAgents(const Traces& traces) const;
    std::vector<MetaAgent> formGroups(const Traces& traces, Rng& rng) const;
    std::vector<MetaAgent> formPairs(const Traces& traces, Rng& rng);

    AbstractionOptions options_;
    std::vector<MetaAgent> tops_;
    std::size_t made_ = 0;
};

}  // namespace warren
