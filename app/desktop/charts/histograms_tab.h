// One of the model's histograms, at this step. They are counted only while somebody looks.
#pragma once

#include "desktop/charts/chart_tab.h"

namespace warren {

class HistogramsTab : public ChartTab {
public:
    HistogramsTab(Session& session, ChartData& data);

    ChartTable table() override;
    QString excuse() const override;

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    Drawing makeDrawing(std::size_t columns) override;
    Readout readout(QPointF position) override;
    std::size_t chosen() const;
    const Histogram& histogram() const { return session_.model()->histograms[chosen()]; }
    const std::vector<Bin>& bins() const { return session_.frame()->histograms[chosen()]; }

    // A bar for whole numbers stands over them, rather than between them.
    double shift() const { return histogram().type.holdsReals() ? 0 : -0.5; }

    QComboBox* choice_;
    QLabel* figures_ = nullptr;
};

}  // namespace warren
