#include "desktop/charts/abstraction_tab.h"

#include <QComboBox>
#include <QLabel>
#include <cmath>
#include <numeric>

#include "desktop/abstraction/method_choice.h"
#include "picture/tint_scale.h"
#include "study/abstraction/comparison.h"

namespace warren {
namespace {

constexpr std::uint32_t exactColour = 0x56B4E9;

// The model's plots follow these.
enum Measured : std::uint8_t { OfSituations, OfActiveAgents, OfConfidence, OfError, MeasuredCount };

}  // namespace

AbstractionTab::AbstractionTab(Session& session, ChartData& data) : StepsTab(session, data), chart_(new QComboBox) {
    addControl(tr("Method"), makeMethodBox(session), "abstractionMethod",
               tr("Observers learn to skip work, so the viewport shows an approximate run.\n"
                  "The exact run goes on beside it, and is the one that is charted, rewound and saved."));
    chart_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    addControl(tr("Chart"), chart_, "abstractionChart", tr("What to compare with the exact run"));
    figures_ = addFigures("abstractionFigures");
    connect(chart_, &QComboBox::activated, this, &ChartTab::redraw);
    connect(&session, &Session::modelChanged, this, &AbstractionTab::listCharts);
    connect(&session, &Session::abstractionChanged, this, &ChartTab::redraw);
}

void AbstractionTab::listCharts() {
    const QString chosen = chart_->currentText();
    chart_->clear();
    chart_->addItems({tr("Evaluated situations"), tr("Active agents"), tr("Confidence"), tr("Error")});
    for (const Plot& plot : session_.model()->plots) chart_->addItem(tr("Plot: %1").arg(plot.name.c_str()));
    chart_->setCurrentIndex(std::max(0, chart_->findText(chosen)));
}

QString AbstractionTab::excuse() const {
    if (session_.measures().samples > 0) return chart_->currentIndex() == OfError ? needsPlots(1) : QString();
    figures_->clear();
    return session_.abstraction()
               ? tr("Play or step to compare the two runs.")
               : tr("Abstraction is Warren's only approximate mode: observers learn what groups of agents do, and skip "
                    "their work.\nChoose a method to start it from this step. The exact run goes on beside it.");
}

std::vector<Plotted> AbstractionTab::plots() const {
    switch (const int row = chart_->currentIndex()) {
    case OfSituations: return {{"exact_situations", exactColour}, {"situations", subsumedColour}};
    case OfActiveAgents: return {{"exact_active_agents", exactColour}, {"active_agents", subsumedColour}};
    case OfConfidence: return {{"confidence", subsumedColour}};
    case OfError: return {{"error", subsumedColour}};
    default:
        const std::string& name = session_.model()->plots.at(static_cast<std::size_t>(row - MeasuredCount)).name;
        return {{name + "_exact", exactColour}, {name + "_approximate", subsumedColour}};
    }
}

void AbstractionTab::compare() {
    const History& exact = session_.history();
    compared_ = {compared(session_.measures(), exact.series, exact.markers), exact.markers, compared_.rewrites + 1};
}

Drawing AbstractionTab::makeDrawing(std::size_t columns) {
    compare();
    const double largest = largestOf(curves_.raw("error"));
    QStringList lines{
        tr("Situations in all: %1% of the exact run's")
            .arg(100 * totalOf(curves_.raw("situations")) / std::max(1.0, totalOf(curves_.raw("exact_situations"))), 0,
                 'f', 0)};
    if (!std::isnan(largest)) lines << tr("Largest error: %1% of a plot's range").arg(100 * largest, 0, 'f', 2);
    figures_->setText(lines.join('\n'));

    const int row = std::min<int>(chart_->currentIndex(), MeasuredCount);
    Drawing drawing = StepsTab::makeDrawing(columns);
    drawing.title = tr("an approximate run beside the exact one");
    drawing.y.title =
        QStringList{tr("Situations"), tr("Active agents"), tr("Confidence"), tr("Error / range"), tr("Value")}.at(row);
    for (Drawing::Line& line : drawing.lines)
        if (!line.name.isEmpty()) line.name = line.colour == exactColour ? tr("exact") : tr("approximate");
    drawing.y.whole = row <= OfActiveAgents;
    if (row == OfConfidence) drawing.y.range = {0, 1};
    return drawing;
}

// Every measure, as the command line writes them.
ChartTable AbstractionTab::table() {
    compare();
    const Series& all = compared_.series;
    std::vector<double> steps(all.samples);
    std::iota(steps.begin(), steps.end(), 0.0);
    ChartTable made;
    made.add("step", steps);
    for (const std::string& name : all.names) made.add(name, all.column(name));
    return made;
}

}  // namespace warren
