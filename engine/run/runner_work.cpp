// What the Runner's thread does: commands, steps and frames.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "backends/backend.h"

#include "run/edit_text.h"
#include "run/rule_orders.h"
#include "run/runner.h"

namespace warren {

using namespace std::chrono_literals;

namespace {

// Empty at most steps.
Measures orderSharesOf(Simulation& simulation) {
    constexpr std::int32_t stepsBetween = 5;
    constexpr double leastShare = 0.01;  // so that a type with very many orders does not make a series of each
    Measures shares{simulation.steps(), {}, {}};
    if (simulation.steps() % stepsBetween != 1) return shares;
    for (std::size_t type = 0; type < simulation.model()->agents.size(); ++type) {
        const AgentType& agent = simulation.model()->agents[type];
        if (!agent.firstRank) continue;
        for (const auto& [order, share] : censusOf(agent, simulation.columns(type, rankColumnsOf(agent))).orders) {
            if (share < leastShare) break;
            shares.names.push_back(agent.name + ": " + order);
            shares.values.push_back(share);
        }
    }
    return shares;
}

}  // namespace

std::unique_ptr<Backend> Runner::backendFor(const std::shared_ptr<const Model>& model, const Settings& settings) {
    if (warmed_) return std::move(warmed_);
    {
        const std::scoped_lock guard(lock_);
        if (prepared_.backend && prepared_.model == model && !needsOwnBackend(prepared_.settings, settings))
            return std::exchange(prepared_, {}).backend;
        const BackendKind backend = backendInUse(settings);
        if (backend != BackendKind::Reference)
            update_.activity =
                model != shown_ ? "Compiling " + model->title
                                : fmt::format("Compiling for {}", backend == BackendKind::Cpu ? "the CPU" : "OpenCL");
    }
    return maker_(model, settings);
}

Timeline::Options Runner::timelineOptions() {
    Timeline::Options options;
    options.maker = [this](const auto& model, const Settings& settings) { return backendFor(model, settings); };
    return options;
}

void Runner::perform(Start& start) {
    publish([](RunUpdate& update) { update.activity = "Starting"; });
    switches_.erase(timeline_.get());
    if (start.from)
        timeline_ = std::make_unique<Timeline>(std::move(*start.from), start.settings, timelineOptions());
    else if (timeline_)
        timeline_->restart(start.model, start.settings);
    else
        timeline_ = std::make_unique<Timeline>(start.model, start.settings, timelineOptions());
    shown_ = start.model;
    hasEnded_ = false;
    frameIsStale_ = true;
    if (!start.keepsTwin) perform(Twinning::Drop);
    publishStart(*timeline_);
    withTwin([&] {
        Settings settings = twin_->simulation().settings();
        settings.seed = start.settings.seed;
        twin_->restart(std::shared_ptr(twin_->simulation().model()), settings);
        publishStart(*twin_);
    });
}

void Runner::publishStart(Timeline& timeline) {
    const auto frame = std::make_shared<const Frame>(timeline.simulation().frame());
    publish([&](RunUpdate& update) {
        progressOf(timeline) = {frame, {}, {}, frame, {}};
        update.settled.reset();
        update.measures.clear();
    });
}

void Runner::perform(const Alter& alter) {
    if (!timeline_) return;
    Simulation& simulation = timeline_->simulation();
    if (alter.model != simulation.model())
        throw InputError("the model changed just before that edit, which was dropped");
    frameIsStale_ = true;
    inspectionDue_ = {};
    const Edits* const edits = std::get_if<Edits>(&alter.change);
    if (edits != nullptr && std::ranges::none_of(*edits, changesResult))
        changeMethod(*timeline_, *edits, {alter.ticket});
    else
        timeline_->change(alter.change, alter.ticket.get());
}

void Runner::perform(const Ticket& ticket) {
    frameIsStale_ = true;
    if (timeline_ && !undoMethod(ticket)) timeline_->undo(*ticket, abandon_);
}

void Runner::perform(Seek seek) {
    if (!timeline_) return;
    frameIsStale_ = true;
    const Clock::time_point started = Clock::now();
    timeline_->seek(seek.step, abandon_, [&](std::int32_t step) {
        if (Clock::now() - std::max(started, lastFrame_) < std::max<Clock::duration>(400ms, 10 * frameCost_)) return;
        publishFrame();
        frameIsStale_ = true;
        publish([&](RunUpdate& update) { update.activity = fmt::format("Replaying step {} of {}", step, seek.step); });
    });
}

void Runner::perform(WantedCapture& wanted) {
    try {
        Timeline* const timeline = (wanted.ofTwin ? twin_ : timeline_).get();
        if (timeline == nullptr) throw InputError("no model is running");
        wanted.promise.set_value(timeline->capture());
    } catch (...) {
        wanted.promise.set_exception(std::current_exception());
    }
}

void Runner::perform(std::unique_ptr<ShadowRun>& shadow) {
    shadow_ = std::move(shadow);
    accompanied_.reset();
    frameIsStale_ = timeline_ != nullptr;
}

void Runner::withShadow(const std::function<void(ShadowRun&)>& work) {
    try {
        if (shadow_) work(*shadow_);
    } catch (const std::exception& error) {
        shadow_.reset();
        publish([&](RunUpdate& update) {
            update.lostShadow = true;
            update.failures.push_back(
                fmt::format("abstraction is off, as the approximate run failed:\n{}", error.what()));
        });
    }
}

void Runner::keepShadowUp() {
    withShadow([this](ShadowRun& shadow) {
        Simulation& exact = timeline_->simulation();
        if (std::exchange(accompanied_, exact.model()) != exact.model())
            publish([](RunUpdate& update) { update.activity = "Compiling for abstraction"; });
        shadow.follow(exact);
    });
}

void Runner::step() {
    Simulation& simulation = timeline_->simulation();
    frameIsStale_ = true;
    keepShadowUp();
    const Clock::time_point started = Clock::now();
    if (!timeline_->step(abandon_)) return;
    // A shadow run that abandons a step forgets what it has learned, so only a slow one is abandoned.
    const bool isSlow = Clock::now() - started > 300ms;
    const Abandon never(false);
    withShadow([&](ShadowRun& shadow) {
        if (std::optional<Measures> measures = shadow.stepAfter(simulation, isSlow ? abandon_ : never))
            publish([&](RunUpdate& update) { update.measures.push_back(std::move(*measures)); });
    });
    publishStep(*timeline_);
    if (twin_) bringTwinAlong();
    watchEnd();
}

// It pauses only when the condition comes to hold, so that Play can go on past it.
void Runner::watchEnd() {
    Simulation& simulation = timeline_->simulation();
    const bool ended = simulation.hasEnded() || (twin_ && twin_->simulation().hasEnded());
    if (std::exchange(hasEnded_, ended) || !hasEnded_) return;
    publish([&](RunUpdate& update) {
        update.playing = false;
        update.endedAt = simulation.steps();
    });
}

void Runner::publishStep(Timeline& timeline) {
    Simulation& simulation = timeline.simulation();
    const StepReport& report = simulation.report();
    const BackendKind backend = backendInUse(simulation.settings());
    RunUpdate::Timing timing{
        simulation.steps(), report,
        backend == BackendKind::Reference ? "reference"
                                          : simulation.structure() + (backend == BackendKind::Cpu ? "" : " on OpenCL"),
        choicesOfMethod(simulation.settings()), std::reduce(report.acted.begin(), report.acted.end())};
    Measures shares = orderSharesOf(simulation);
    publish([&](RunUpdate&) {
        timing.isDisturbed = busy_ > 0 || report.mayHaveCompiled || report.wasUnoptimised;
        progressOf(timeline).timings.push_back(std::move(timing));
        if (!shares.names.empty()) progressOf(timeline).orderShares.push_back(std::move(shares));
    });
}

void Runner::publishRecord(Timeline& timeline) {
    const Record& record = timeline.record();
    const std::optional<Timeline::Changes> changes = timeline.takeChanges();
    if (!changes) return;
    RunUpdate::Patch patch{changes->firstSample, changes->firstEntry, record.series.tail(changes->firstSample),
                           markersOf(std::span(record.log).subspan(changes->firstEntry))};
    publish([&](RunUpdate&) { progressOf(timeline).patches.push_back(std::move(patch)); });
}

void Runner::publishFrame() {
    frameIsStale_ = false;
    FrameOptions frameOptions;
    bool playing = false;
    std::size_t budget = 0;
    publish([&](RunUpdate& update) {
        frameOptions = frameOptions_;
        budget = budget_;
        playing = update.playing || stepsWanted_ > 0 || !commands_.empty() || !update.activity.empty();
    });
    for (Timeline* timeline : {timeline_.get(), twin_.get()}) {
        if (timeline == nullptr) continue;
        timeline->setBudget(twin_ ? budget / 2 : budget);
        timeline->simulation().noteRules(frameOptions.showsRules());
        if (frameOptions.showsRules() && !playing && !shadow_ && !timeline->simulation().report().firedByAgent)
            timeline->repeatLastStep();
    }
    Simulation& simulation = timeline_->simulation();
    if (frameOptions.inspected && frameOptions.inspected->type >= simulation.model()->agents.size())
        frameOptions.inspected.reset();
    simulation.watch(frameOptions.inspected);
    keepShadowUp();
    if (shadow_) shadow_->watch(frameOptions.inspected);
    std::shared_ptr<const Inspection> inspected =
        frameOptions.inspected ? inspection(*frameOptions.inspected, playing) : nullptr;

    const Clock::time_point started = Clock::now();
    std::shared_ptr<Frame> frame;
    const auto makeFrame = [&] {
        frame = std::make_shared<Frame>(shadow_ ? shadow_->frame(frameOptions) : simulation.frame(frameOptions));
    };
    try {
        makeFrame();
    } catch (const InputError& error) {
        frameOptions.clusters.reset();
        makeFrame();
        publish([&](RunUpdate& update) {
            frameOptions_.clusters.reset();
            update.failures.emplace_back(error.what());
        });
    }
    frame->inspection = std::move(inspected);
    const std::shared_ptr<Frame> beside = twinFrame(*frame, frameOptions, playing);
    lastFrame_ = Clock::now();
    frameCost_ = lastFrame_ - started;
    publish([&](RunUpdate& update) {
        if (std::exchange(shown_, frame->model) != frame->model) update.settled.reset();
        update.frame = std::move(frame);
        if (beside) update.twin.frame = beside;
    });
}

// While the run plays, inspections get at most a tenth of its time.
std::shared_ptr<const Inspection> Runner::inspection(AgentKey agent, bool playing) {
    Simulation& simulation = timeline_->simulation();
    const bool known = inspection_ && inspection_->agent == agent && inspection_->model == simulation.model();
    if (known && playing && Clock::now() < inspectionDue_) return inspection_;
    if (!playing && !shadow_ && simulation.report().watched != agent &&
        !simulation.model()->agents[agent.type].rules.empty())
        timeline_->repeatLastStep();

    const Clock::time_point started = Clock::now();
    const Snapshot snapshot = shadow_ ? shadow_->snapshot() : simulation.snapshot();
    Inspection found = inspect(snapshot, agent);
    inspectionDue_ = started + std::max<Clock::duration>(100ms, 10 * (Clock::now() - started));
    return inspection_ = std::make_shared<const Inspection>(std::move(found));
}

}  // namespace warren
