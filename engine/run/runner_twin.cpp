// The part of Runner that keeps a twin beside the run. The twins take turns on one thread, so they are always shown at
// the same step, and neither slows the steps of the other.
#include <fmt/format.h>

#include <utility>

#include "backends/backend.h"
#include "run/runner.h"

namespace warren {

void Runner::perform(Twinning twinning) {
    if (!timeline_ || (twinning == Twinning::Fork) == (twin_ != nullptr)) return;
    frameIsStale_ = true;
    divergenceDue_ = inspectionDue_ = {};
    if (twinning == Twinning::Drop) {
        switches_.erase(twin_.get());
        twin_.reset();
        publish([](RunUpdate& update) {
            update.twin = {};
            update.hasTwin = false;
        });
        return;
    }
    if (twinning == Twinning::Fork)
        twin_ = std::make_unique<Timeline>(timeline_->capture(), timeline_->simulation().settings(), timelineOptions());
    // The window must have a frame and a history of the twin before it can make that its run.
    publishRecord(*twin_);
    FrameOptions frameOptions;
    publish([&](RunUpdate&) { frameOptions.colouredBy = frameOptions_.colouredBy; });
    auto frame = std::make_shared<const Frame>(twin_->simulation().frame(frameOptions));
    timeline_->simulation().watch(std::nullopt);
    std::swap(timeline_, twin_);
    shown_ = frame->model;
    inspection_.reset();
    publish([&](RunUpdate& update) {
        std::swap<RunProgress>(update, update.twin);
        update.frame = std::move(frame);
        update.swapped = !update.swapped;
        update.hasTwin = true;
        update.settled.reset();
    });
}

// If the twin cannot go on, the run goes back to it, and pauses.
void Runner::withTwin(const std::function<void()>& work) {
    if (!twin_) return;
    try {
        try {
            work();
        } catch (const DeviceError& error) {
            twin_->fallBackToCpu();
            publish([&](RunUpdate& update) {
                update.failures.push_back(fmt::format("{}. The other twin goes on on the CPU.", error.what()));
            });
        }
    } catch (const std::exception& error) {
        const std::int32_t reached = twin_->simulation().steps();
        if (reached < timeline_->simulation().steps()) timeline_->seek(reached);
        const bool isLost = twinIsAstray();
        if (isLost) perform(Twinning::Drop);
        throw RunError(
            fmt::format("the other twin cannot {}:\n{}", isLost ? "follow, and is closed" : "go on", error.what()));
    }
}

bool Runner::twinIsAstray() const { return twin_ && twin_->simulation().steps() != timeline_->simulation().steps(); }

void Runner::bringTwinAlong() {
    frameIsStale_ = true;
    withTwin([this] {
        const std::int32_t goal = timeline_->simulation().steps();
        if (goal != twin_->simulation().steps() + 1 && !twin_->seek(goal, abandon_)) return;
        while (twin_->simulation().steps() < goal && twin_->step(abandon_)) publishStep(*twin_);
    });
}

// Null if there is no twin at this step. While they play unmarked, comparing them gets at most a tenth of the time.
std::shared_ptr<Frame> Runner::twinFrame(Frame& own, const FrameOptions& frameOptions, bool playing) {
    if (!twin_ || twinIsAstray()) return nullptr;
    FrameOptions alike = frameOptions;
    if (twin_->simulation().model() != own.model) alike.clusters.reset(), alike.colouredByOrder.reset();
    alike.histograms = false;
    auto frame = std::make_shared<Frame>(twin_->simulation().frame(alike));
    const Clock::time_point started = Clock::now();
    if (playing && !frameOptions.marksDifferences && started < divergenceDue_) return frame;
    const Divergence found =
        divergenceOf({&timeline_->simulation(), &twin_->simulation()},
                     frameOptions.marksDifferences ? std::array{&own, frame.get()} : std::array<Frame*, 2>());
    divergenceDue_ = started + std::max<Clock::duration>(std::chrono::milliseconds(250), 10 * (Clock::now() - started));
    publish([&](RunUpdate& update) { update.divergence = found; });
    return frame;
}

}  // namespace warren
