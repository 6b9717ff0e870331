// A sensitivity analysis in the window, with its bar chart.
#pragma once

#include "desktop/experiments/rows_page.h"
#include "experiments/sensitivity_report.h"

namespace warren {

class SensitivityPage : public RowsPage {
public:
    SensitivityPage(Session& session, Workspace& workspace);

private:
    class Bars;

    void offerViews() override;
    void redraw() override;
    Job exporter(const ExportRequest& request) const override;
    void takeView(const ExperimentSpec& spec) override { wish_ = spec.value("show").c_str(); }
    void addView(ExperimentSpec& spec) const override;
    void addExportOptions(ExportDialog& dialog) override;
    bool exportsRows() const override { return !exportsIndices_; }
    void analyse();

    QComboBox* result_;
    QLabel* remarks_;
    Bars* bars_;
    QString wish_;  // the result to show, until a sweep can offer it

    // The bootstrap takes a while, so it is made on another thread, one at a time.
    std::future<SensitivityReport> report_;
    QTimer waiting_;
    bool isStale_ = false, exportsIndices_ = false;
};

}  // namespace warren
