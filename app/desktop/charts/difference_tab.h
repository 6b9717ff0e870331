// Twin B less twin A for each plot, and with seeds the mean of that difference and its confidence interval.
#pragma once

#include "desktop/charts/plots_tab.h"

namespace warren {

class DifferenceTab : public PlotsTab {
public:
    DifferenceTab(Session& session, ChartData& data) : PlotsTab(session, data, "difference.") {}

    ChartTable table() override;

private:
    Curves& curves() override;
    double firstStep() const override;
    Drawing makeDrawing(std::size_t columns) override;
    QString advice() const override {
        return tr("This is one seed. Press Repeat to learn how much of the difference is chance.");
    }

    History gaps_;
    Curves curves_{gaps_};
    std::array<std::size_t, 4> madeOf_{};  // the samples and the rewrites of both twins
};

}  // namespace warren
