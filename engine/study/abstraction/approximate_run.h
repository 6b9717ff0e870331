// A run in which observers skip work: the only approximate mode. It starts from the state of an exact run, and is the
// same for the same seed, edits and options, however it is computed.
#pragma once

#include "study/abstraction/observer.h"

namespace warren {

class ApproximateRun final : public ShadowRun {
public:
    explicit ApproximateRun(const AbstractionOptions& options, BackendMaker maker = {})
        : options_(options), maker_(std::move(maker)) {}

    void follow(Simulation& exact) override;
    std::optional<Measures> stepAfter(const Simulation& exact, const Abandon& abandon) override;
    Frame frame(const FrameOptions& frameOptions) override;
    Snapshot snapshot() override;
    void watch(std::optional<AgentKey> agent) override { run_->watch(agent); }

    // These two are for going on without the exact run, once it has been followed.
    void apply(const Edits& settings);
    std::optional<Measures> step(const Abandon& abandon);

    Approximation approximation() const;
    const Observer::Progress& progress() const { return observer_->progress(); }

    // With the observer's work.
    double secondsStepping() const { return stepping_.count(); }

private:
    void startFrom(Simulation& exact);

    AbstractionOptions options_;
    BackendMaker maker_;
    std::shared_ptr<const Model> model_;
    std::unique_ptr<Observer> observer_;
    std::optional<Simulation> run_;  // of the observer's variant
    std::uint64_t revision_ = 0;     // of the exact run
    std::int32_t since_ = 0;         // the step at which it started
    std::chrono::duration<double> stepping_{};
};

}  // namespace warren
