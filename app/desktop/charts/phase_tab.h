// One plot against another, so that a cycle is a loop.
#pragma once

#include "desktop/charts/chart_tab.h"

class QSpinBox;

namespace warren {

class PhaseTab : public ChartTab {
public:
    PhaseTab(Session& session, ChartData& data);

    ChartTable table() override;
    QString excuse() const override { return needsPlots(2); }
    bool usesFilter() const override { return true; }
    bool compares() const override { return true; }

private:
    Drawing makeDrawing(std::size_t columns) override;
    Readout readout(QPointF position) override;
    QList<QPointF> pathOf(Curves& curves, double period, std::size_t most);

    QComboBox *across_, *up_;
    QSpinBox* from_;
};

}  // namespace warren
