#include "desktop/charts/chart_tab.h"

#include <QComboBox>
#include <QElapsedTimer>
#include <QFormLayout>
#include <QLabel>
#include <QSpinBox>

namespace warren {

ChartTab::ChartTab(Session& session, ChartData& data)
    : session_(session),
      data_(data),
      view_(new ChartView),
      excuse_(new QLabel),
      side_(new QWidget),
      form_(new QFormLayout(side_)) {
    view_->hide();
    view_->readout = [this](QPointF position) { return readout(position); };
    excuse_->setTextFormat(Qt::PlainText);
    excuse_->setAlignment(Qt::AlignCenter);
    excuse_->setWordWrap(true);
    excuse_->setForegroundRole(QPalette::PlaceholderText);
    side_->setFixedWidth(270);
    side_->hide();
    form_->setContentsMargins(10, 6, 6, 0);
    form_->setVerticalSpacing(3);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(view_, 1);
    layout->addWidget(excuse_, 1);
    layout->addWidget(side_);

    refresh_.setSingleShot(true);
    connect(&refresh_, &QTimer::timeout, this, &ChartTab::redraw);
    connect(view_, &ChartView::needsDrawing, this, &ChartTab::redraw);
    for (const auto signal : {&Session::historyGrew, &Session::frameArrived, &Session::modelChanged})
        connect(&session, signal, this, &ChartTab::redrawSoon);
    connect(&session, &Session::restarted, this, [this] {
        view_->zoom = {};
        redraw();
    });
}

// A chart costs more to draw than a frame, and changes less.
void ChartTab::redrawSoon() {
    if (isVisible() && !refresh_.isActive()) refresh_.start(std::max(pause_, session_.isPlaying() ? 500 : 60));
}

Drawing ChartTab::drawing(std::size_t columns) {
    Drawing made = makeDrawing(columns);
    made.y.log = log_;
    if (view_->zoom.x) made.x.range = view_->zoom.x;
    if (view_->zoom.y) made.y.range = view_->zoom.y;
    return made;
}

void ChartTab::redraw() {
    if (session_.model() == nullptr || !isVisible()) return;
    QElapsedTimer clock;
    clock.start();
    excuse_->setText(excuse());
    excuse_->setVisible(!excuse_->text().isEmpty());
    view_->setVisible(excuse_->text().isEmpty());
    layout()->activate();
    if (excuse_->text().isEmpty()) view_->draw(drawing(static_cast<std::size_t>(view_->width())));
    pause_ = static_cast<int>(10 * clock.elapsed());
}

void ChartTab::showSide(bool shown) { side_->setVisible(shown && form_->rowCount() > 0); }

void ChartTab::setLog(bool log) {
    log_ = log;
    if (view_->zoomsBothAxes) view_->zoom = {};
    redraw();
}

void ChartTab::addControl(const QString& caption, QWidget* control, const char* name, const QString& tip) {
    control->setObjectName(name);
    control->setToolTip(tip);
    if (!caption.isEmpty()) control->setAccessibleName(caption);
    auto* label = new QLabel(caption);
    label->setForegroundRole(QPalette::PlaceholderText);
    form_->addRow(label, control);
    side_->show();
}

QComboBox* ChartTab::addPlotChoice(const QString& caption, const char* name, int first, const QString& tip) {
    auto* box = new QComboBox;
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    addControl(caption, box, name, tip);
    connect(box, &QComboBox::activated, this, [this] {
        view_->zoom = {};
        redraw();
    });
    connect(&session_, &Session::modelChanged, this, [this, box, first] {
        const QString chosen = box->count() > first ? box->currentText() : QString();
        box->clear();
        for (const Plot& plot : session_.model()->plots) box->addItem(plot.name.c_str());
        box->setCurrentIndex(box->findText(chosen) >= 0 ? box->findText(chosen) : std::min(first, box->count() - 1));
    });
    return box;
}

QSpinBox* ChartTab::addFirstStep(const char* name, QWidget* automatic) {
    auto* box = new QSpinBox;
    box->setRange(0, INT32_MAX);
    box->setSingleStep(50);
    box->setKeyboardTracking(false);
    box->setObjectName(name);
    box->setAccessibleName(tr("From step"));
    box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* both = new QWidget;
    auto* row = new QHBoxLayout(both);
    row->setContentsMargins({});
    row->addWidget(box, 1);
    if (automatic != nullptr) row->addWidget(automatic);
    addControl(tr("From step"), both, "", tr("Leave out the start, before the run has settled"));
    connect(box, &QSpinBox::valueChanged, this, &ChartTab::redraw);
    connect(&session_, &Session::opened, box, [box] { box->setValue(0); });
    return box;
}

QLabel* ChartTab::addFigures(const char* name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setWordWrap(true);
    label->setAlignment(Qt::AlignTop);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    label->setContentsMargins(0, 3, 0, 0);
    form_->addRow(label);
    return label;
}

QString ChartTab::needsPlots(std::size_t count) const {
    const Model& model = *session_.model();
    if (model.plots.size() >= count) return {};
    return (count == 1 ? tr("This model has no plots. To chart its population, add:  plot %1")
                       : tr("This chart needs two plots. Add one in the code, such as:  plot %1"))
        .arg(((model.agents.empty() ? "cells = count " : "agents = count ") + model.nameOf(0)).c_str());
}

void ChartTab::resizeEvent(QResizeEvent* /*event*/) { refresh_.start(60); }
void ChartTab::showEvent(QShowEvent* /*event*/) {
    if (whenShown_) whenShown_();
    redraw();
}

}  // namespace warren
