// How a run will start, and what will be edited at which step. Making a plan checks the whole request, so that a
// mistake shows before any time is spent.
#pragma once

#include "files/agent_import.h"
#include "files/run_archive.h"
#include "runs/run_request.h"
#include "study/replicates.h"

namespace warren {

class Cluster;

class RunPlan {
public:
    // With a cluster, the run is split among its ranks.
    RunPlan(const RunRequest& request, Tell teller, Cluster* cluster = nullptr);

    // The whole run from step 0, with a saved run's own edits.
    Scenario scenario() const;
    BackendMaker maker() const;
    bool isSplit() const { return cluster_ != nullptr; }

    Tell tell;
    std::optional<SavedRun> saved;
    std::int32_t first = 0, last = 0;  // steps

    // At the first step. For a saved run, only how it is computed counts.
    std::shared_ptr<const Model> model;
    Settings settings;

    std::vector<Change> opening;  // before the first step's row of the series
    Schedule changes;
    std::vector<std::string> plots;  // of every model on the way
    std::shared_ptr<const Model> lastModel;

private:
    using TimedFlags = std::multimap<std::int32_t, const std::string*>;  // the values of --at, by step

    void open(const RunRequest& request);
    void planOpening(const RunRequest& request);
    void planChanges(const RunRequest& request);
    std::vector<NewAgents> imported(const std::vector<AgentFile>& files, Arrival arrival);
    std::vector<Change> changesOf(TimedFlags::const_iterator& next, TimedFlags::const_iterator end,
                                  const std::string& columns);
    void schedule(std::int32_t step, Change change, const std::string& flag);
    Change changeOf(std::string_view key, std::string_view value) const;
    Edits gridFrom(std::string_view name, std::string_view path) const;
    void tellAll(const std::vector<std::string>& notes) const;
    void reach(std::int32_t step);
    void expect(const Change& change);

    Cluster* cluster_;
    Settings later_;         // as the plan has it so far, with lastModel
    bool branched_ = false;  // from the saved run's log
    bool readsAgents_ = false;
};

// The values of --load, --load-grid and --at. Those that are not files do no harm in a check of paths.
std::vector<std::string> filesLoadedBy(const RunRequest& request);

// Notes each edit of a parameter that only the start reads. `source` says where the edits came from.
void noteIdleEdits(const Model& model, const Edits& edits, std::string_view source, const Tell& tell);

void tellWarningsOf(const Model& model, const Tell& tell);

}  // namespace warren
