// What all experiments share in the window: the form, the thread that runs them, and the table of results.
#pragma once

#include <QTimer>
#include <QWidget>
#include <mutex>
#include <thread>

#include "desktop/exports/export_dialog.h"
#include "experiments/eta_estimator.h"
#include "experiments/sweep_table.h"

class QHBoxLayout;
class QStackedWidget;

namespace warren {

class ExperimentForm;
class MessageBar;
class ResultsTable;
class Session;
class Workspace;

class ExperimentPage : public QWidget {
public:
    ~ExperimentPage() override;

    bool isRunning() const { return worker_.joinable(); }
    void stop() { abandon_ = true; }

    // Fills in the form, and opens the model as the spec starts it. These two report their own failures.
    void open(const ExperimentSpec& spec);
    void save(const QString& path);

    // Asks, if results that took a while are in no file.
    bool mayDropResults();

    // Shows what it throws, and then returns false.
    bool attempt(const std::function<void()>& work);

protected:
    // Returns false if it was abandoned.
    using Work = std::function<bool(const ExecutionContext&)>;

    ExperimentPage(ExperimentKind kind, Session& session, Workspace& workspace, const QString& advice);

    // Checks the spec, and only then drops the results; it throws Cancelled to keep them. The work runs on another
    // thread.
    virtual Work prepare(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model,
                         std::vector<NewAgents> agents) = 0;
    virtual void redraw() = 0;
    virtual QString summary() const = 0;

    // Of the chosen row.
    virtual std::pair<const Protocol*, Run> chosenRun() const = 0;
    virtual Job exporter(const ExportRequest& request) const = 0;
    virtual void addExportOptions(ExportDialog& /*dialog*/) {}
    virtual bool exportsRows() const { return true; }  // as CSV

    // For the keys that stand beside the results rather than on the form.
    virtual void takeView(const ExperimentSpec& /*spec*/) {}
    virtual void addView(ExperimentSpec& /*spec*/) const {}

    void setCharts(QWidget* charts);
    QPushButton* addButton(const char* name, const QString& text, const std::function<void()>& act);
    void start();
    void openChosen();
    void say(const QString& text);
    void showNotes(const std::vector<std::string>& notes);

    // From the work's thread.
    void post(std::function<void()> change);
    void postProgress(std::uint64_t done, std::uint64_t all, bool madeNow);

    Session& session_;
    Workspace& workspace_;
    ExperimentForm* form_;
    ResultsTable* table_;
    MessageBar* messages_;
    std::chrono::milliseconds unsaved_{};  // the time that went into results which are in no file
    bool writesRows_ = false;

private:
    ExperimentSpec spec() const;
    std::shared_ptr<const Snapshot> snapshotToKeep();
    void takeUpdate();
    void showState();
    void exportResults();

    QString name_;
    QStackedWidget* charts_;
    QHBoxLayout* foot_;
    QPushButton* run_;
    QList<QPushButton*> ofRow_;  // buttons that need a chosen row
    QPushButton* export_;
    QProgressBar* progress_;
    QLabel* status_;
    QTimer ticks_;
    EtaEstimator eta_;
    std::shared_ptr<const Model> model_;  // of the results
    std::string source_;                  // where it came from

    std::mutex lock_;
    std::vector<std::function<void()>> posted_;
    std::array<std::uint64_t, 3> counts_{};  // runs done, in all, and made since the start
    Abandon abandon_{false};
    std::jthread worker_;
};

}  // namespace warren
