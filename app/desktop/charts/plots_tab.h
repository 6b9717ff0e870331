// A chart of the model's plots against the step, with the controls that such charts share: how many of the last steps
// are shown, and the run's repeats with other seeds.
#pragma once

#include "desktop/charts/steps_tab.h"

namespace warren {

class PlotsTab : public StepsTab {
public:
    QString excuse() const override { return needsPlots(1); }
    bool usesFilter() const override { return true; }

protected:
    // `prefix` begins the names of its controls.
    PlotsTab(Session& session, ChartData& data, const QString& prefix);

    Curves& curves() override { return data_.now; }
    std::vector<Plotted> plots() const override { return plotsOf(*session_.model()); }
    Curves& curvesOn(std::size_t side) { return side == session_.side() ? data_.now : data_.twin; }

    // What stands under the controls until there are seeds. It can have a link to a preset.
    virtual QString advice() const = 0;
    void showWords();

private:
    void addWindow(const QString& prefix);
    void addSeeds(const QString& prefix);

    QLabel* words_ = nullptr;
};

}  // namespace warren
