// Time per step by stage, with a marker at each change of structure or back end, and the controls of the partitions.
#pragma once

#include "desktop/charts/steps_tab.h"

namespace warren {

class SpeedTab : public StepsTab {
public:
    SpeedTab(Session& session, ChartData& data, QAction* showPartitions);

    QString excuse() const override {
        return session_.speedHistory().series.samples == 0 ? tr("No step has been timed yet.") : QString();
    }

private:
    Curves& curves() override { return curves_; }
    std::vector<Plotted> plots() const override;
    Drawing makeDrawing(std::size_t columns) override;

    Curves curves_;
    QLabel* figures_ = nullptr;
};

}  // namespace warren
