// The Runner's queue and its loop. runner_work.cpp holds what the commands do.
#include "run/runner.h"

#include <algorithm>
#include <new>
#include <utility>

#include "backends/backend.h"
#include "core/system.h"

namespace warren {

using namespace std::chrono_literals;

Runner::Runner(BackendMaker maker)
    : maker_(maker ? std::move(maker) : makeBackendQuickly), thread_([this] { loop(); }) {}

Runner::~Runner() {
    {
        const std::scoped_lock guard(lock_);
        closing_ = true;
        abandon_ = true;
    }
    wake_.notify_one();
    thread_.join();
    background_.clear();
}

// The caller holds the lock.
void Runner::post(Command command, bool urgent) {
    commands_.push_back(std::move(command));
    if (urgent) abandon_ = true;
    update_.settled.reset();
    update_.idle = false;
    wake_.notify_one();
}

void Runner::start(std::shared_ptr<const Model> model, Settings settings) {
    const std::scoped_lock guard(lock_);
    post(Start{std::move(model), std::move(settings)}, true);
}

void Runner::resume(Capture capture, Settings method) {
    const std::scoped_lock guard(lock_);
    post(Start{capture.now.snapshot->model, std::move(method), std::move(capture)}, true);
}

void Runner::restart(std::shared_ptr<const Model> model, Settings settings) {
    const std::scoped_lock guard(lock_);
    post(Start{std::move(model), std::move(settings), std::nullopt, true}, true);
}

void Runner::fork() {
    const std::scoped_lock guard(lock_);
    post(Twinning::Fork, false);
}

void Runner::swapTwins() {
    const std::scoped_lock guard(lock_);
    post(Twinning::Swap, false);
}

void Runner::dropTwin() {
    const std::scoped_lock guard(lock_);
    post(Twinning::Drop, false);
}

void Runner::change(std::shared_ptr<const Model> model, Change change, Ticket ticket) {
    const std::scoped_lock guard(lock_);
    const Edits* const more = std::get_if<Edits>(&change);
    const bool urgent = more != nullptr && !std::ranges::all_of(*more, changesResult);
    // A drag can outrun a slow step. Its edits all apply before the same step, so they go as one.
    Alter* const last = commands_.empty() ? nullptr : std::get_if<Alter>(&commands_.back());
    Edits* const waiting = last != nullptr && ticket && last->ticket == ticket && last->model == model
                               ? std::get_if<Edits>(&last->change)
                               : nullptr;
    if (waiting != nullptr && more != nullptr && !urgent)
        waiting->insert(waiting->end(), more->begin(), more->end());
    else
        post(Alter{std::move(model), std::move(change), std::move(ticket)}, urgent);
}

void Runner::undo(Ticket ticket) {
    const std::scoped_lock guard(lock_);
    post(std::move(ticket), update_.playing);
}

void Runner::setShadow(std::unique_ptr<ShadowRun> shadow) {
    const std::scoped_lock guard(lock_);
    update_.lostShadow = false;
    if (shadow) update_.measures.clear();
    post(std::move(shadow), false);
}

void Runner::seek(std::int32_t step) {
    const std::scoped_lock guard(lock_);
    update_.playing = false;
    stepsWanted_ = 0;
    if (!commands_.empty() && std::holds_alternative<Seek>(commands_.back())) commands_.pop_back();
    post(Seek{step}, true);
}

std::future<Capture> Runner::capture(bool atOnce, bool ofTwin) {
    WantedCapture wanted{{}, ofTwin};
    std::future<Capture> result = wanted.promise.get_future();
    const std::scoped_lock guard(lock_);
    post(std::move(wanted), atOnce && (update_.playing || stepsWanted_ > 0));
    return result;
}

void Runner::inBackground(std::function<void()> work) {
    const std::scoped_lock guard(lock_);
    std::erase_if(background_, [](const auto& task) { return task.wait_for(0s) == std::future_status::ready; });
    ++busy_;
    background_.push_back(std::async(std::launch::async, [this, work = std::move(work)] {
        std::string failure;
        try {
            work();
        } catch (const std::exception& error) {
            failure = error.what();
        }
        const std::scoped_lock done(lock_);
        if (!failure.empty()) update_.failures.push_back(failure);
        --busy_;
        redraw_ = true;
        update_.idle = false;
        wake_.notify_one();
    }));
}

void Runner::prepare(const std::shared_ptr<const Model>& model, const Settings& settings) {
    publish([&](RunUpdate& update) {
        prepared_ = {model, settings, nullptr};
        update.prepared.reset();
    });
    if (!model) return;
    inBackground([this, model, settings] {
        std::unique_ptr<Backend> backend;
        const auto finish = [&](RunUpdate& update) {
            if (prepared_.model != model) return;
            if (backend) update.prepared = model;
            prepared_ = {backend ? model : nullptr, settings, std::move(backend)};
        };
        try {
            backend = maker_(model, settings);
        } catch (...) {
            publish(finish);
            throw;
        }
        publish(finish);
    });
}

void Runner::setPlaying(bool playing) {
    const std::scoped_lock guard(lock_);
    update_.playing = playing;
    update_.idle = false;
    stepsWanted_ = 0;
    if (!playing) abandon_ = redraw_ = true;
    wake_.notify_one();
}

void Runner::stepOnce() {
    const std::scoped_lock guard(lock_);
    update_.playing = update_.idle = false;
    ++stepsWanted_;
    wake_.notify_one();
}

void Runner::setSpeed(double stepsPerSecond) {
    const std::scoped_lock guard(lock_);
    speed_ = stepsPerSecond;
    wake_.notify_one();
}

void Runner::setBudget(std::size_t bytes) {
    const std::scoped_lock guard(lock_);
    budget_ = bytes;
    redraw_ = true;
    wake_.notify_one();
}

void Runner::setFrameOptions(const FrameOptions& frameOptions) {
    const std::scoped_lock guard(lock_);
    frameOptions_ = frameOptions;
    redraw_ = true;
    update_.idle = false;
    wake_.notify_one();
}

RunUpdate Runner::poll() {
    const std::scoped_lock guard(lock_);
    RunUpdate lasting;
    lasting.activity = update_.activity;
    lasting.playing = update_.playing;
    lasting.idle = update_.idle;
    lasting.hasTwin = update_.hasTwin;
    RunUpdate update = std::exchange(update_, std::move(lasting));
    update.idle = update.idle && busy_ == 0;
    update.preparing = prepared_.model && !prepared_.backend;
    if (update.activity.empty() && update.preparing) update.activity = "Compiling " + prepared_.model->title;
    if (update.activity.empty()) update.activity = switching_;
    return update;
}

void Runner::publish(const std::function<void(RunUpdate&)>& change) {
    const std::scoped_lock guard(lock_);
    change(update_);
}

void Runner::loop() {
    yieldToOtherThreads();
    std::unique_lock guard(lock_);
    const auto unlocked = [&](const std::function<void()>& work) {
        guard.unlock();
        const bool succeeded = guarded(work);
        // The window reads settings and series by the model of its frame, so that must not fall behind.
        if (timeline_ && timeline_->simulation().model() != shown_) guarded([this] { publishFrame(); });
        for (Timeline* timeline : {timeline_.get(), twin_.get()})
            if (timeline != nullptr) publishRecord(*timeline);
        guard.lock();
        update_.activity.clear();
        if (switches_.empty()) switching_.clear();
        if (commands_.empty() && timeline_ && timeline_->simulation().model() == shown_)
            update_.settled = wantedSettings(*timeline_);
        return succeeded;
    };
    while (!closing_) {
        abandon_ = false;
        if (std::exchange(redraw_, false) && timeline_) frameIsStale_ = true;
        const auto period =
            std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(speed_ > 0 ? 1 / speed_ : 0));
        const Clock::time_point now = Clock::now();
        const bool single = stepsWanted_ > 0;
        const bool stepDue = timeline_ && (single || (update_.playing && now >= lastStep_ + period));
        // While steps or commands follow each other at once, a frame is made only when the last has been taken or has
        // grown old, and frames get at most a third of the time.
        const bool frameIsOld =
            now - lastFrame_ > std::max<Clock::duration>(update_.frame ? 100ms : 10ms, 2 * frameCost_);

        if (twinIsAstray() && commands_.empty()) {
            unlocked([this] { bringTwinAlong(); });
        } else if (frameIsStale_ && (frameIsOld || (!stepDue && commands_.empty()))) {
            unlocked([this] { publishFrame(); });
        } else if (!commands_.empty()) {
            Command command = std::move(commands_.front());
            commands_.pop_front();
            unlocked([&] { std::visit([this](auto& which) { perform(which); }, command); });
        } else if (Timeline* const ready = readyToSwitch()) {
            unlocked([&] { finishSwitch(*ready); });
        } else if (stepDue) {
            lastStep_ = std::max(lastStep_ + period, now - period);
            const std::int32_t before = timeline_->simulation().steps();
            if (!unlocked([this] { step(); })) {
                update_.playing = false;
                stepsWanted_ = 0;
            }
            if (single && stepsWanted_ > 0 && timeline_->simulation().steps() > before) --stepsWanted_;
        } else if (timeline_ && update_.playing) {
            wake_.wait_until(guard, lastStep_ + period);
        } else {
            stepsWanted_ = 0;
            update_.playing = false;
            update_.idle = true;
            wake_.wait(guard);
        }
    }
    guard.unlock();
    shadow_.reset();
    twin_.reset();
    timeline_.reset();
}

// Turns an exception into an update. Returns whether the run can go on stepping.
bool Runner::guarded(const std::function<void()>& work) {
    std::string message;
    bool recovered = false;
    try {
        try {
            work();
            return true;
        } catch (const DeviceError& error) {
            message = error.what();
            if (timeline_ && timeline_->simulation().settings().backend == BackendKind::OpenCl) {
                publish([](RunUpdate& update) { update.activity = "Moving to the CPU"; });
                timeline_->fallBackToCpu();
                message += ". The run goes on on the CPU.";
                frameIsStale_ = recovered = true;
            }
        }
    } catch (const std::bad_alloc&) {
        message = "there is not enough memory for this run";
    } catch (const std::exception& error) {
        message += (message.empty() ? "" : "\n") + std::string(error.what());
    }
    publish([&](RunUpdate& update) { update.failures.push_back(message); });
    return recovered;
}

}  // namespace warren
