// A heat map on the screen. Hovering reads a cell, and a click picks it.
#pragma once

#include <QWidget>

#include "experiments/heat_map.h"

namespace warren {

class HeatMapView : public QWidget {
    Q_OBJECT

public:
    HeatMapView();

    // The middle of a cell.
    QPointF positionOf(std::size_t x, std::size_t y) const { return boxOf(x, y).center(); }

    std::optional<HeatMap> map;  // update() shows a change

Q_SIGNALS:
    void picked(std::size_t row);
    void opened();

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    QRectF area() const;
    QRectF boxOf(std::size_t x, std::size_t y) const;
    std::optional<std::pair<std::size_t, std::size_t>> cellAt(QPointF position) const;
    double widest(const HeatMap::Axis& axis) const;
    void paintCells(QPainter& painter, const HeatMap& shown, Interval range) const;
    void paintAxes(QPainter& painter, const HeatMap& shown) const;
    void paintScale(QPainter& painter, Interval range) const;
};

}  // namespace warren
