#include "desktop/charts/seed_runs.h"

#include <algorithm>

#include "core/system.h"
#include "core/text.h"

namespace warren {

using namespace std::chrono_literals;

// What the threads and the window share.
struct SeedRuns::Batch {
    void perform(const std::vector<std::shared_future<Capture>>& captures, const Settings& method, std::int32_t last,
                 int seeds) {
        yieldToOtherThreads();
        // One core is left to the window and its run.
        Replication replication{{}, static_cast<std::uint64_t>(seeds), std::max(1, coreCount() - 1)};
        try {
            for (const std::shared_future<Capture>& capture : captures) {
                replication.scenarios.push_back(Scenario::of(capture.get().record, method));
                replication.scenarios.back().last = last;
            }
            if (std::ranges::any_of(replication.scenarios, &Scenario::namesAgents)) remark = namedAgentsWarning;
            replication.perform(abandon, [&](Replicate replicate) {
                bands.add(std::move(replicate));
                if (std::chrono::steady_clock::now() >= due) publish(captures.size(), false);
            });
        } catch (const std::exception& error) {
            remark = error.what();
        }
        publish(captures.size(), true);
    }

    // Working out the bands gets at most a fifth of the time.
    void publish(std::size_t twins, bool isLast) {
        const auto started = std::chrono::steady_clock::now();
        Tally made{std::make_shared<const BandTable>(bands, twins), bands.seeds() - bands.failed(), bands.warnings()};
        if (!remark.empty()) made.warnings.push_back(remark);
        due = started + 5 * (std::chrono::steady_clock::now() - started);
        const std::scoped_lock held(lock);
        tally = std::move(made);
        isOver = isLast;
    }

    Abandon abandon{false};
    Bands bands;
    std::string remark;
    std::chrono::steady_clock::time_point due;
    std::mutex lock;  // of these two
    std::optional<Tally> tally;
    bool isOver = false;
};

SeedRuns::SeedRuns(Session& session) : session_(session) {
    connect(&ticks_, &QTimer::timeout, this, &SeedRuns::collect);
    for (const auto signal : {&Session::restarted, &Session::twinsChanged})
        connect(&session, signal, this, &SeedRuns::clear);
    connect(&session, &Session::historyGrew, this, [this] {
        if (wanted_ > 0 && edits() != edits_) clear();
    });
}

SeedRuns::~SeedRuns() {
    if (batch_) batch_->abandon = true;
}

// Those that the seeds repeat.
std::vector<std::vector<Marker>> SeedRuns::edits() const {
    std::vector<std::vector<Marker>> bySide(session_.hasTwin() ? 2 : 1);
    for (std::size_t side = 0; side < bySide.size(); ++side)
        std::ranges::copy_if(
            session_.onSide(side).plots.markers, std::back_inserter(bySide[side]),
            [this](const Marker& marker) { return marker.kind != Marker::Kind::Method && marker.step < last_; });
    return bySide;
}

void SeedRuns::start(int seeds) {
    if (!session_.isEditable()) return;
    if (session_.lastStep() == 0) {
        Q_EMIT session_.failed(tr("the seeds repeat the run as far as it has got, so let it make some steps first"));
        return;
    }
    clear();
    wanted_ = seeds;
    last_ = session_.lastStep();
    edits_ = edits();
    std::vector<std::shared_future<Capture>> captures;
    captures.reserve(edits_.size());
    for (std::size_t side = 0; side < edits_.size(); ++side)
        captures.push_back(session_.capture(false, side != session_.side()).share());
    std::erase_if(threads_,
                  [](const std::future<void>& thread) { return thread.wait_for(0s) == std::future_status::ready; });
    batch_ = std::make_shared<Batch>();
    threads_.push_back(
        std::async(std::launch::async, &Batch::perform, batch_, captures, session_.settings(), last_, seeds));
    running_ = true;
    ticks_.start(200);
    Q_EMIT changed();
}

void SeedRuns::cancel() {
    if (!std::exchange(running_, false)) return;
    batch_->abandon = true;
    Q_EMIT changed();
}

void SeedRuns::clear() {
    if (std::exchange(wanted_, 0) == 0) return;
    batch_->abandon = true;
    batch_.reset();
    ticks_.stop();
    running_ = false;
    shown_ = {};
    Q_EMIT changed();
}

void SeedRuns::collect() {
    std::unique_lock held(batch_->lock);
    std::optional<Tally> tally = std::exchange(batch_->tally, std::nullopt);
    const bool isOver = batch_->isOver;
    held.unlock();
    if (!tally) return;
    shown_ = std::move(*tally);
    if (isOver) {
        running_ = false;
        ticks_.stop();
        if (!shown_.warnings.empty()) Q_EMIT session_.noted(QString::fromStdString(join(shown_.warnings, ".\n") + '.'));
    }
    Q_EMIT changed();
}

const BandTable::Plot* SeedRuns::plot(const std::string& name) const {
    const std::optional<std::size_t> number = shown_.table ? findNamed(shown_.table->plots, name) : std::nullopt;
    return number ? &shown_.table->plots[*number] : nullptr;
}

QStringList SeedRuns::sentences() const {
    if (wanted_ == 0) return {};
    QStringList all{std::cmp_less(done(), wanted_)
                        ? tr("%1 of %2 seeds, at step %3").arg(done()).arg(wanted_).arg(last_)
                        : tr("%1 seeds, at step %2").arg(done()).arg(last_)};
    if (done() == 0) return {running_ ? tr("Making the first of %1 seeds…").arg(wanted_) : tr("No seed was finished.")};
    all << QString::fromStdString(shown_.table->heading()).replace(" - ", " − ");
    for (const std::string& sentence : shown_.table->sentences()) all << QString::fromStdString(sentence);
    return all;
}

}  // namespace warren
