#include "run/timeline.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "core/text.h"
#include "run/edit_text.h"

namespace warren {
namespace {

using Clock = std::chrono::steady_clock;

// Keyframes may cost this share of the time spent stepping.
constexpr double keyframeShare = 0.03;

// Without a budget, a keyframe serves only to outlive a device.
constexpr std::chrono::duration<double> refugeSpacing{5};

// Unique in the process, so that a Reversal never fits a timeline that it was not made by.
std::uint64_t newSerial() {
    static std::atomic<std::uint64_t> last = 0;
    return ++last;
}

}  // namespace

std::pair<std::shared_ptr<const Model>, Settings> Record::at(std::int32_t step) const {
    std::pair then(model, settings);
    for (const LogEntry& entry : log) {
        if (entry.step > step) break;
        for (const Edit& edit : entry.edits) {
            if (const auto* swap = std::get_if<SetModel>(&edit)) then.first = swap->model;
            if (changesResult(edit)) then.second = edited(std::move(then.second), {&edit, 1});
        }
    }
    return then;
}

Timeline::Timeline(const std::shared_ptr<const Model>& model, const Settings& settings, Options options)
    : options_(std::move(options)), simulation_(model, settings, options_.maker) {
    begin();
}

Timeline::Timeline(Capture capture, const Settings& method, Options options)
    : options_(std::move(options)),
      simulation_(*capture.now.snapshot, method, options_.maker),
      record_(std::move(capture.record)),
      keyframes_(std::move(capture.keyframes)),
      applied_(capture.now.applied),
      run_(newSerial()),
      revision_(run_),
      keyframeDue_(options_.spacing) {
    if (record_.doubt && !keyframes_.origin()) keyframes_.setOrigin(capture.now);
    keyframes_.add(std::move(capture.now));
    setBudget(options_.budget);
}

void Timeline::restart(const std::shared_ptr<const Model>& model, const Settings& settings) {
    simulation_.restart(model, settings);
    begin();
}

void Timeline::begin() {
    record_ = {simulation_.model(), simulation_.settings()};
    record_.isInexact = !simulation_.inexactness().empty();
    keyframes_ = {};
    applied_ = 0;
    changes_ = Changes();
    run_ = revision_ = newSerial();
    keyframeDue_ = stepping_ + options_.spacing;
    sample();
}

void Timeline::sample() {
    if (!options_.keepsSeries) return;
    const auto step = static_cast<std::size_t>(simulation_.steps());
    record_.series.set(step, namesOf(simulation_.model()->plots), simulation_.plots());
    noteChange(step, record_.log.size());
}

void Timeline::noteChange(std::size_t firstSample, std::size_t firstEntry) {
    const Changes known = changes_.value_or(Changes{firstSample, firstEntry});
    changes_ = {std::min(known.firstSample, firstSample), std::min(known.firstEntry, firstEntry)};
}

std::optional<Timeline::Changes> Timeline::takeChanges() { return std::exchange(changes_, std::nullopt); }

void Timeline::remember(Reversal& reversal) const {
    reversal.revisionBefore = revision_;
    reversal.step = simulation_.steps();
    reversal.end = record_.end;
    reversal.doubtEnd = record_.doubt ? record_.doubt->end : 0;
    reversal.applied = applied_;
    reversal.log.assign(record_.log.begin() + static_cast<std::ptrdiff_t>(applied_), record_.log.end());
    if (options_.keepsSeries) reversal.series = record_.series.tail(static_cast<std::size_t>(reversal.step));
}

void Timeline::change(const Change& change, Reversal* reversal) { apply(simulation_.editsFor(change), reversal); }

void Timeline::apply(const Edits& edits, Reversal* reversal) {
    if (edits.empty()) return;
    const std::shared_ptr<const Model> model = simulation_.model();
    const bool wasOnDevice = isOnDevice();
    const Edits back = simulation_.apply(edits);
    const bool matters = std::ranges::any_of(edits, changesResult);
    if (reversal != nullptr) {
        if (reversal->run == 0 && matters)
            remember(*reversal);
        else if (reversal->revisionAfter != revision_)
            reversal->revisionBefore = 0;
        reversal->back.insert(reversal->back.begin(), back.begin(), back.end());
        reversal->model = simulation_.model();
        reversal->run = run_;
    }
    if (matters) revision_ = newSerial();
    if (reversal != nullptr) reversal->revisionAfter = revision_;
    if (matters || simulation_.steps() == record_.end) note(edits, *model);
    if (std::ranges::any_of(edits, changesState)) sample();
    if (isOnDevice() && !wasOnDevice) keepKeyframe();
}

// Makes this the end of the run.
void Timeline::note(const Edits& edits, const Model& model) {
    record_.end = simulation_.steps();
    if (record_.doubt) record_.doubt->end = std::min(record_.doubt->end, record_.end);
    record_.log.resize(applied_);
    keyframes_.truncate(record_.end, applied_);
    if (const auto samples = static_cast<std::size_t>(record_.end) + 1; record_.series.samples > samples)
        record_.series.splice(samples, record_.series.tail(record_.series.samples));
    noteChange(record_.series.samples, applied_++);
    record_.log.push_back({record_.end, edits, describe(model, edits)});
}

void Timeline::undo(Reversal& reversal, const Abandon& abandon) {
    Reversal undone = std::exchange(reversal, {});
    if (undone.revisionBefore == 0 || undone.revisionAfter != revision_) {
        if (undone.back.empty()) return;
        if (undone.model != simulation_.model())
            throw InputError("that edit was made to another version of the model, so it cannot be undone");
        if (undone.run != run_) std::erase_if(undone.back, changesAgentsOrCells);
        apply(undone.back);
        return;
    }
    keyframes_.truncate(undone.step, undone.applied);
    Settings method = simulation_.settings();
    for (const Edit& edit : undone.back)
        if (!changesResult(edit)) method = edited(method, {&edit, 1});
    goBackTo(undone.step, method);

    record_.log.resize(undone.applied);
    std::ranges::move(undone.log, std::back_inserter(record_.log));
    if (options_.keepsSeries) record_.series.splice(static_cast<std::size_t>(undone.step), undone.series);
    record_.end = undone.end;
    if (record_.doubt) record_.doubt->end = undone.doubtEnd;
    revision_ = undone.revisionBefore;
    noteChange(static_cast<std::size_t>(undone.step), undone.applied);
    replayTo(undone.step, abandon);
}

void Timeline::catchUp() {
    for (; applied_ < record_.log.size() && record_.log[applied_].step <= simulation_.steps(); ++applied_) {
        Edits edits;
        std::ranges::copy_if(record_.log[applied_].edits, std::back_inserter(edits), changesResult);
        if (edits.empty()) continue;
        const Settings& now = simulation_.settings();
        const auto* const swap = std::get_if<SetModel>(edits.data());
        const Model& model = swap != nullptr ? *swap->model : *simulation_.model();
        if (computedAs(now, model, edited(now, edits)).structure != now.structure)
            simulation_.apply(Edits{SetStructure{"auto"}});
        simulation_.apply(edits);
    }
}

bool Timeline::step(const Abandon& abandon) {
    if (record_.doubt && simulation_.steps() < record_.doubt->end && !settleDoubt(abandon, {})) return false;
    catchUp();
    const Clock::time_point started = Clock::now();
    if (!simulation_.step(abandon)) return false;
    stepping_ += Clock::now() - started;
    if (simulation_.steps() > record_.end) {
        sample();
        record_.end = simulation_.steps();
        record_.isInexact = record_.isInexact || !simulation_.inexactness().empty();
        revision_ = newSerial();
    }
    catchUp();
    if (stepping_ >= keyframeDue_ && (options_.budget > 0 || isOnDevice())) keepKeyframe();
    return true;
}

void Timeline::keepKeyframe() {
    const Clock::time_point started = Clock::now();
    keyframes_.add({std::make_shared<const Snapshot>(simulation_.snapshot()), applied_});
    setBudget(options_.budget);
    const Seconds cost = options_.spacing.count() > 0 ? Clock::now() - started : Seconds();
    keyframeDue_ = stepping_ + std::max(options_.budget > 0 ? options_.spacing : refugeSpacing, cost / keyframeShare);
}

void Timeline::setBudget(std::size_t bytes) {
    options_.budget = bytes;
    keyframes_.thin(bytes, simulation_.steps(), isOnDevice());
}

// To the latest keyframe that is not past the step, or else to the start.
void Timeline::goBackTo(std::int32_t step, const Settings& method) {
    const Keyframe* const keyframe = keyframes_.latest(step);
    if (keyframe != nullptr)
        simulation_.restore(*keyframe->snapshot, method);
    else
        simulation_.restart(record_.model, computedAs(method, *record_.model, record_.settings));
    applied_ = keyframe != nullptr ? keyframe->applied : 0;
    keyframeDue_ = stepping_ + options_.spacing;
}

bool Timeline::replayTo(std::int32_t goal, const Abandon& abandon, const OnStep& progress) {
    catchUp();
    while (simulation_.steps() < goal) {
        if (progress) progress(simulation_.steps());
        if (abandon || !step(abandon)) return false;
    }
    return true;
}

bool Timeline::seek(std::int32_t goal, const Abandon& abandon, const OnStep& progress) {
    goal = std::clamp(goal, 0, record_.end);
    if (record_.doubt && keyframes_.latest(goal) == nullptr && !settleDoubt(abandon, progress)) return false;
    const Keyframe* const keyframe = keyframes_.latest(goal);
    if (goal < simulation_.steps() || (keyframe != nullptr && keyframe->snapshot->steps > simulation_.steps()))
        goBackTo(goal, Settings(simulation_.settings()));
    return replayTo(goal, abandon, progress);
}

void Timeline::repeatLastStep() {
    const std::int32_t now = simulation_.steps();
    if (simulation_.report().acted.empty()) return;
    const Keyframe* const keyframe = keyframes_.latest(now - 1);
    if (record_.doubt && keyframe == nullptr) return;
    if ((now - (keyframe != nullptr ? keyframe->snapshot->steps : 0)) * simulation_.report().total() > 1500) return;
    goBackTo(now - 1, Settings(simulation_.settings()));
    replayTo(now, Abandon(false));
}

void Timeline::fallBackToCpu() {
    const std::int32_t goal = std::min(simulation_.steps(), record_.end);
    const Edits edit{SetBackend{BackendKind::Cpu}};
    if (isOnDevice())
        goBackTo(goal, edited(simulation_.settings(), edit));
    else
        simulation_.apply(edit);
    replayTo(goal, Abandon(false));
    if (goal == record_.end) note(edit, *simulation_.model());
}

Capture Timeline::capture() {
    catchUp();
    return {record_, {std::make_shared<const Snapshot>(simulation_.snapshot()), applied_}, keyframes_};
}

}  // namespace warren
