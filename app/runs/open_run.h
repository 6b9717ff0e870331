// A run as a program uses it: opened from a plan, and then edited, stepped, read and saved by the names in its model.
// A call that is refused throws InputError and changes nothing. It is used from one thread at a time.
#pragma once

#include "files/agent_columns.h"
#include "runs/agent_replacement.h"
#include "runs/run_plan.h"

namespace warren {

// In the order of the ids. A reference is an id plus one, or 0 for nobody and for the dead.
struct AgentColumns {
    std::vector<Heading> headings;
    Population agents;
};

// With x fastest, from 0 along every axis.
struct GridCells {
    Type type;
    Sides sides;
    Column values;
};

// So that a saved run never replaces a model.
void requireRunsName(const std::filesystem::path& path);

class OpenRun {
public:
    // What is kept of the past. Saving needs the series, and keyframes make rewinding quick.
    struct Keeping {
        bool series = true;
        std::size_t keyframeBytes = 0;
    };

    // Brings the run to the plan's first step, and takes its saved run. Throws RunError if that is abandoned.
    OpenRun(RunPlan& plan, Keeping keeping, const Abandon& abandon = Abandon(false),
            const Timeline::OnStep& progress = {});

    // A copy with the same past, which goes on alone.
    OpenRun fork();

    // It is logged, and drops whatever came after this step. Returns whether agents, cells or the model changed.
    bool change(const Change& change);

    // Those that the plan has for this step. `stateChanged` is called after each for which `change` says so.
    void makeDueChanges(const std::function<void()>& stateChanged = [] {});

    // These return false if they were abandoned. The run is then at a whole step.
    bool step(const Abandon& abandon = Abandon(false)) { return timeline_->step(abandon); }
    bool rewind(std::int32_t step, const Abandon& abandon = Abandon(false));

    AgentColumns agents(std::string_view type);
    void setAgents(std::string_view type, const GivenAgents& given);
    GridCells grid(std::string_view name);
    void setGrid(std::string_view name, std::vector<double> values);

    void save(const std::filesystem::path& path);

    // Edit and step these only through the run.
    Simulation& simulation() const { return timeline_->simulation(); }
    Timeline& timeline() const { return *timeline_; }

    const std::optional<View>& view() const { return view_; }

private:
    OpenRun(const OpenRun& original, Capture capture);
    void noteAbsentAgents(const Edits& edits);

    Timeline::Options options_;
    Tell tell_;
    Schedule schedule_;
    std::optional<View> view_;  // these two are passed on from a saved run to the next
    std::optional<std::string> draft_;
    std::unique_ptr<Timeline> timeline_;
};

}  // namespace warren
