#include "desktop/session.h"

#include "core/text.h"
#include "study/abstraction/approximate_run.h"

namespace warren {

Session::Session(BackendMaker maker) : runner_(std::move(maker)) {
    for (QUndoStack& stack : undoStacks_) undoGroup_.addStack(&stack);
    undoGroup_.setActiveStack(undoStacks_.data());
    runner_.setSpeed(defaultSpeed);
    pace();
    timer_.setTimerType(Qt::PreciseTimer);
    connect(&timer_, &QTimer::timeout, this, &Session::poll);
}

Settings Session::methodFor(const Model& model) const {
    Settings settings(model);
    settings.agentLimit = agentLimit_;
    if (model_) {
        settings.seed = settings_.seed;
        settings.backend = settings_.backend;
        settings.device = settings_.device;
        settings.threads = settings_.threads;
    } else if (!whyNoCompiler().empty()) {
        settings.backend = BackendKind::Reference;
    }
    return settings;
}

void Session::start(std::shared_ptr<const Model> model) {
    const Settings settings = methodFor(*model);
    start(std::move(model), settings, {});
}

void Session::start(std::shared_ptr<const Model> model, const Settings& settings,
                    const std::vector<NewAgents>& agents) {
    cancel();
    abstract(std::nullopt);
    if (!agents.empty()) setPlaying(false);  // or a step could come before they do
    if (std::exchange(frameOptions_.forceLayout, std::nullopt)) sendFrameOptions();
    if (!model_ || model->file != model_->file) colourBy({});
    opening_ = std::move(model);
    runner_.start(opening_, settings);
    for (const NewAgents& some : agents) runner_.change(opening_, some);
    setPlaying(true);
}

void Session::resume(Capture capture) {
    cancel();
    abstract(std::nullopt);
    setPlaying(false);
    opening_ = capture.now.snapshot->model;
    runner_.resume(std::move(capture), methodFor(*opening_));
    sent();
    Q_EMIT statusChanged();
}

void Session::restart() {
    if (isEditable() && mayRestart()) restartWith(Settings(settings_));
}

void Session::setSpeed(double stepsPerSecond) {
    runner_.setSpeed(stepsPerSecond);
    flatOut_ = stepsPerSecond == 0;
    pace();
}

// Drawing can keep a core busy. A run at full speed wants them all, so the fewer there are, the less often it is drawn.
void Session::pace() {
    const int milliseconds = std::max(10, playing_ && flatOut_ ? 240 / coreCount() : 0);
    if (timer_.interval() != milliseconds) timer_.setInterval(milliseconds);
}

void Session::sent() {
    timer_.start();
    Q_EMIT retried();
}

void Session::setPlaying(bool playing) {
    runner_.setPlaying(playing_ = playing);
    pace();
    timer_.start();
    if (playing) Q_EMIT retried();
    Q_EMIT statusChanged();
}

void Session::stepOnce() {
    runner_.stepOnce();
    timer_.start();
}

std::future<Capture> Session::capture(bool atOnce, bool ofTwin) {
    timer_.start();
    return runner_.capture(atOnce, ofTwin);
}

void Session::cancel() {
    if (sought_) setPlaying(false);
    swapping_.reset();
    runner_.prepare(nullptr, {});
    Q_EMIT statusChanged();
}

void Session::sendFrameOptions() {
    runner_.setFrameOptions(frameOptions_);
    timer_.start();
}

void Session::showPartitions(bool shown) {
    frameOptions_.partitions = shown;
    sendFrameOptions();
}

void Session::layOutByForce(bool wanted) {
    frameOptions_.forceLayout = wanted;
    sendFrameOptions();
}

void Session::showHistograms(bool shown) {
    if (std::exchange(frameOptions_.histograms, shown) != shown) sendFrameOptions();
}

void Session::colourByOrder(std::optional<std::size_t> type) {
    if (std::exchange(frameOptions_.colouredByOrder, type) != type) sendFrameOptions();
}

void Session::colourBy(const std::map<std::string, std::string>& fields) {
    if (std::exchange(frameOptions_.colouredBy, fields) != fields) sendFrameOptions();
}

void Session::showClusters(std::optional<ClusterQuery> query) {
    if (std::exchange(frameOptions_.clusters, query) != query) sendFrameOptions();
}

void Session::inspect(std::optional<AgentKey> agent) {
    frameOptions_.inspected = agent;
    sendFrameOptions();
    Q_EMIT inspectedChanged();
}

void Session::markSubsumed(bool marked) {
    frameOptions_.marksSubsumed = marked;
    sendFrameOptions();
}

void Session::abstract(const std::optional<AbstractionOptions>& options) {
    if (options && (hasTwin_ || changingSides_)) {
        Q_EMIT failed(tr("twins are always exact. To use abstraction, keep one of them first"));
        Q_EMIT abstractionChanged();
        return;
    }
    if (std::exchange(abstraction_, options) == options) return;
    runner_.setShadow(options ? std::make_unique<ApproximateRun>(*options, runner_.maker()) : nullptr);
    if (options) measures_ = {};
    sent();
    Q_EMIT abstractionChanged();
}

bool Session::waitsForRestart(std::size_t parameter) const {
    const std::optional<double> was = own_.startingValue(model_->parameters[parameter].name);
    return was && *was != settings_.parameters[parameter];
}

std::int32_t Session::step() const { return sought_.value_or(frame() ? frame()->step : 0); }
std::int32_t Session::lastStep() const {
    return std::max(step(), static_cast<std::int32_t>(history().series.samples) - 1);
}

void Session::adoptModel(const Frame& frame) {
    const std::shared_ptr<const Model> old = std::exchange(model_, frame.model);
    settings_ = frame.settings;
    if (const std::optional<AgentKey> agent = frameOptions_.inspected) {
        const auto type = findNamed(model_->agents, old->agents[agent->type].name);
        inspect(type ? std::optional(AgentKey{*type, agent->id}) : std::nullopt);
    }
    Q_EMIT modelChanged();
    Q_EMIT settingsChanged();
}

void Session::begin(bool isOpened) {
    measures_ = {};
    if (frameOptions_.inspected) inspect(std::nullopt);
    if (!isOpened) return;
    opening_.reset();
    undoStack().clear();
}

void Session::poll() {
    const RunUpdate update = runner_.poll();
    const auto status = [this] { return std::tuple(activity_, playing_, isEditable(), isSwapping()); };
    const auto before = status();
    pace();
    if (update.idle) timer_.stop();
    const bool hadTwin = hasTwin_;
    takeTwins(update);
    own_.take(update);
    if (update.settled || update.idle) sought_.reset();
    const bool isOpened = update.restarted && update.restarted->model == opening_;
    if (update.restarted) begin(isOpened);
    for (const auto& [step, names, values] : update.measures)
        measures_.set(static_cast<std::size_t>(step), names, values);
    activity_ = QString::fromStdString(update.activity);
    playing_ = update.playing;

    if (frame() && frame()->model != model_) adoptModel(*frame());
    if (update.swapped) settings_ = frame()->settings;
    if (hasTwin_ && !hadTwin) Q_EMIT twinsChanged();
    if (update.swapped) Q_EMIT sidesSwapped();
    if (hadTwin && !hasTwin_) Q_EMIT twinsChanged();
    if (isOpened) Q_EMIT opened();
    if (update.restarted) Q_EMIT restarted();
    if (!update.patches.empty() || !update.timings.empty() || !update.twin.patches.empty() || update.swapped)
        Q_EMIT historyGrew();
    if (update.frame) Q_EMIT frameArrived();
    if (update.lostShadow) abstract(std::nullopt);
    if (update.endedAt) Q_EMIT noted(tr("Paused at step %1, as the model's 'stop when' holds.").arg(*update.endedAt));
    for (const std::string& failure : update.failures) Q_EMIT failed(QString::fromStdString(failure));

    // Once every command is done, the run's settings differ from ours only by what it refused, undid or replayed.
    const bool differs = update.settled && model_ && *update.settled != settings_;
    if (differs) settings_ = *update.settled;
    if (differs || update.restarted || update.swapped) Q_EMIT settingsChanged();
    if (update.settled || update.idle) opening_.reset();
    if (swapping_ && update.prepared == swapping_) finishSwap();
    if (!update.preparing && !update.prepared) swapping_.reset();
    if (status() != before) Q_EMIT statusChanged();
}

}  // namespace warren
