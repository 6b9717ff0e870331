// The model's plots against the step.
#pragma once

#include "desktop/charts/steps_tab.h"

namespace warren {

class PopulationsTab : public StepsTab {
public:
    PopulationsTab(Session& session, ChartData& data) : StepsTab(session, data) {}

    QString excuse() const override { return needsPlots(1); }
    bool usesFilter() const override { return true; }
    bool compares() const override { return true; }

private:
    Curves& curves() override { return data_.now; }
    std::vector<Plotted> plots() const override { return plotsOf(*session_.model()); }
    Drawing makeDrawing(std::size_t columns) override;
};

}  // namespace warren
