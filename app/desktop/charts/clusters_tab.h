// How many clusters there are at this step, and of which sizes. They are found only while somebody looks.
#pragma once

#include "desktop/charts/chart_tab.h"

class QLineEdit;

namespace warren {

class ClustersTab : public ChartTab {
public:
    ClustersTab(Session& session, ChartData& data, QAction* colourByCluster);

    ChartTable table() override;
    QString excuse() const override;

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    Drawing makeDrawing(std::size_t columns) override;
    Readout readout(QPointF position) override;
    void listTypes();
    void ask();

    QAction* colour_;
    QComboBox* type_;
    QLineEdit* reachBox_;
    QLabel* figures_ = nullptr;
    double reach_ = 1;
};

}  // namespace warren
