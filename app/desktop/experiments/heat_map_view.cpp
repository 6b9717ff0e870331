#include "desktop/experiments/heat_map_view.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

#include "desktop/charts/drawing.h"
#include "desktop/theme.h"

namespace warren {

HeatMapView::HeatMapView() {
    setObjectName("heatMap");
    setAccessibleName(tr("Heat map"));
    setMinimumSize(320, 200);
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    QFont small = font();
    small.setPixelSize(11);
    setFont(small);
}

double HeatMapView::widest(const HeatMap::Axis& axis) const {
    return fontMetrics().horizontalAdvance(std::ranges::max(axis.labels, {}, &std::string::size).c_str()) + 4;
}

QRectF HeatMapView::area() const { return QRectF(rect()).adjusted(map ? 34 + widest(map->up) : 0, 12, -92, -44); }

QRectF HeatMapView::boxOf(std::size_t x, std::size_t y) const {
    const QRectF all = area();
    const double width = all.width() / static_cast<double>(map.value().across.labels.size());
    const double height = all.height() / static_cast<double>(map.value().up.labels.size());
    return {all.left() + width * static_cast<double>(x), all.bottom() - height * static_cast<double>(y + 1), width,
            height};
}

std::optional<std::pair<std::size_t, std::size_t>> HeatMapView::cellAt(QPointF position) const {
    if (!map || !area().adjusted(0, 0.5, -0.5, 0).contains(position)) return std::nullopt;
    const QRectF first = boxOf(0, 0);
    return std::pair(static_cast<std::size_t>((position.x() - first.left()) / first.width()),
                     static_cast<std::size_t>((first.bottom() - position.y()) / first.height()));
}

void HeatMapView::paintCells(QPainter& painter, const HeatMap& shown, Interval range) const {
    const QRectF first = boxOf(0, 0);
    const double seam = std::min(first.width(), first.height()) > 12 ? 1 : 0;
    for (std::size_t y = 0; y < shown.up.labels.size(); ++y) {
        for (std::size_t x = 0; x < shown.across.labels.size(); ++x) {
            const HeatMap::Cell& cell = shown.at(x, y);
            const QRectF box =
                first.translated(first.width() * static_cast<double>(x), -first.height() * static_cast<double>(y));
            const QColor colour =
                cell.runs > 0 ? QColor(heatColour(cell.mean(), range)) : palette().color(QPalette::AlternateBase);
            painter.fillRect(box.adjusted(0, seam, -seam, 0), colour);
            if (box.width() < 44 || box.height() < 18 || !cell.firstRow) continue;
            painter.setPen(qGray(colour.rgb()) > 140 ? Qt::black : Qt::white);
            painter.drawText(box, Qt::AlignCenter, cell.runs > 0 ? brief(cell.mean()) : "–");
        }
    }
}

void HeatMapView::paintAxes(QPainter& painter, const HeatMap& shown) const {
    const QRectF all = area(), first = boxOf(0, 0);
    const auto stride = [](double label, double cell) {
        return static_cast<std::size_t>(std::ceil(label / std::max(cell, 1e-3)));
    };
    for (std::size_t x = 0; x < shown.across.labels.size(); x += stride(widest(shown.across) + 6, first.width()))
        painter.drawText(QRectF(boxOf(x, 0).center().x() - 200, all.bottom() + 3, 400, 16), Qt::AlignCenter,
                         shown.across.labels[x].c_str());
    for (std::size_t y = 0; y < shown.up.labels.size(); y += stride(16, first.height()))
        painter.drawText(QRectF(0, boxOf(0, y).center().y() - 8, all.left() - 6, 16), Qt::AlignRight | Qt::AlignVCenter,
                         shown.up.labels[y].c_str());
    painter.drawText(QRectF(all.left(), all.bottom() + 22, all.width(), 16), Qt::AlignCenter,
                     shown.across.name.c_str());
    painter.rotate(-90);
    painter.drawText(QRectF(-all.bottom(), 6, all.height(), 16), Qt::AlignCenter, shown.up.name.c_str());
    painter.rotate(90);
}

void HeatMapView::paintScale(QPainter& painter, Interval range) const {
    const QRectF bar(area().right() + 16, area().top(), 12, area().height());
    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int stop = 0; stop <= 8; ++stop) gradient.setColorAt(stop / 8.0, heatColour(stop, {0, 8}));
    painter.fillRect(bar, gradient);
    for (const Tick& tick : range.length() > 0 ? ticksOf(range, bar.height() / 40, false, false)
                                               : std::vector<Tick>{{range.low, brief(range.low)}}) {
        const double share = range.length() > 0 ? (tick.value - range.low) / range.length() : 0.5;
        painter.drawText(QRectF(bar.right() + 5, bar.bottom() - share * bar.height() - 8, 60, 16), Qt::AlignVCenter,
                         tick.label);
    }
}

void HeatMapView::paintEvent(QPaintEvent* /*event*/) {
    if (!map) return;
    QPainter painter(this);
    const std::optional<Interval> range = map->range();
    paintCells(painter, *map, range.value_or(Interval()));
    painter.setPen(palette().color(QPalette::PlaceholderText));
    paintAxes(painter, *map);
    if (range) paintScale(painter, *range);
}

bool HeatMapView::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip) return QWidget::event(event);
    const auto* const asking = static_cast<QHelpEvent*>(event);
    QString tip;
    if (const auto place = cellAt(asking->pos()); place && map) {
        const auto line = [](const HeatMap::Axis& axis, std::size_t at) {
            return QString("%1 %2 %3\n").arg(axis.name.c_str(), axis.banded ? "≈" : "=", axis.labels[at].c_str());
        };
        const HeatMap::Cell& cell = map->at(place->first, place->second);
        tip = line(map->across, place->first) + line(map->up, place->second) +
              (cell.runs == 0
                   ? tr("no result")
                   : tr("%1: %2, over %3 of the runs").arg(map->result.c_str(), brief(cell.mean())).arg(cell.runs));
    }
    QToolTip::showText(asking->globalPos(), plainTip(tip), this);
    return true;
}

void HeatMapView::mousePressEvent(QMouseEvent* event) {
    if (const auto place = cellAt(event->position()); place && map)
        if (const std::optional<std::size_t> row = map->at(place->first, place->second).firstRow) Q_EMIT picked(*row);
}

void HeatMapView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (const auto place = cellAt(event->position()); place && map && map->at(place->first, place->second).firstRow)
        Q_EMIT opened();
}

}  // namespace warren
