#include "desktop/charts/spectrum_tab.h"

#include "analysis/low_pass.h"
#include "analysis/transient.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QSpinBox>
#include <cmath>

namespace warren {
namespace {

constexpr std::size_t fewestSteps = 16;
constexpr double weakShare = 0.1;

// The highest point of each stretch of the log axis.
QList<QPointF> outlineOf(const Spectrum& spectrum, Interval periods, std::size_t columns) {
    const double stretch = std::pow(periods.high / periods.low, 2.0 / static_cast<double>(columns + 1));
    QList<QPointF> points;
    double end = 0;
    for (std::size_t bin = spectrum.periods.size(); bin-- > 0;) {
        const QPointF point(spectrum.periods[bin], spectrum.amplitudes[bin]);
        if (bin > 0 && spectrum.periods[bin - 1] < periods.low) continue;
        if (point.x() >= end) {
            points.append(point);
            end = point.x() * stretch;
        } else if (point.y() > points.back().y()) {
            points.back() = point;
        }
        if (point.x() > periods.high) break;
    }
    return points;
}

}  // namespace

SpectrumTab::SpectrumTab(Session& session, ChartData& data)
    : ChartTab(session, data),
      leader_(addPlotChoice(tr("Period of"), "leader", 0, tr("The plot whose dominant period is found: the prey"))),
      follower_(
          addPlotChoice(tr("Lag of"), "follower", 1, tr("The plot whose lag behind the first is found: the predator"))),
      settles_(new QCheckBox(tr("auto"))),
      from_(addFirstStep("spectrumFrom", settles_)) {
    settles_->setObjectName("spectrumAuto");
    settles_->setToolTip(tr("Leave out the steps before both plots have settled, but at most half of the run"));
    settles_->setChecked(true);

    connect(settles_, &QCheckBox::toggled, this, [this] {
        foundFrom_ = from_->value();
        redraw();
    });
    for (const auto signal : {&Session::opened, &Session::restarted})
        connect(&session, signal, this, [this, signal] {
            if (signal == &Session::restarted && !settles_->isChecked()) return;
            from_->setValue(foundFrom_ = 0);
            settles_->setChecked(true);
        });
    view_->moveHandle = [this](double period) { data_.setPeriod(period); };
    figures_ = addFigures("periodAndLag");
}

std::span<const double> SpectrumTab::samplesOf(const Curves& curves, const QComboBox& plot) const {
    const std::span<const double> all = curves.raw(plot.currentText().toStdString());
    return all.subspan(std::min(all.size(), static_cast<std::size_t>(from_->value())));
}

QString SpectrumTab::excuse() const {
    const QString missing = needsPlots(1);
    const std::size_t samples = settles_->isChecked() && from_->value() == foundFrom_
                                    ? data_.now.history().series.samples
                                    : samplesOf(data_.now, *leader_).size();
    if (missing.isEmpty() && samples >= fewestSteps) return {};
    figures_->clear();
    return missing.isEmpty()
               ? tr("A spectrum needs at least %1 steps after step %2.").arg(fewestSteps).arg(from_->value())
               : missing;
}

// A step that the user has chosen ends the automatic choice.
void SpectrumTab::leaveOutTransient() {
    if (from_->value() != foundFrom_) {
        const QSignalBlocker quiet(settles_);
        settles_->setChecked(false);
    }
    if (!settles_->isChecked() || from_->hasFocus()) return;
    std::size_t first = 0;
    for (const QComboBox* plot : {leader_, follower_}) {
        const std::span<const double> all = data_.now.raw(plot->currentText().toStdString());
        if (all.size() >= 2 * fewestSteps) first = std::max(first, transientOf(all));
    }
    const QSignalBlocker quiet(from_);
    from_->setValue(foundFrom_ = static_cast<int>(first));
}

Drawing::Line SpectrumTab::responseOver(Interval periods) const {
    constexpr int points = 120;
    Drawing::Line line{tr("filter keeps"), neutralColour, Drawing::Style::Response, {}};
    for (int point = 0; point <= points; ++point) {
        const double period = periods.low * std::pow(periods.high / periods.low, static_cast<double>(point) / points);
        line.points.append({period, 0.97 * std::clamp(lowPassGain(period, data_.period), 0.0, 1.0)});
    }
    return line;
}

// A zoom draws again, and must not transform again.
void SpectrumTab::measure() {
    leaveOutTransient();
    const History& history = data_.now.history();
    const QString wanted = QString("%1 %2 %3 %4 %5 %6")
                               .arg(leader_->currentText(), follower_->currentText())
                               .arg(from_->value())
                               .arg(history.rewrites)
                               .arg(history.series.samples)
                               .arg(data_.keepings);
    if (std::exchange(measuredFor_, wanted) == wanted) return;
    shown_.clear();
    const std::vector<Plotted> plots = plotsOf(*session_.model());
    for (const bool isEarlier : {false, true})
        for (const QComboBox* plot : {leader_, follower_})
            if ((!isEarlier || data_.earlier) && (plot == leader_ || plot->currentIndex() != leader_->currentIndex()))
                shown_.push_back({plots[static_cast<std::size_t>(plot->currentIndex())], isEarlier,
                                  spectrumOf(samplesOf(isEarlier ? data_.earlier->curves : data_.now, *plot))});
    figures_->setText(summary());
}

QString SpectrumTab::summary() const {
    const std::optional<Spectrum::Peak>& peak = shown_[0].spectrum.dominant;
    if (shown_[0].spectrum.cyclesOfSlowPeak)
        return tr("No period yet: the strongest\nswing has not repeated three times");
    if (!peak) return tr("No period: the plot does not oscillate");
    QString text =
        tr("Dominant period %1 steps%2").arg(peak->period, 0, 'f', 1).arg(peak->share < weakShare ? tr(" (weak)") : "");
    if (std::ranges::max(shown_[0].spectrum.amplitudes) > 1.1 * peak->amplitude)
        text += tr("\nThe taller peak has not repeated three times");
    const std::optional<double> lag =
        lagBehind(samplesOf(data_.now, *leader_), samplesOf(data_.now, *follower_), peak->period);
    if (lag && leader_->currentIndex() != follower_->currentIndex())
        text += (*lag >= 0 ? tr("\nLag of %1: %2 steps behind") : tr("\nLag of %1: %2 steps ahead"))
                    .arg(follower_->currentText())
                    .arg(std::abs(*lag), 0, 'f', 1) +
                (peak->share < weakShare ? tr(" (unsure)") : "");
    return text;
}

Drawing SpectrumTab::makeDrawing(std::size_t columns) {
    measure();
    view_->limits = {2, static_cast<double>(samplesOf(data_.now, *leader_).size()) / 2};
    const Interval periods = view_->zoom.x.value_or(view_->limits);
    Drawing drawing{
        figures_->text().replace('\n', "; "), {tr("Period in steps"), true, false, periods}, {tr("Amplitude")}};
    for (const auto& [plot, isEarlier, spectrum] : shown_)
        drawing.lines.push_back({(isEarlier ? tr("%1, kept") : "%1").arg(plot.name.c_str()), plot.colour,
                                 isEarlier ? Drawing::Style::Earlier : Drawing::Style::Bold,
                                 outlineOf(spectrum, periods, columns)});
    drawing.lines.push_back(responseOver(periods));
    drawing.handle = data_.period;
    if (const auto& peak = shown_[0].spectrum.dominant)
        drawing.lines.push_back({"", shown_[0].plot.colour, Drawing::Style::Dots, {{peak->period, peak->amplitude}}});
    return drawing;
}

Readout SpectrumTab::readout(QPointF position) {
    const double period = view_->shown().valueAt(position).x();
    Readout found{{tr("Period %1 steps").arg(brief(period))}};
    for (const Drawing::Line& line : view_->shown().drawing().lines) {
        if (line.style == Drawing::Style::Response)
            found.lines << tr("The filter keeps %1%").arg(100 * std::abs(lowPassGain(period, data_.period)), 0, 'f', 0);
        if (line.name.isEmpty() || line.points.isEmpty() || line.style == Drawing::Style::Response) continue;
        found.points << std::ranges::min(line.points, {},
                                         [&](const QPointF& point) { return std::abs(point.x() - period); });
        found.lines << QString("%1: %2").arg(line.name, brief(found.points.back().y()));
    }
    return found;
}

ChartTable SpectrumTab::table() {
    measure();
    ChartTable made;
    made.add("period", shown_[0].spectrum.periods);
    for (const auto& [plot, isEarlier, spectrum] : shown_)
        if (!isEarlier) made.add(plot.name, spectrum.amplitudes);
    return made;
}

}  // namespace warren
