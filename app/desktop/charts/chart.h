// Shows a Drawing with Qt Charts. A log axis is a plain one over logarithms, with labels of our own, because Qt's
// labels only the powers of ten.
#pragma once

#include <QChart>

#include "desktop/charts/drawing.h"

class QCategoryAxis;
class QLineSeries;

namespace warren {

class Chart : public QChart {
public:
    // One axis: between the user's values and shares of its length.
    struct Scale {
        double placed(double value) const { return log ? std::log10(value) : value; }
        double shareOf(double value) const;
        double valueAt(double share) const;

        Interval range;
        bool log = false;
    };

    explicit Chart(const QPalette& colours);

    void draw(Drawing drawing);

    const Drawing& drawing() const { return drawing_; }
    const Scale& xScale() const { return x_; }
    const Scale& yScale() const { return y_; }
    QPointF positionOf(QPointF value) const;
    QPointF valueAt(QPointF position) const;

private:
    class Decorations;

    Scale scaleOf(bool vertical) const;
    void label(QCategoryAxis& labels, const Drawing::Axis& axis, const Scale& scale, double most);
    void drawLine(const Drawing::Line& line, QLineSeries& series);
    QColor inkOf(const Drawing::Line& line) const;

    QPalette colours_;
    Drawing drawing_;
    Scale x_, y_;
    QCategoryAxis *across_, *up_;
    std::vector<QLineSeries*> series_;
    Decorations* decorations_;
};

}  // namespace warren
