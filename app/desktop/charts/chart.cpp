#include "desktop/charts/chart.h"

#include <QApplication>
#include <QCategoryAxis>
#include <QGraphicsLayout>
#include <QLegendMarker>
#include <QLineSeries>
#include <QPainter>
#include <cmath>

#include "desktop/theme.h"

namespace warren {

using Style = Drawing::Style;

// What Qt's line series do not draw: bars, dots, bands, the cursor, the handle, and the markers of edits.
class Chart::Decorations : public QGraphicsItem {
public:
    explicit Decorations(Chart* chart) : QGraphicsItem(chart), chart_(*chart) { setZValue(5); }

    void changed() {
        prepareGeometryChange();
        update();
    }
    QRectF boundingRect() const override { return {QPointF(), chart_.size()}; }

    void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) override {
        const QRectF area = chart_.plotArea();
        paintMarkers(*painter, area);
        painter->setClipRect(area);
        for (const Drawing::Line& line : chart_.drawing_.lines) {
            painter->setPen(line.style == Style::Dots ? QPen(chart_.colours_.base(), 1) : Qt::NoPen);
            painter->setBrush(chart_.inkOf(line));
            if (line.style == Style::Band) paintBand(*painter, line.points);
            for (qsizetype i = 0; line.style == Style::Dots && i < line.points.size(); ++i)
                painter->drawEllipse(chart_.positionOf(line.points[i]), 4, 4);
            for (qsizetype i = 0; line.style == Style::Bars && i < line.points.size(); i += 2)
                painter->drawRect(QRectF(chart_.positionOf(line.points[i]) + QPointF(1, 0),
                                         QPointF(chart_.positionOf(line.points[i + 1]).x() - 1, area.bottom())));
        }
        if (const std::optional<double> cursor = chart_.drawing_.cursor) {
            const double x = chart_.positionOf({*cursor, 1}).x();
            painter->setPen(QPen(chart_.colours_.text(), 1));
            painter->drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()));
        }
        if (chart_.drawing_.handle) paintHandle(*painter, area, chart_.positionOf({*chart_.drawing_.handle, 1}).x());
    }

private:
    void paintBand(QPainter& painter, const QList<QPointF>& outline) const {
        QPolygonF corners;
        for (const QPointF& point : outline)
            corners << chart_.positionOf(
                {point.x(), chart_.y_.log ? std::max(point.y(), chart_.y_.range.low) : point.y()});
        painter.drawPolygon(corners);
    }

    void paintHandle(QPainter& painter, const QRectF& area, double x) const {
        if (x < area.left() - 1 || x > area.right() + 1) return;
        painter.setClipping(false);
        painter.setPen(QPen(chart_.colours_.text(), 1));
        painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()));
        painter.setBrush(chart_.colours_.base());
        painter.drawRoundedRect(QRectF(x - 4, area.center().y() - 9, 8, 18), 3, 3);
    }

    // Edits that would fall on one pixel share a marker.
    void paintMarkers(QPainter& painter, const QRectF& area) const {
        const QColor colour = chart_.colours_.color(QPalette::PlaceholderText);
        double last = -10;
        for (const Marker& marker : chart_.drawing_.markers) {
            const double x = chart_.positionOf({static_cast<double>(marker.step), 1}).x();
            if (std::abs(x - last) < 3 || x < area.left() - 1 || x > area.right() + 1) continue;
            last = x;
            painter.setPen(QPen(colour, 0.7, Qt::DotLine));
            painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()));
            painter.setPen(Qt::NoPen);
            painter.setBrush(colour);
            painter.drawPolygon(QPolygonF({{x - 3.5, area.top() - 5}, {x + 3.5, area.top() - 5}, {x, area.top() + 1}}));
        }
    }

    const Chart& chart_;
};

double Chart::Scale::shareOf(double value) const {
    return (placed(value) - placed(range.low)) / (placed(range.high) - placed(range.low));
}

double Chart::Scale::valueAt(double share) const {
    const double place = std::lerp(placed(range.low), placed(range.high), share);
    return log ? std::pow(10, place) : place;
}

Chart::Chart(const QPalette& colours)
    : colours_(colours), across_(new QCategoryAxis), up_(new QCategoryAxis), decorations_(new Decorations(this)) {
    setBackgroundBrush(colours.base());
    setBackgroundPen(Qt::NoPen);
    setBackgroundRoundness(0);
    layout()->setContentsMargins(0, 0, 0, 0);
    setMargins({4, 6, 0, 0});
    QFont font = QApplication::font();
    font.setPixelSize(11);
    legend()->setAlignment(Qt::AlignRight);
    legend()->setFont(font);
    legend()->setLabelColor(colours.color(QPalette::Text));
    legend()->setMarkerShape(QLegend::MarkerShapeFromSeries);
    for (QCategoryAxis* axis : {across_, up_}) {
        axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
        axis->setTruncateLabels(false);
        axis->setLabelsFont(font);
        axis->setTitleFont(font);
        axis->setLabelsColor(colours.color(QPalette::PlaceholderText));
        axis->setTitleBrush(colours.placeholderText());
        axis->setLinePenColor(colours.color(QPalette::Mid));
        axis->setGridLineColor(colours.color(QPalette::AlternateBase));
        addAxis(axis, axis == across_ ? Qt::AlignBottom : Qt::AlignLeft);
    }
}

QPointF Chart::positionOf(QPointF value) const {
    const QRectF area = plotArea();
    return {area.left() + area.width() * x_.shareOf(value.x()), area.bottom() - area.height() * y_.shareOf(value.y())};
}

