#include "study/abstraction/approximate_run.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/errors.h"
#include "language/ir/storage.h"
#include "study/abstraction/situations.h"

namespace warren {
namespace {

void addMeasure(Measures& measures, std::string name, double value) {
    measures.names.push_back(std::move(name));
    measures.values.push_back(value);
}

std::size_t activeAgentsOf(const Simulation& run) {
    std::size_t total = 0;
    for (std::size_t type = 0; const std::size_t count : run.counts())
        total += isActive(run.model()->agents[type++]) ? count : 0;
    return total;
}

std::size_t levelsOf(const std::vector<Approximation::Node>& nodes) {
    std::size_t levels = 0;
    for (const Approximation::Node& node : nodes)
        if (node.confidence) levels = std::max(levels, 1 + levelsOf(node.parts));
    return levels;
}

// Gives the agents the fields that a variant has added, with their defaults.
void widen(Snapshot& snapshot, const std::shared_ptr<const Model>& variant) {
    for (std::size_t type = 0; type < variant->agents.size(); ++type) {
        Population& agents = snapshot.state[type];
        const std::vector<Storage> layout = storageOf(*variant, type, snapshot.settings.precision);
        for (const Field& field : variant->agents[type].fields) {
            if (field.column < agents.columns.size()) continue;
            Column& column = agents.columns.emplace_back(layout[field.column], agents.count);
            const double value = field.initial.is<ir::Step>() ? snapshot.steps
                                 : field.initial.uniform      ? evaluate(field.initial, {}).value[0]
                                                              : 0;
            for (std::size_t row = 0; row < agents.count; ++row) column.set(row, value);
        }
    }
    snapshot.model = variant;
}

}  // namespace

void ApproximateRun::startFrom(Simulation& exact) {
    if (exact.model() != model_) {
        run_.reset();
        const bool somo = options_.method == AbstractionOptions::Method::Somo;
        observer_ = (somo ? makeSomoObserver : makeCorrelationObserver)(*exact.model(), options_);
    }
    Snapshot snapshot = exact.snapshot();
    widen(snapshot, observer_->variant());
    if (run_)
        run_->restore(snapshot, snapshot.settings);
    else
        run_.emplace(snapshot, snapshot.settings, maker_);
    observer_->forget();
    since_ = exact.steps();
    model_ = exact.model();
    revision_ = exact.revision();
}

void ApproximateRun::follow(Simulation& exact) {
    if (!run_ || exact.revision() != revision_ || exact.steps() != run_->steps())
        startFrom(exact);
    else
        apply(difference(run_->settings(), exact.settings()));
}

void ApproximateRun::apply(const Edits& settings) {
    if (settings.empty()) return;
    run_->apply(settings);
    if (std::ranges::any_of(settings, changesResult)) observer_->doubt();
}

std::optional<Measures> ApproximateRun::step(const Abandon& abandon) {
    const auto started = std::chrono::steady_clock::now();
    try {
        if (!observer_->step(*run_, abandon)) return std::nullopt;
    } catch (const DeviceError&) {
        throw;
    } catch (const RunError&) {
        // A condition that was skipped may have been guarding against just this.
        if (observer_->hierarchy().empty()) throw;
        observer_->dissolveAll(*run_);
        if (!observer_->step(*run_, abandon)) return std::nullopt;
    }
    stepping_ += std::chrono::steady_clock::now() - started;

    const std::vector<Approximation::Node> tops = observer_->hierarchy();
    std::size_t active = activeAgentsOf(*run_) + tops.size();
    for (std::size_t type = 0; type < model_->agents.size() && !tops.empty(); ++type)
        active -= static_cast<std::size_t>(std::ranges::count(observer_->subsumed(*run_, type), true));
    const std::size_t situations = situationsOf(*model_, run_->settings(), run_->report());
    Measures measures{run_->steps()};
    for (const auto& [name, count] : {std::pair("active_agents", active),
                                      {"situations", situations - std::min(situations, progress().skipped)},
                                      {"meta_agents", tops.size()},
                                      {"levels", levelsOf(tops)},
                                      {"formed", progress().formed},
                                      {"dissolved", progress().dissolved}})
        addMeasure(measures, name, static_cast<double>(count));
    double confidence = tops.empty() ? std::nan("") : 0;
    for (const Approximation::Node& top : tops) confidence += *top.confidence / static_cast<double>(tops.size());
    addMeasure(measures, "confidence", confidence);
    for (std::size_t plot = 0; const double value : run_->plots())
        addMeasure(measures, model_->plots[plot++].name + "_approximate", value);
    return measures;
}

std::optional<Measures> ApproximateRun::stepAfter(const Simulation& exact, const Abandon& abandon) {
    std::optional<Measures> measures = step(abandon);
    if (!measures) return measures;
    // A replay may have gone on to another model, and then there is no report.
    const bool known = exact.model() == model_;
    const auto situations = known ? situationsOf(*model_, run_->settings(), exact.report()) : 0;
    addMeasure(*measures, "exact_active_agents", static_cast<double>(activeAgentsOf(exact)));
    addMeasure(*measures, "exact_situations", known ? static_cast<double>(situations) : std::nan(""));
    return measures;
}

Approximation ApproximateRun::approximation() const {
    Approximation found{std::string(AbstractionOptions::methodNames[static_cast<std::size_t>(options_.method)]), "",
                        observer_->hierarchy()};
    if (const std::string obstacle = observer_->obstacle(); !obstacle.empty())
        found.status = fmt::format("Nothing to learn: {}. Try another method.", obstacle);
    else if (run_->steps() < options_.start)
        found.status = fmt::format("Only watching until step {}.", options_.start);
    else if (progress().formed == 0 && run_->steps() - since_ < 4 * options_.interval)
        found.status = "Watching; nothing learned yet.";
    else if (progress().formed == 0)
        found.status = fmt::format("Nothing to learn so far: {}. Another method may find more.", observer_->lack());
    else
        found.status = fmt::format("Abstractions: {} formed, {} dissolved.", progress().formed, progress().dissolved);
    return found;
}

Frame ApproximateRun::frame(const FrameOptions& frameOptions) {
    Frame frame = run_->frame(frameOptions);
    frame.model = model_;
    frame.approximation = std::make_shared<const Approximation>(approximation());
    for (std::size_t type = 0; type < frame.layers.size() && frameOptions.marksSubsumed; ++type)
        frame.layers[type].mark(observer_->subsumed(*run_, type), Frame::Mark::Subsumed);
    return frame;
}

Snapshot ApproximateRun::snapshot() {
    Snapshot now = run_->snapshot();
    now.model = model_;
    for (std::size_t type = 0; type < model_->agents.size(); ++type) {
        std::vector<Column>& columns = now.state[type].columns;
        columns.erase(columns.begin() + std::ssize(storageOf(*model_, type, now.settings.precision)), columns.end());
    }
    return now;
}

}  // namespace warren
