#include "desktop/charts/chart_view.h"

#include <QLabel>
#include <QMouseEvent>
#include <cmath>

namespace warren {

ChartView::ChartView() : card_(new QLabel(this)) {
    setAccessibleName(tr("Chart"));
    setStatusTip(tr("Scroll to zoom, drag to pan, double-click to fit"));
    setRenderHint(QPainter::Antialiasing);
    setFrameShape(QFrame::NoFrame);
    setMinimumHeight(110);
    setMouseTracking(true);
    card_->setObjectName("readout");
    card_->setTextFormat(Qt::PlainText);
    card_->setAutoFillBackground(true);
    card_->setBackgroundRole(QPalette::ToolTipBase);
    card_->setFrameShape(QFrame::StyledPanel);
    card_->setMargin(4);
    card_->setAttribute(Qt::WA_TransparentForMouseEvents);
    card_->hide();
    makeChart();
}

void ChartView::makeChart() {
    const std::unique_ptr<QChart> old(chart());
    setChart(chart_ = new Chart(palette()));
    setBackgroundBrush(palette().base());
}

void ChartView::changeEvent(QEvent* event) {
    QChartView::changeEvent(event);
    if (event->type() != QEvent::PaletteChange || chart_ == nullptr) return;
    makeChart();
    Q_EMIT needsDrawing();
}

void ChartView::draw(Drawing drawing) {
    chart_->draw(std::move(drawing));
    showReadout();
}

// Zooms so that this part of the plot fills it.
void ChartView::show(const QRectF& area) {
    const QPointF low = chart_->valueAt(area.bottomLeft()), high = chart_->valueAt(area.topRight());
    const auto isUsable = [](double from, double to) { return to - from > 1e-6 * std::abs(to) && to - from < 1e200; };
    if (!isUsable(low.x(), high.x()) || (zoomsBothAxes && !isUsable(low.y(), high.y()))) return;
    const double shift =
        chart_->xScale().log ? 0 : std::max(0.0, limits.low - low.x()) + std::min(0.0, limits.high - high.x());
    zoom.x = {std::max(low.x() + shift, limits.low), std::min(high.x() + shift, limits.high)};
    if (zoomsBothAxes) zoom.y = {low.y(), high.y()};
    if (!(zoom.x->length() > 0) || (low.x() <= limits.low && high.x() >= limits.high) ||
        high.x() - low.x() >= limits.length())
        zoom = {};
    Q_EMIT needsDrawing();
}

void ChartView::zoomBy(double factor, QPointF about) {
    const QRectF area = chart_->plotArea();
    if (chart_->drawing().x.whole && chart_->xScale().range.length() < 4 && factor > 1) return;
    show({about + (area.topLeft() - about) / factor, area.size() / factor});
}

void ChartView::wheelEvent(QWheelEvent* event) {
    zoomBy(std::pow(1.25, event->angleDelta().y() / 120.0), event->position());
}

bool ChartView::isOnHandle(QPointF position) const {
    const std::optional<double> handle = chart_->drawing().handle;
    return handle && std::abs(chart_->positionOf({*handle, 1}).x() - position.x()) <= 7;
}

void ChartView::mousePressEvent(QMouseEvent* event) {
    pointer_ = event->position();
    holdsHandle_ = isOnHandle(*pointer_);
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF moved = event->position() - pointer_.value_or(event->position());
    pointer_ = event->position();
    const bool drags = event->buttons() != Qt::NoButton;
    viewport()->setCursor((drags ? holdsHandle_ : isOnHandle(*pointer_)) ? Qt::SplitHCursor : Qt::ArrowCursor);
    if (drags && holdsHandle_)
        moveHandle(chart_->xScale().range.nearest(chart_->valueAt(*pointer_).x()));
    else if (drags && zoom.x)
        show(chart_->plotArea().translated(-moved));
    showReadout();
}

void ChartView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    zoom = {};
    Q_EMIT needsDrawing();
}

void ChartView::keyPressEvent(QKeyEvent* event) {
    const QRectF area = chart_->plotArea();
    const int key = event->key();
    if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus)
        zoomBy(key == Qt::Key_Minus ? 1 / 1.5 : 1.5, area.center());
    else if ((key == Qt::Key_Left || key == Qt::Key_Right) && zoom.x)
        show(area.translated(area.width() * (key == Qt::Key_Left ? -0.2 : 0.2), 0));
    else if (key == Qt::Key_Home)
        mouseDoubleClickEvent(nullptr);
    else
        event->ignore();
}

void ChartView::leaveEvent(QEvent* /*event*/) {
    pointer_.reset();
    showReadout();
}

void ChartView::showReadout() {
    const bool inside = pointer_ && readout && chart_->plotArea().adjusted(-4, -6, 4, 0).contains(*pointer_);
    const Readout found = inside ? readout(*pointer_) : Readout();
    if (std::exchange(marked_, found.points) != found.points) viewport()->update();
    card_->setVisible(!found.lines.isEmpty());
    if (found.lines.isEmpty()) return;
    const qsizetype most = std::max(2, (height() - 16) / fontMetrics().lineSpacing());
    card_->setText(found.lines.mid(0, most).join('\n'));
    card_->adjustSize();
    const int x = static_cast<int>(pointer_->x());
    card_->move(x + card_->width() + 16 < width() ? x + 14 : x - 14 - card_->width(), 4);
}

void ChartView::drawForeground(QPainter* painter, const QRectF& /*rect*/) {
    painter->setPen(QPen(palette().text(), 1.2));
    painter->setBrush(Qt::NoBrush);
    for (const QPointF& point : marked_)
        if (const QPointF place = chart_->positionOf(point); chart_->plotArea().adjusted(-1, -1, 1, 1).contains(place))
            painter->drawEllipse(place, 3.5, 3.5);
}

}  // namespace warren
