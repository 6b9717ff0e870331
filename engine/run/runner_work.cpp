// What the Runner's thread does: commands, steps and frames.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "backends/backend.h"

#include "run/runner.h"

namespace warren {

using namespace std::chrono_literals;

std::unique_ptr<Backend> Runner::backendFor(const std::shared_ptr<const Model>& model, const Settings& settings) {
    {
        const std::scoped_lock guard(lock_);
        if (prepared_.backend && prepared_.model == model && !needsOwnBackend(prepared_.settings, settings))
            return std::exchange(prepared_, {}).backend;
        const BackendKind backend = backendInUse(settings);
        if (backend != BackendKind::Reference)
            news_.activity = model != shown_
                                 ? "Compiling " + model->title
                                 : fmt::format("Compiling for {}", backend == BackendKind::Cpu ? "the CPU" : "OpenCL");
    }
    return maker_(model, settings);
}

void Runner::perform(Start& start) {
    publish([](News& news) { news.activity = "Starting"; });
    Timeline::Options options;
    options.maker = [this](const auto& model, const Settings& settings) { return backendFor(model, settings); };
    if (start.from)
        timeline_ = std::make_unique<Timeline>(std::move(*start.from), start.settings, options);
    else if (timeline_)
        timeline_->restart(start.model, start.settings);
    else
        timeline_ = std::make_unique<Timeline>(start.model, start.settings, options);
    auto frame = std::make_shared<const Frame>(timeline_->simulation().frame());
    shown_ = start.model;
    frameIsStale_ = true;
    publish([&](News& news) {
        news.restarted = news.frame = frame;
        news.settled.reset();
        news.patches.clear();
        news.timings.clear();
        news.measures.clear();
    });
}

void Runner::perform(const Alter& alter) {
    if (!timeline_) return;
    Simulation& simulation = timeline_->simulation();
    if (alter.model != simulation.model())
        throw InputError("the model changed just before that edit, which was dropped");
    frameIsStale_ = true;
    inspectionDue_ = {};
    timeline_->apply(simulation.editsFor(alter.change), alter.ticket.get());
}

void Runner::perform(const Ticket& ticket) {
    frameIsStale_ = true;
    if (timeline_) timeline_->undo(*ticket, abandon_);
}

void Runner::perform(Seek seek) {
    if (!timeline_) return;
    frameIsStale_ = true;
    const Clock::time_point started = Clock::now();
    timeline_->seek(seek.step, abandon_, [&](std::int32_t step) {
        if (Clock::now() - std::max(started, lastFrame_) < std::max<Clock::duration>(400ms, 10 * frameCost_)) return;
        publishFrame();
        frameIsStale_ = true;
        publish([&](News& news) { news.activity = fmt::format("Replaying step {} of {}", step, seek.step); });
    });
}

void Runner::perform(std::promise<Capture>& wanted) {
    try {
        if (!timeline_) throw InputError("no model is running");
        wanted.set_value(timeline_->capture());
    } catch (...) {
        wanted.set_exception(std::current_exception());
    }
}

void Runner::perform(std::unique_ptr<Companion>& companion) {
    companion_ = std::move(companion);
    accompanied_.reset();
    frameIsStale_ = timeline_ != nullptr;
}

void Runner::withCompanion(const std::function<void(Companion&)>& work) {
    try {
        if (companion_) work(*companion_);
    } catch (const std::exception& error) {
        companion_.reset();
        publish([&](News& news) {
            news.lostCompanion = true;
            news.failures.push_back(
                fmt::format("abstraction is off, as the approximate run failed:\n{}", error.what()));
        });
    }
}

void Runner::keepCompanionUp() {
    withCompanion([this](Companion& companion) {
        Simulation& exact = timeline_->simulation();
        if (std::exchange(accompanied_, exact.model()) != exact.model())
            publish([](News& news) { news.activity = "Compiling for abstraction"; });
        companion.follow(exact);
    });
}

void Runner::step() {
    Simulation& simulation = timeline_->simulation();
    frameIsStale_ = true;
    keepCompanionUp();
    const Clock::time_point started = Clock::now();
    if (!timeline_->step(abandon_)) return;
    // A companion that abandons a step forgets what it has learned, so only a slow one is abandoned.
    const bool isSlow = Clock::now() - started > 300ms;
    const Abandon never(false);
    withCompanion([&](Companion& companion) {
        if (std::optional<Measures> measures = companion.stepAfter(simulation, isSlow ? abandon_ : never))
            publish([&](News& news) { news.measures.push_back(std::move(*measures)); });
    });
    const BackendKind backend = backendInUse(simulation.settings());
    News::Timing timing{simulation.steps(), simulation.report(),
                        backend == BackendKind::Reference
                            ? "reference"
                            : simulation.structure() + (backend == BackendKind::Cpu ? "" : " on OpenCL")};
    publish([&](News& news) { news.timings.push_back(std::move(timing)); });
}

void Runner::publishRecord() {
    const Record& record = timeline_->record();
    const std::optional<Timeline::Changes> changes = timeline_->takeChanges();
    if (!changes) return;
    News::Patch patch{changes->firstSample, changes->firstEntry, record.series.tail(changes->firstSample),
                      markersOf(std::span(record.log).subspan(changes->firstEntry))};
    publish([&](News& news) { news.patches.push_back(std::move(patch)); });
}

void Runner::publishFrame() {
    frameIsStale_ = false;
    FrameWishes wishes;
    bool playing = false;
    std::size_t budget = 0;
    publish([&](News& news) {
        wishes = wishes_;
        budget = budget_;
        playing = news.playing || stepsWanted_ > 0 || !commands_.empty() || !news.activity.empty();
    });
    timeline_->setBudget(budget);
    Simulation& simulation = timeline_->simulation();
    if (wishes.inspected && wishes.inspected->type >= simulation.model()->agents.size()) wishes.inspected.reset();
    simulation.watch(wishes.inspected);
    keepCompanionUp();
    if (companion_) companion_->watch(wishes.inspected);
    std::shared_ptr<const Inspection> inspected = wishes.inspected ? inspection(*wishes.inspected, playing) : nullptr;

    const Clock::time_point started = Clock::now();
    std::shared_ptr<Frame> frame;
    const auto makeFrame = [&] {
        frame = std::make_shared<Frame>(companion_ ? companion_->frame(wishes) : simulation.frame(wishes));
    };
    try {
        makeFrame();
    } catch (const InputError& error) {
        wishes.clusters.reset();
        makeFrame();
        publish([&](News& news) {
            wishes_.clusters.reset();
            news.failures.emplace_back(error.what());
        });
    }
    frame->inspection = std::move(inspected);
    lastFrame_ = Clock::now();
    frameCost_ = lastFrame_ - started;
    publish([&](News& news) {
        if (std::exchange(shown_, frame->model) != frame->model) news.settled.reset();
        news.frame = std::move(frame);
    });
}

// While the run plays, inspections get at most a tenth of its time.
std::shared_ptr<const Inspection> Runner::inspection(AgentKey agent, bool playing) {
    Simulation& simulation = timeline_->simulation();
    const bool known = inspection_ && inspection_->agent == agent && inspection_->model == simulation.model();
    if (known && playing && Clock::now() < inspectionDue_) return inspection_;
    if (!playing && !companion_ && simulation.report().watched != agent &&
        !simulation.model()->agents[agent.type].rules.empty())
        timeline_->repeatLastStep();

    const Clock::time_point started = Clock::now();
    const Snapshot snapshot = companion_ ? companion_->snapshot() : simulation.snapshot();
    Inspection found = inspect(snapshot, agent);
    inspectionDue_ = started + std::max<Clock::duration>(100ms, 10 * (Clock::now() - started));
    return inspection_ = std::make_shared<const Inspection>(std::move(found));
}

}  // namespace warren
