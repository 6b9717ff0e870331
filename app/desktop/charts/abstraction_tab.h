// An approximate run beside the exact one: its error, its work, its confidence, or one of its plots.
#pragma once

#include "desktop/charts/steps_tab.h"

namespace warren {

class AbstractionTab : public StepsTab {
public:
    AbstractionTab(Session& session, ChartData& data);

    QString excuse() const override;
    ChartTable table() override;

private:
    Curves& curves() override { return curves_; }
    std::vector<Plotted> plots() const override;
    Drawing makeDrawing(std::size_t columns) override;
    void listCharts();
    void compare();

    History compared_;
    Curves curves_{compared_};
    QComboBox* chart_;
    QLabel* figures_ = nullptr;
};

}  // namespace warren
