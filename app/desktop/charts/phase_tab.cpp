#include "desktop/charts/phase_tab.h"

#include <QComboBox>
#include <QSpinBox>
#include <cmath>
#include <numeric>

namespace warren {
namespace {

std::string nameIn(const QComboBox* box) { return box->currentText().toStdString(); }

}  // namespace

PhaseTab::PhaseTab(Session& session, ChartData& data)
    : ChartTab(session, data),
      across_(addPlotChoice(tr("Across"), "across", 0, tr("The plot on the horizontal axis"))),
      up_(addPlotChoice(tr("Up"), "up", 1, tr("The plot on the vertical axis"))),
      from_(addFirstStep("phaseFrom")) {
    view_->zoomsBothAxes = true;
}

// A filtered path is smooth, so it can skip steps. Of a path that is still too long, the end is drawn.
QList<QPointF> PhaseTab::pathOf(Curves& curves, double period, std::size_t most) {
    const std::span<const double> x = curves.filtered(nameIn(across_), period),
                                  y = curves.filtered(nameIn(up_), period);
    const Interval across = curves.range(nameIn(across_)), up = curves.range(nameIn(up_));
    const auto stride = static_cast<std::ptrdiff_t>(std::max(1.0, period / 16));
    QList<QPointF> points;
    for (auto step = std::min(std::ssize(x), std::ssize(y)) - 1;
         step >= from_->value() && points.size() < static_cast<qsizetype>(most); step -= stride)
        if (const QPointF point(x.begin()[step], y.begin()[step]); !std::isnan(point.x() + point.y()))
            points.append({across.nearest(point.x()), up.nearest(point.y())});
    return points;
}

Drawing PhaseTab::makeDrawing(std::size_t columns) {
    const std::size_t most = 2 * std::max<std::size_t>(columns, 500);
    const std::uint32_t colour = plotsOf(*session_.model())[static_cast<std::size_t>(up_->currentIndex())].colour;
    Drawing drawing{tr("phase plane"), {across_->currentText(), isLog()}, {up_->currentText()}};
    drawing.lines = {
        {"", colour, Drawing::Style::Faint, pathOf(data_.now, 2, most)},
        {data_.earlier ? tr("this run") : "", colour, Drawing::Style::Bold, pathOf(data_.now, data_.period, most)}};
    if (data_.earlier)
        drawing.lines.push_back(
            {tr("kept"), 0x9AA3B4, Drawing::Style::Earlier, pathOf(data_.earlier->curves, data_.period, most)});
    const std::span<const double> x = data_.now.raw(nameIn(across_)), y = data_.now.raw(nameIn(up_));
    if (const auto now = static_cast<std::size_t>(session_.step());
        now < std::min(x.size(), y.size()) && !std::isnan(x[now] + y[now]))
        drawing.lines.push_back({"", 0x56B4E9, Drawing::Style::Dots, {{x[now], y[now]}}});
    return drawing;
}

Readout PhaseTab::readout(QPointF position) {
    const std::span<const double> x = data_.now.raw(nameIn(across_)), y = data_.now.raw(nameIn(up_));
    const std::size_t end = std::min(x.size(), y.size());
    Readout found;
    double least = 30;  // pixels
    for (std::size_t step =
             std::max(static_cast<std::size_t>(from_->value()), end - std::min<std::size_t>(end, 20'000));
         step < end; ++step) {
        const double distance = (view_->shown().positionOf({x[step], y[step]}) - position).manhattanLength();
        if (!(distance < least)) continue;
        least = distance;
        found = {{tr("Step %1").arg(step), across_->currentText() + ": " + brief(x[step]),
                  up_->currentText() + ": " + brief(y[step])},
                 {{x[step], y[step]}}};
    }
    return found;
}

ChartTable PhaseTab::table() {
    std::vector<double> steps(data_.now.history().series.samples);
    std::iota(steps.begin(), steps.end(), 0.0);
    ChartTable made;
    made.add("step", steps);
    for (const QComboBox* box : {across_, up_}) made.add(nameIn(box), data_.now.raw(nameIn(box)));
    for (const QComboBox* box : {across_, up_})
        made.add(nameIn(box) + "_lowpass", data_.now.filtered(nameIn(box), data_.period));
    return made;
}

}  // namespace warren
