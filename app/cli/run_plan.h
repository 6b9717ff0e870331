// What `run` or `abstract` will do. Making a plan checks every flag, so that a mistake shows before any time is spent.
#pragma once

#include <map>

#include "cli/commands.h"
#include "cli/terminal.h"
#include "files/agent_import.h"
#include "files/run_archive.h"
#include "study/replicates.h"

namespace warren::cli {

class RunPlan {
public:
    // With a cluster, the run is split among its ranks.
    RunPlan(const RunOptions& options, Cluster* cluster);

    // Brings the run to the first step. It touches no file.
    std::unique_ptr<Timeline> begin(bool keepsSeries);

    // The whole run from step 0, with a saved run's own edits.
    Scenario scenario() const;
    BackendMaker maker() const;
    bool isSplit() const { return cluster_ != nullptr; }

    // Makes the edits that are due at the run's step, and says so after each one of agents or of the model.
    void editNow(Timeline& timeline, const std::function<void()>& stateChanged = [] {}) const;

    std::optional<SavedRun> saved;
    std::int32_t first = 0, last = 0;  // steps

    // At the first step. For a saved run, only how it is computed counts.
    std::shared_ptr<const Model> model;
    Settings settings;

    std::vector<Change> opening;                          // before the first step's row of the series
    std::map<std::int32_t, std::vector<Change>> changes;  // by step
    std::vector<std::string> plots;                       // of every model on the way
    std::shared_ptr<const Model> lastModel;

private:
    using TimedFlags = std::multimap<std::int32_t, const std::string*>;  // the values of --at, by step

    void open(const RunOptions& options);
    void planOpening(const RunOptions& options);
    void planChanges(const RunOptions& options);
    std::vector<NewAgents> imported(const std::vector<AgentFile>& files, Arrival arrival);
    std::vector<Change> changesOf(TimedFlags::const_iterator& next, TimedFlags::const_iterator end,
                                  const std::string& columns);
    void schedule(std::int32_t step, Change change, const std::string& flag);
    Change changeOf(std::string_view key, std::string_view value) const;
    Edits gridFrom(std::string_view name, std::string_view path) const;
    void reach(std::int32_t step);
    void expect(const Change& change);

    Cluster* cluster_;
    Settings later_;         // as the plan has it so far, with lastModel
    bool branched_ = false;  // from the saved run's log
    bool readsAgents_ = false;
};

// The values of --load, --load-grid and --at. Those that are not files do no harm in a check of paths.
std::vector<std::string> filesLoadedBy(const RunOptions& options);

std::size_t agentsOf(const Simulation& simulation);
void showStep(ProgressLine& progress, const Simulation& simulation, std::int32_t last);

}  // namespace warren::cli
