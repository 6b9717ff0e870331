// A Timeline on a thread of its own, which sleeps when there is nothing to do: the window's door to the engine. No call
// here waits for a step or a compilation: commands are queued, and results are collected with poll().
#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <list>
#include <mutex>
#include <thread>

#include "run/inspector.h"
#include "run/run_update.h"
#include "run/timeline.h"

namespace warren {

class Runner {
public:
    // Only the run's thread looks inside.
    using Ticket = std::shared_ptr<Reversal>;

    explicit Runner(BackendMaker maker = {});
    Runner(const Runner&) = delete;
    Runner& operator=(const Runner&) = delete;
    ~Runner();

    // From step 0, or from a capture. If that fails, the old run stays, and otherwise a twin goes.
    void start(std::shared_ptr<const Model> model, Settings settings);
    void resume(Capture capture, Settings method);

    // A twin starts again too, with this seed and its own settings.
    void restart(std::shared_ptr<const Model> model, Settings settings);

    // Copies the run, with its past. Edits then go to the copy, and the original is its twin: it makes every step and
    // every seek with it.
    void fork();
    void swapTwins();
    void dropTwin();

    // It is dropped if the run's model is no longer `model`. Changes that share a ticket are undone together.
    // Another back end is made ready beside the run, which changes over to it between two steps.
    void change(std::shared_ptr<const Model> model, Change change, Ticket ticket = {});
    void undo(Ticket ticket);

    // Compiles beside the run, so that a change to this model will not stall it. Null forgets the last one.
    void prepare(const std::shared_ptr<const Model>& model, const Settings& settings);

    // From here on, frames are those of this approximate run. Null for none. Captures and series stay exact.
    void setShadow(std::unique_ptr<ShadowRun> shadow);

    // Pauses, and goes to a step that the run has reached.
    void seek(std::int32_t step);

    // Pausing abandons the step or the seek under way, as do starting, seeking and changing how the run is computed.
    void setPlaying(bool playing);
    void stepOnce();

    // At most this many steps a second; 0 for no limit.
    void setSpeed(double stepsPerSecond);
    void setBudget(std::size_t bytes);
    void setFrameOptions(const FrameOptions& frameOptions);

    // The run after the commands so far. With `atOnce`, a step under way is abandoned, to be made again.
    std::future<Capture> capture(bool atOnce, bool ofTwin = false);

    RunUpdate poll();

    const BackendMaker& maker() const { return maker_; }

private:
    using Clock = std::chrono::steady_clock;

    struct Start {
        std::shared_ptr<const Model> model;
        Settings settings;
        std::optional<Capture> from{};
        bool keepsTwin = false;
    };
    struct Alter {
        std::shared_ptr<const Model> model;
        Change change;
        Ticket ticket;
    };
    struct Seek {
        std::int32_t step;
    };
    struct WantedCapture {
        std::promise<Capture> promise;
        bool ofTwin = false;
    };
    enum class Twinning : std::uint8_t { Fork, Swap, Drop };
    using Command = std::variant<Start, Alter, Ticket, Seek, WantedCapture, std::unique_ptr<ShadowRun>, Twinning>;

    // Edits of how a run is computed, which wait for their back end.
    struct Switch {
        std::shared_ptr<const Model> model;
        Settings method;
        Edits edits;
        std::vector<Ticket> tickets;
        std::future<std::unique_ptr<Backend>> backend;
    };

    struct Prepared {
        std::shared_ptr<const Model> model;
        Settings settings;
        std::unique_ptr<Backend> backend;
    };

    // runner.cpp: what other threads call, and the loop.
    void post(Command command, bool urgent);

    void inBackground(std::function<void()> work);
    void loop();
    bool guarded(const std::function<void()>& work);
    void publish(const std::function<void(RunUpdate&)>& change);

    // runner_work.cpp: what the run's thread does.
    std::unique_ptr<Backend> backendFor(const std::shared_ptr<const Model>& model, const Settings& settings);
    void perform(Start& start);
    void perform(const Alter& alter);
    void perform(const Ticket& ticket);
    void perform(Seek seek);
    void perform(WantedCapture& wanted);
    void perform(std::unique_ptr<ShadowRun>& shadow);
    void withShadow(const std::function<void(ShadowRun&)>& work);
    void keepShadowUp();
    void step();
    void watchEnd();
    Timeline::Options timelineOptions();
    RunProgress& progressOf(const Timeline& timeline) { return &timeline == twin_.get() ? update_.twin : update_; }
    void publishStart(Timeline& timeline);
    void publishStep(Timeline& timeline);
    void publishRecord(Timeline& timeline);
    void publishFrame();
    std::shared_ptr<const Inspection> inspection(AgentKey agent, bool playing);

    // runner_switch.cpp: changing the back end while the run goes on.
    void changeMethod(Timeline& timeline, Edits edits, std::vector<Ticket> tickets);
    bool undoMethod(const Ticket& ticket);
    Timeline* readyToSwitch() const;
    void finishSwitch(Timeline& timeline);
    Settings wantedSettings(Timeline& timeline) const;

    // runner_twin.cpp: keeping a twin beside the run.
    void perform(Twinning twinning);
    void withTwin(const std::function<void()>& work);
    bool twinIsAstray() const;
    void bringTwinAlong();
    std::shared_ptr<Frame> twinFrame(Frame& own, const FrameOptions& frameOptions, bool playing);

    const BackendMaker maker_;

    // Shared, under the lock.
    std::mutex lock_;
    std::condition_variable wake_;
    std::deque<Command> commands_;
    RunUpdate update_;
    FrameOptions frameOptions_;
    Prepared prepared_;
    std::list<std::future<void>> background_;
    std::string switching_;  // the activity of making a back end ready
    std::size_t budget_ = defaultRewindBudget;
    int stepsWanted_ = 0, busy_ = 0;
    double speed_ = 0;
    bool closing_ = false, redraw_ = false;
    Abandon abandon_{false};

    // The thread's own.
    std::unique_ptr<Timeline> timeline_, twin_;
    std::map<Timeline*, Switch> switches_;
    std::unique_ptr<Backend> warmed_;  // for the switch that is being made
    std::unique_ptr<ShadowRun> shadow_;
    std::shared_ptr<const Model> accompanied_;  // the model that it has compiled for
    std::shared_ptr<const Model> shown_;        // the model of the last frame

    bool hasEnded_ = false;
    std::shared_ptr<const Inspection> inspection_;
    Clock::time_point lastStep_, lastFrame_, inspectionDue_, divergenceDue_;
    Clock::duration frameCost_{};
    bool frameIsStale_ = false;

    std::thread thread_;
};

}  // namespace warren
