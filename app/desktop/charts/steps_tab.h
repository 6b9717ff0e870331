// A chart of series against the step: raw ones faintly, filtered ones boldly, and a marker at each edit.
#pragma once

#include "desktop/charts/chart_tab.h"

namespace warren {

class StepsTab : public ChartTab {
public:
    ChartTable table() override;

protected:
    using ChartTab::ChartTab;

    virtual Curves& curves() = 0;
    virtual std::vector<Plotted> plots() const = 0;

    // It has no title and no unit yet.
    Drawing makeDrawing(std::size_t columns) override;
    Readout readout(QPointF position) override;

private:
    double period() const { return usesFilter() ? data_.period : 2; }
    Curves* earlier() const { return compares() && data_.earlier ? &data_.earlier->curves : nullptr; }
};

}  // namespace warren
