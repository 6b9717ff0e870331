// The model's plots against the step, with those of a twin and the bands of other seeds.
#pragma once

#include "desktop/charts/plots_tab.h"

namespace warren {

class PopulationsTab : public PlotsTab {
public:
    PopulationsTab(Session& session, ChartData& data) : PlotsTab(session, data, "") {}

    ChartTable table() override;
    bool compares() const override { return true; }

private:
    Drawing makeDrawing(std::size_t columns) override;
    std::vector<Trace> traces() override;
    QString advice() const override;
    void addBands(Drawing& drawing, std::size_t columns);
};

}  // namespace warren
