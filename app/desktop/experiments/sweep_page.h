// A sweep in the window, with its heat map.
#pragma once

#include "desktop/experiments/experiment_page.h"

namespace warren {

class HeatMapView;

class SweepPage : public ExperimentPage {
public:
    SweepPage(Session& session, Workspace& workspace);

private:
    Work prepare(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model,
                 std::vector<NewAgents> agents) override;
    void redraw() override;
    QString summary() const override;
    std::pair<const Protocol*, Run> chosenRun() const override;
    Job exporter(const ExportRequest& request) const override;
    void takeView(const ExperimentSpec& spec) override;
    void addView(ExperimentSpec& spec) const override;

    void showRows(std::vector<Row> rows);
    void offerViews();
    void makeMap();

    std::shared_ptr<const SweepTable> sweep_;
    HeatMapView* map_;
    QLineEdit* file_;
    std::array<QComboBox*, 3> choices_{};  // the result, and the two axes
    std::array<QString, 3> frameOptions_;  // for those, until a sweep can offer them
};

}  // namespace warren
