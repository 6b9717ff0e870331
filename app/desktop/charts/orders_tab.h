// For a type whose rules evolve, the shares of its commonest orders against the step.
#pragma once

#include "desktop/charts/steps_tab.h"

class QCheckBox;

namespace warren {

class OrdersTab : public StepsTab {
public:
    OrdersTab(Session& session, ChartData& data);

    QString excuse() const override;

private:
    Curves& curves() override { return curves_; }
    std::vector<Plotted> plots() const override;
    Drawing makeDrawing(std::size_t columns) override;
    QString prefix() const;
    void listTypes();
    void ask();

    Curves curves_;
    QComboBox* type_;
    QCheckBox* colour_;
};

}  // namespace warren