QPointF Chart::valueAt(QPointF position) const {
    const QRectF area = plotArea();
    return {x_.valueAt((position.x() - area.left()) / area.width()),
            y_.valueAt((area.bottom() - position.y()) / area.height())};
}

QColor Chart::inkOf(const Drawing::Line& line) const {
    QColor ink = readable(line.colour, colours_);
    if (line.style == Style::Raw) ink = colours_.base().color().lightness() < 128 ? ink.lighter(140) : ink.darker(150);
    ink.setAlphaF(line.style == Style::Faint  ? 0.45F
                  : line.style == Style::Band ? 0.22F
                  : line.style == Style::Raw  ? 0.85F
                                              : 1);
    return ink;
}

Chart::Scale Chart::scaleOf(bool vertical) const {
    const Drawing::Axis& axis = vertical ? drawing_.y : drawing_.x;
    if (axis.range && (!axis.log || axis.range->low > 0)) return {*axis.range, axis.log};
    double least = HUGE_VAL, greatest = -HUGE_VAL;
    for (const Drawing::Line& line : drawing_.lines) {
        if (line.style == Style::Response) continue;
        for (const QPointF& point : line.points) {
            const double value = vertical ? point.y() : point.x();
            if ((axis.log && value <= 0) || !(std::abs(value) < 1e300)) continue;
            least = std::min(least, value);
            greatest = std::max(greatest, value);
        }
    }
    if (!(least <= greatest)) least = greatest = axis.log ? 1 : 0;
    if (axis.log) {
        least = std::max(least, 1e-12 * greatest);
        const double margin = std::max(1.3, std::pow(greatest / least, 0.05));
        return {{least / margin, greatest * margin}, true};
    }
    // The axis starts at zero unless that would flatten the curves.
    if (least > 0 ? least < 0.4 * greatest || least == greatest : axis.whole) least = 0;
    const double span =
        greatest > least ? std::max(greatest - least, 1e-9 * std::abs(greatest)) : std::max(1.0, -least);
    return {{least == 0 ? 0 : least - 0.06 * span, least + 1.06 * span}, false};
}

// Qt's axes run from 0 to 1, which spares them numbers too large or too close to tell apart.
void Chart::label(QCategoryAxis& labels, const Drawing::Axis& axis, const Scale& scale, double most) {
    for (const QString& old : labels.categoriesLabels()) labels.remove(old);
    labels.setTitleText(axis.title.toHtmlEscaped());
    labels.setRange(-1e-6, 1 + 1e-6);
    labels.setStartValue(-1);
    for (qsizetype choice = 0; choice < axis.names.size(); ++choice)
        labels.append(axis.names[choice].toHtmlEscaped(), scale.shareOf(static_cast<double>(choice)));
    if (!axis.names.isEmpty()) return;
    for (const Tick& tick : ticksOf(scale.range, most, axis.log, axis.whole))
        labels.append(tick.label, scale.shareOf(tick.value));
}

void Chart::drawLine(const Drawing::Line& line, QLineSeries& series) {
    const Style style = line.style;
    series.setName(line.name.toHtmlEscaped());
    series.setPen(QPen(inkOf(line),
                       style == Style::Band    ? 8
                       : style == Style::Bold  ? 2.2
                       : style == Style::Raw   ? 0.8
                       : style == Style::Faint ? 1
                                               : 1.4,
                       style == Style::Earlier  ? Qt::DashLine
                       : style == Style::Median ? Qt::DotLine
                                                : Qt::SolidLine,
                       style == Style::Bold ? Qt::RoundCap : Qt::FlatCap));
    legend()->markers(&series).constFirst()->setVisible(!line.name.isEmpty());
    QList<QPointF> shares;
    // What a log axis cannot show runs along its foot.
    const auto shareOf = [](const Scale& scale, double value) {
        return scale.log && value <= 0 ? 0 : std::clamp(scale.shareOf(value), -100.0, 100.0);
    };
    if (line.style < Style::Dots)
        for (const QPointF& point : line.points)
            shares.append({shareOf(x_, point.x()), style == Style::Response ? point.y() : shareOf(y_, point.y())});
    series.replace(shares);
}

void Chart::draw(Drawing drawing) {
    drawing_ = std::move(drawing);
    x_ = scaleOf(false);
    y_ = scaleOf(true);
    label(*across_, drawing_.x, x_, std::clamp(size().width() / 80, 2.0, 12.0));
    label(*up_, drawing_.y, y_, std::clamp(size().height() / 32, 4.0, 8.0));
    for (; series_.size() > drawing_.lines.size(); series_.pop_back()) {
        removeSeries(series_.back());
        delete series_.back();
    }
    while (series_.size() < drawing_.lines.size()) {
        addSeries(series_.emplace_back(new QLineSeries));
        series_.back()->attachAxis(across_);
        series_.back()->attachAxis(up_);
    }
    for (std::size_t number = 0; number < series_.size(); ++number) drawLine(drawing_.lines[number], *series_[number]);
    legend()->setVisible(
        std::ranges::any_of(drawing_.lines, [](const Drawing::Line& line) { return !line.name.isEmpty(); }));
    // The last label along the foot stands half outside the plot.
    const bool besideLegend = legend()->isVisible() && legend()->alignment() == Qt::AlignRight;
    setMargins({margins().left(), margins().top(), besideLegend ? 6 : 22, margins().bottom()});
    decorations_->changed();
}

}  // namespace warren
