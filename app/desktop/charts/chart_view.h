// A chart on the screen. The wheel zooms, a drag pans, a double click fits, and hovering shows values.
#pragma once

#include <QChartView>

#include "desktop/charts/chart.h"

class QLabel;

namespace warren {

// The values under the pointer, and the points that they belong to.
struct Readout {
    QStringList lines;
    QList<QPointF> points{};
};

class ChartView : public QChartView {
    Q_OBJECT

public:
    ChartView();

    void draw(Drawing drawing);
    const Chart& shown() const { return *chart_; }

    Zoom zoom;
    bool zoomsBothAxes = false;
    Interval limits{-HUGE_VAL, HUGE_VAL};  // of the zoom along x
    std::function<Readout(QPointF position)> readout;
    std::function<void(double value)> moveHandle;

Q_SIGNALS:
    void needsDrawing();

protected:
    void changeEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void drawForeground(QPainter* painter, const QRectF& rect) override;

private:
    void makeChart();
    void zoomBy(double factor, QPointF about);
    void show(const QRectF& area);
    void showReadout();
    bool isOnHandle(QPointF position) const;

    Chart* chart_ = nullptr;
    QLabel* card_;
    std::optional<QPointF> pointer_;
    QList<QPointF> marked_;
    bool holdsHandle_ = false;
};

}  // namespace warren
