// The chart tabs, and beside their bar the controls that they share.
#pragma once

#include <QTabWidget>

#include "desktop/charts/chart_tab.h"

class QCheckBox;

namespace warren {

class ChartsPanel : public QTabWidget {
public:
    ChartsPanel(Session& session, QAction* showPartitions, QAction* colourByCluster, QAction* exportChart);
    ~ChartsPanel() override;

    ChartTab& current() const { return *static_cast<ChartTab*>(currentWidget()); }

private:
    QWidget* makeCutOff();
    void showControls();

    Session& session_;
    ChartData data_;
    QWidget* cutOff_ = nullptr;
    QCheckBox *log_, *keep_;
};

}  // namespace warren
