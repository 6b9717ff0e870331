// A run with its past: how it started, what was edited and plotted, and keyframes. Any step that it has reached can be
// rebuilt exactly, by replay from a keyframe or from the start.
//
// "At step n" means after n steps and after the edits that were made there. Stepping from the past replays the log.
// An edit there that changes the result drops what came later. How the run is computed is never replayed.
#pragma once

#include <chrono>

#include "run/keyframes.h"
#include "run/series.h"

namespace warren {

// Edits that were applied together.
struct LogEntry {
    std::int32_t step = 0;
    Edits edits;
    std::string text;
};

// A saved run's steps may have been computed otherwise than they would be now: by a release whose result has since been
// corrected, or with inexact arithmetic. None is shown by replay until a trial has rebuilt them all.
struct Doubt {
    std::int32_t end = 0;  // the last step in doubt
    bool isConfirmed = false;
};

struct Record {
    std::shared_ptr<const Model> model;  // these two are those of the start
    Settings settings;
    std::vector<LogEntry> log{};
    Series series{};
    std::int32_t end = 0;  // the last step reached
    std::optional<Doubt> doubt{};
    bool isInexact = false;  // whether a back end that failed its self-test has had a part in it

    // The model, and the settings that matter to the result, at a step.
    std::pair<std::shared_ptr<const Model>, Settings> at(std::int32_t step) const;
};

// A whole run at one moment, from which another Timeline can go on.
struct Capture {
    Record record;
    Keyframe now;
    Keyframes keyframes{};
};

// What undoes one edit, or the many of one gesture. Only the Timeline looks inside.
struct Reversal {
    Edits back;
    std::shared_ptr<const Model> model;  // that they are for
    std::uint64_t run = 0;

    // While the timeline is still as the edits left it, they can be struck out, and what they dropped put back.
    std::uint64_t revisionBefore = 0, revisionAfter = 0;
    std::int32_t step = 0, end = 0, doubtEnd = 0;
    std::size_t applied = 0;
    std::vector<LogEntry> log;
    Series series;
};

class Timeline {
public:
    struct Options {
        std::size_t budget = defaultRewindBudget;  // for keyframes. A run on a device keeps one in any case.
        bool keepsSeries = true;
        BackendMaker maker{};
        std::chrono::duration<double> spacing{0.2};  // the least time spent stepping between keyframes
    };

    // Is told each step on the way.
    using OnStep = std::function<void(std::int32_t step)>;

    Timeline(const std::shared_ptr<const Model>& model, const Settings& settings, Options options);
    Timeline(Capture capture, const Settings& method, Options options);

    // Forgets the past.
    void restart(const std::shared_ptr<const Model>& model, const Settings& settings);

    // Each throws InputError, and changes nothing, if what it is given does not fit the run.
    void change(const Change& change, Reversal* reversal = nullptr);
    void apply(const Edits& edits, Reversal* reversal = nullptr);

    // If nothing has happened since, the run is again exactly as it was. Otherwise the opposite edits are applied.
    void undo(Reversal& reversal, const Abandon& abandon = Abandon(false));

    // These return false if they were abandoned. A seek past the end goes to the end. They throw InputError,
    // and change nothing, if they would need a step in doubt that cannot be rebuilt.
    bool step(const Abandon& abandon = Abandon(false));
    bool seek(std::int32_t goal, const Abandon& abandon = Abandon(false), const OnStep& progress = {});

    // Makes the last step again, for the sake of its report, unless that would take more than about a second.
    void repeatLastStep();

    // After a DeviceError: rebuilds the last good step on the CPU. Under an in-place order the run is there already,
    // and only the choice of OpenCL is withdrawn, so that a later change of order does not fail again.
    void fallBackToCpu();

    Capture capture();
    void setBudget(std::size_t bytes);

    // Where the series and the log have changed since this was last called.
    struct Changes {
        std::size_t firstSample = 0, firstEntry = 0;
    };
    std::optional<Changes> takeChanges();

    // Edit and step it only through the Timeline.
    Simulation& simulation() { return simulation_; }
    const Record& record() const { return record_; }
    const Keyframes& keyframes() const { return keyframes_; }
    double secondsStepping() const { return stepping_.count(); }

private:
    using Seconds = std::chrono::duration<double>;

    void begin();
    void note(const Edits& edits, const Model& model);
    void remember(Reversal& reversal) const;
    void catchUp();
    void sample();
    void noteChange(std::size_t firstSample, std::size_t firstEntry);
    bool settleDoubt(const Abandon& abandon, const OnStep& progress);
    std::optional<bool> replaysAsRecorded(const Abandon& abandon, const OnStep& progress);
    void goBackTo(std::int32_t step, const Settings& method);
    bool replayTo(std::int32_t goal, const Abandon& abandon, const OnStep& progress = {});
    void keepKeyframe();
    bool isOnDevice() const { return simulation_.isOnDevice(); }

    Options options_;
    Simulation simulation_;
    Record record_;
    Keyframes keyframes_;
    std::size_t applied_ = 0;  // entries of the log
    std::optional<Changes> changes_ = Changes();
    std::uint64_t run_ = 0, revision_ = 0;  // new at each start, and at each change to the result
    Seconds stepping_{}, keyframeDue_{};
};

}  // namespace warren
