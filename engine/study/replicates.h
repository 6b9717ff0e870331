// One run made again with other seeds, edits and all, and what the seeds have in common.
#pragma once

#include <map>

#include "analysis/intervals.h"
#include "run/timeline.h"

namespace warren {

// A run as it was asked for, from step 0.
struct Scenario {
    // With the edits that change the result, and computed on the CPU unless `method` is the interpreter.
    static Scenario of(const Record& record, const Settings& method);

    // Whether an edit picks agents by their ids, which under another seed are others, or nobody.
    bool namesAgents() const;

    std::shared_ptr<const Model> model;
    Settings settings;  // its seed is the first
    Schedule changes{};
    std::int32_t last = 0;
};

// The runs of one seed, one for each scenario. A run that the model's `stop` has ended keeps its last values.
struct Replicate {
    std::uint64_t seed = 0;
    std::vector<Series> series{};
    std::string failure{};  // if any of them failed
    bool stopped = false;
};

struct Replication {
    // `take` is called for one seed at a time, as they finish. Returns false if it was abandoned.
    bool perform(const Abandon& abandon, const std::function<void(Replicate)>& take) const;

    std::vector<Scenario> scenarios;  // one, or twins
    std::uint64_t seeds = 1;
    int workers = 1;  // each makes one run at a time; a single one works on the caller's thread
    BackendMaker maker{};
};

class Bands {
public:
    // By step. `low` and `high` are the 5% and 95% quantiles of the seeds.
    struct Band {
        std::vector<double> median, mean, low, high;
    };
    // By step: the second twin less the first, seed by seed.
    using Difference = std::vector<Estimate>;

    void add(Replicate replicate);

    // These leave out the seeds that failed, and do not depend on the order in which the seeds came.
    std::vector<std::string> plots() const;
    Band band(std::size_t scenario, const std::string& plot) const;
    Difference difference(const std::string& plot) const;

    std::size_t seeds() const { return replicates_.size() + failures_.size(); }
    std::size_t failed() const { return failures_.size(); }

    // Sentences on the seeds that failed or stopped.
    std::vector<std::string> warnings() const;

private:
    std::size_t samples() const;
    std::vector<std::span<const double>> columns(std::size_t scenario, const std::string& plot) const;

    std::map<std::uint64_t, Replicate> replicates_;  // by seed
    std::map<std::uint64_t, std::string> failures_;
};

// A sentence for Scenario::namesAgents().
constexpr const char* namedAgentsWarning =
    "agents that were erased or edited are found by their ids, so under other seeds those edits meet other agents, or "
    "none";

}  // namespace warren
