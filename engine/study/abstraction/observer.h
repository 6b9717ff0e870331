// Watches a run, learns to stand in for some of its agents, and gives them back when it is wrong. It runs a variant of
// the model with a few fields of its own, which make kernels skip the work of those agents on any back end. While it
// has subsumed nobody, the variant gives the model's own results.
#pragma once

#include "core/portable.h"
#include "run/shadow_run.h"
#include "study/abstraction/options.h"

namespace warren {

class Observer {
public:
    struct Progress {
        std::size_t skipped = 0;  // situations, in the last step
        std::size_t formed = 0, dissolved = 0;
    };

    Observer() = default;
    Observer(const Observer&) = delete;
    Observer& operator=(const Observer&) = delete;
    virtual ~Observer() = default;

    virtual std::shared_ptr<const Model> variant() const = 0;

    // Before a run of the variant whose added fields have their defaults.
    virtual void forget() = 0;

    // Returns false if it was abandoned.
    virtual bool step(Simulation& run, const Abandon& abandon) = 0;

    // The parameters or the rules have changed, so what it has learned may no longer hold.
    virtual void doubt() = 0;
    virtual void dissolveAll(Simulation& run) = 0;

    // By row.
    virtual std::vector<bool> subsumed(Simulation& run, std::size_t type) const = 0;
    virtual std::vector<Approximation::Node> hierarchy() const = 0;

    // Why it can never learn anything from this model; empty if it may.
    virtual std::string obstacle() const = 0;

    // What it has not found, if it has learned nothing.
    virtual std::string lack() const = 0;

    const Progress& progress() const { return progress_; }

protected:
    static std::uint64_t seedOfStep(const Simulation& run) {
        return portable::keyOfStep(run.settings().seed, static_cast<std::uint32_t>(run.steps()));
    }

    Progress progress_;
};

std::unique_ptr<Observer> makeCorrelationObserver(const Model& model, const AbstractionOptions& options);
std::unique_ptr<Observer> makeSomoObserver(const Model& model, const AbstractionOptions& options);

}  // namespace warren
