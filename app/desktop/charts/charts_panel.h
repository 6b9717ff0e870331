// The chart tabs, and beside their bar the controls that they share.
#pragma once

#include <QTabWidget>

#include "desktop/charts/chart_tab.h"
#include "desktop/charts/seed_runs.h"

class QCheckBox;

namespace warren {

class ChartsPanel : public QTabWidget {
public:
    ChartsPanel(Session& session, QAction* showPartitions, QAction* colourByCluster, QAction* exportChart);
    ~ChartsPanel() override;

    ChartTab& current() const { return *static_cast<ChartTab*>(currentWidget()); }

    // Only the chart, with no tabs and no controls.
    void setSlim(bool slim);

    const SeedRuns& seeds() const { return seeds_; }

private:
    QWidget* makeCutOff();
    void showControls();

    Session& session_;
    SeedRuns seeds_;
    ChartData data_;
    QWidget* cutOff_ = nullptr;
    QCheckBox *log_, *keep_;
};

}  // namespace warren
