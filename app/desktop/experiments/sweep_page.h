// A sweep in the window, with its heat map.
#pragma once

#include "desktop/experiments/rows_page.h"

namespace warren {

class HeatMapView;

class SweepPage : public RowsPage {
public:
    SweepPage(Session& session, Workspace& workspace);

private:
    void redraw() override;
    Job exporter(const ExportRequest& request) const override;
    void takeView(const ExperimentSpec& spec) override;
    void addView(ExperimentSpec& spec) const override;

    void offerViews() override;
    void makeMap();

    HeatMapView* map_;
    std::array<QComboBox*, 3> choices_{};  // the result, and the two axes
    std::array<QString, 3> wishes_;        // for those, until a sweep can offer them
};

}  // namespace warren
