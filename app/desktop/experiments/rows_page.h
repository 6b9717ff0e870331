// An experiment whose runs are the rows of a sweep's table, so that it can be stopped and go on from them.
#pragma once

#include "desktop/experiments/experiment_page.h"

namespace warren {

class RowsPage : public ExperimentPage {
protected:
    RowsPage(ExperimentKind kind, Session& session, Workspace& workspace, const QString& advice);

    // The table has been filled anew, perhaps for another sweep.
    virtual void offerViews() = 0;

    // In the sweep's order, once they are all there.
    Job rowsWriter(const std::filesystem::path& path) const;

    std::shared_ptr<const SweepTable> sweep_;

private:
    Work prepare(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model,
                 std::vector<NewAgents> agents) override;
    QString summary() const override;
    std::pair<const Protocol*, Run> chosenRun() const override;
    void showRows(std::vector<Row> rows);

    QLineEdit* file_;
};

}  // namespace warren
