// A chart of series against the step: raw ones thinly, filtered ones boldly, and a marker at each edit.
#pragma once

#include "desktop/charts/chart_tab.h"

namespace warren {

class StepsTab : public ChartTab {
public:
    ChartTable table() override;

protected:
    using ChartTab::ChartTab;

    // One run's curves: the open one's, a twin's, or those that were kept.
    struct Trace {
        Curves* curves;
        QString tag;  // that follows the names of its plots
        Drawing::Style style;
    };

    virtual std::vector<Trace> traces();
    virtual double firstStep() const { return 0; }  // that is worth showing
    virtual Curves& curves() = 0;
    virtual std::vector<Plotted> plots() const = 0;

    // It has no title and no unit yet.
    Drawing makeDrawing(std::size_t columns) override;
    Readout readout(QPointF position) override;

private:
    double period() const { return usesFilter() ? data_.period : 2; }
    Interval shownSteps(std::size_t samples) const;
};

}  // namespace warren
