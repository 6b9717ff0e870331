// The one open run, as the window sees it. Widgets read from here and send their changes here; it alone talks to the
// Runner. settings() is what the user has asked for, and frame() is what the run has reached.
// While twins are compared, all of this is of the one that edits go to. session_undo.cpp holds the changes that can be
// undone, and session_twins.cpp the twins.
#pragma once

#include <QObject>
#include <QTimer>
#include <QUndoGroup>
#include <QUndoStack>
#include <map>

#include "desktop/run_history.h"
#include "run/runner.h"
#include "study/abstraction/options.h"

namespace warren {

class Session : public QObject {
    Q_OBJECT

public:
    static constexpr double defaultSpeed = 60;

    explicit Session(BackendMaker maker = {});

    // A model plays at once, and a saved run waits. If either cannot start, the open run goes on and failed() says why.
    void start(std::shared_ptr<const Model> model);
    void start(std::shared_ptr<const Model> model, const Settings& settings, const std::vector<NewAgents>& agents);
    void resume(Capture capture);

    // The model's defaults, with the seed and the machinery that the user has chosen.
    Settings methodFor(const Model& model) const;

    void restart();
    void setPlaying(bool playing);
    void stepOnce();
    void setSpeed(double stepsPerSecond);  // 0 for as many as it can
    void setRewindBudget(std::size_t bytes) { runner_.setBudget(bytes); }
    void setAgentLimit(std::size_t limit) { agentLimit_ = limit; }  // for what is opened from now on
    std::size_t agentLimit() const { return agentLimit_; }
    std::future<Capture> capture(bool atOnce, bool ofTwin = false);

    // Twins stand on two sides: the original is A, on side 0, and edits go at first to its copy, B.
    void fork();
    void editSide(std::size_t side);
    void keepSide(std::size_t side);  // and close the other, without asking
    void markDifferences(bool marked);
    bool hasTwin() const { return hasTwin_; }
    std::size_t side() const { return side_; }
    const RunHistory& twin() const { return twin_; }
    const RunHistory& onSide(std::size_t side) const { return side == side_ ? own_ : twin_; }
    const std::optional<Divergence>& divergence() const { return divergence_; }  // a moment old, while they play

    // Takes the update now, rather than at the next tick.
    void poll();

    // Ends a replay where it is, or forgets a model that is being compiled for swapModel().
    void cancel();
    bool canCancel() const { return swapping_ || (sought_ && !activity_.isEmpty()); }

    void showHistograms(bool shown);
    void colourByOrder(std::optional<std::size_t> type);
    void colourBy(const std::map<std::string, std::string>& fields);  // by type, until another model is opened
    void showPartitions(bool shown);
    void layOutByForce(bool wanted);  // until another model is opened
    void showClusters(std::optional<ClusterQuery> query);
    void inspect(std::optional<AgentKey> agent);
    void markSubsumed(bool marked);
    const FrameOptions& frameOptions() const { return frameOptions_; }

    // Starts an approximate run from the exact one, or ends it. Frames are then its own, and all else stays exact.
    // Opening a model ends it.
    void abstract(const std::optional<AbstractionOptions>& options);
    const std::optional<AbstractionOptions>& abstraction() const { return abstraction_; }
    const Series& measures() const { return measures_; }  // of the last approximate run

    // These can be undone. Changes that share a gesture, such as one drag, are undone together.
    void change(const Edits& edits, int gesture = 0);
    void addAgents(NewAgents agents, int gesture = 0);
    void swapModel(std::shared_ptr<const Model> model, bool restarts = false);  // once it has compiled
    void seek(std::int32_t step);
    void choosePreset(const Preset& preset);
    void setSeed(std::uint64_t seed);
    void setPrecision(Precision precision);
    int newGesture() { return ++gestures_; }

    // Both are null until a model has started.
    const Model* model() const { return model_.get(); }
    const std::shared_ptr<const Frame>& frame() const { return own_.frame; }

    const Settings& settings() const { return settings_; }
    bool waitsForRestart(std::size_t parameter) const;
    const History& history() const { return own_.plots; }
    const History& speedHistory() const { return own_.speed; }
    const History& orderHistory() const { return own_.orders; }
    const SpeedLog& speedLog() const { return own_.speedLog; }
    std::int32_t step() const;  // the one sought, or else the one shown
    std::int32_t lastStep() const;
    const QString& activity() const { return activity_; }
    bool isPlaying() const { return playing_; }
    bool isIdle() const { return !timer_.isActive(); }
    bool isEditable() const { return model_ && !opening_ && !changingSides_; }
    bool isSwapping() const { return swapping_ != nullptr; }

    // Each twin has its own.
    QUndoStack& undoStack() { return *undoGroup_.activeStack(); }
    const QUndoGroup& undoGroup() const { return undoGroup_; }

    // Is asked before a restart.
    std::function<bool()> mayRestart = [] { return true; };

Q_SIGNALS:
    void modelChanged();  // by a swap too
    void opened();        // what start() or resume() asked for is running
    void restarted();     // the history is another run's, also after opened()
    void settingsChanged();
    void frameArrived();
    void historyGrew();
    void statusChanged();  // playing, activity or whether it is editable
    void inspectedChanged();
    void abstractionChanged();
    void twinsChanged();  // there are twins now, or no longer
    void sidesSwapped();  // edits now go to the other twin
    void failed(const QString& message);
    void noted(const QString& message);
    void retried();  // the user has done something that may mend the last failure

private:
    class EditCommand;
    class RestartCommand;
    class SeekCommand;

    void pace();
    void sendFrameOptions();
    void sent();

    // session_undo.cpp
    void push(const QString& name, Change change, int gesture);
    void pushRestart(const QString& name, const Settings& wanted);
    void finishSwap();
    bool accepts(const Settings& settings);
    void send(const std::shared_ptr<const Model>& model, const Change& change, const Runner::Ticket& ticket);
    void restartWith(const Settings& wanted);
    void goTo(std::int32_t step);

    // session_twins.cpp
    void takeTwins(const RunUpdate& update);
    QUndoStack& otherUndoStack();

    void adoptModel(const Frame& frame);
    void begin(bool isOpened);

    Runner runner_;
    QTimer timer_;
    QUndoGroup undoGroup_;
    std::array<QUndoStack, 2> undoStacks_;
    std::shared_ptr<const Model> model_, opening_, swapping_;
    QString activity_;
    Settings settings_;
    FrameOptions frameOptions_;
    RunHistory own_, twin_;
    std::optional<Divergence> divergence_;
    std::size_t side_ = 0;
    bool hasTwin_ = false, changingSides_ = false;
    std::optional<AbstractionOptions> abstraction_;
    Series measures_;

    std::optional<std::int32_t> sought_;
    bool playing_ = false, flatOut_ = false, swapRestarts_ = false;
    std::size_t agentLimit_ = defaultAgentLimit;
    int gestures_ = 1;
};

}  // namespace warren
