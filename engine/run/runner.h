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
#include "run/marker.h"
#include "run/shadow_run.h"
#include "run/timeline.h"

namespace warren {

// What has happened since the last poll.
struct RunUpdate {
    // The series and the log's markers from some place on.
    struct Patch {
        std::size_t firstSample = 0, firstMarker = 0;
        Series samples;
        std::vector<Marker> markers;
    };
    struct Timing {
        std::int32_t step = 0;
        StepTimes times;
        std::string method;  // the structure and the back end
    };

    std::shared_ptr<const Frame> restarted;  // if set, the first frame of another run, to which all else here belongs
    std::vector<Patch> patches;
    std::vector<Timing> timings;            // one for each step, except those made to reach a step that was sought
    std::vector<Measures> measures;         // the same, of the shadow run
    std::shared_ptr<const Frame> frame;     // the newest, if there is a new one
    std::shared_ptr<const Model> prepared;  // a model that has been compiled
    std::vector<Measures> orderShares;  // of the commonest orders of rules, named as "Fox: hunt, eat", every few steps
    std::vector<std::string> failures;
    std::optional<std::int32_t> endedAt;  // the step at which the model's `stop` has paused the run
    std::optional<Settings> settled;      // the run's settings, if it has moved on and no command is waiting
    std::string activity;                 // what the thread is busy with, other than stepping
    bool lostShadow = false;              // it has failed, and the exact run goes on alone
    bool preparing = false;
    bool playing = false;
    bool idle = true;  // paused, with every command done and shown
};

class Runner {
public:
    // Only the run's thread looks inside.
    using Ticket = std::shared_ptr<Reversal>;

    explicit Runner(BackendMaker maker = {});
    Runner(const Runner&) = delete;
    Runner& operator=(const Runner&) = delete;
    ~Runner();

    // From step 0, or from a capture. If that fails, the old run stays.
    void start(std::shared_ptr<const Model> model, Settings settings);
    void resume(Capture capture, Settings method);

    // It is dropped if the run's model is no longer `model`. Changes that share a ticket are undone together.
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
    std::future<Capture> capture(bool atOnce);

    RunUpdate poll();

    const BackendMaker& maker() const { return maker_; }

private:
    using Clock = std::chrono::steady_clock;

    struct Start {
        std::shared_ptr<const Model> model;
        Settings settings;
        std::optional<Capture> from{};
    };
    struct Alter {
        std::shared_ptr<const Model> model;
        Change change;
        Ticket ticket;
    };
    struct Seek {
        std::int32_t step;
    };
    using Command = std::variant<Start, Alter, Ticket, Seek, std::promise<Capture>, std::unique_ptr<ShadowRun>>;

    struct Prepared {
        std::shared_ptr<const Model> model;
        Settings settings;
        std::unique_ptr<Backend> backend;
    };

    // runner.cpp: what other threads call, and the loop.
    void post(Command command, bool urgent);
    void watchEnd();
    void publishOrders();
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
    void perform(std::promise<Capture>& wanted);
    void perform(std::unique_ptr<ShadowRun>& shadow);
    void withShadow(const std::function<void(ShadowRun&)>& work);
    void keepShadowUp();
    void step();
    void publishRecord();
    void publishFrame();
    std::shared_ptr<const Inspection> inspection(AgentKey agent, bool playing);

    const BackendMaker maker_;

    // Shared, under the lock.
    std::mutex lock_;
    std::condition_variable wake_;
    std::deque<Command> commands_;
    RunUpdate update_;
    FrameOptions frameOptions_;
    Prepared prepared_;
    std::list<std::future<void>> background_;
    std::size_t budget_ = defaultRewindBudget;
    int stepsWanted_ = 0, busy_ = 0;
    double speed_ = 0;
    bool closing_ = false, redraw_ = false;
    Abandon abandon_{false};

    // The thread's own.
    std::unique_ptr<Timeline> timeline_;
    std::unique_ptr<ShadowRun> shadow_;
    std::shared_ptr<const Model> accompanied_;  // the model that it has compiled for
    std::shared_ptr<const Model> shown_;        // the model of the last frame

    bool hasEnded_ = false;
    std::shared_ptr<const Inspection> inspection_;
    Clock::time_point lastStep_, lastFrame_, inspectionDue_;
    Clock::duration frameCost_{};
    bool frameIsStale_ = false;

    std::thread thread_;
};

}  // namespace warren
