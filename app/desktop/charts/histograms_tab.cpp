#include "desktop/charts/histograms_tab.h"

#include <QComboBox>
#include <QLabel>

namespace warren {

HistogramsTab::HistogramsTab(Session& session, ChartData& data) : ChartTab(session, data), choice_(new QComboBox) {
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    addControl(tr("Of"), choice_, "histogram", tr("One of those that the model declares with 'histogram'"));
    figures_ = addFigures("histogramFigures");
    connect(choice_, &QComboBox::activated, this, [this] {
        view_->zoom = {};
        redraw();
    });
    connect(&session, &Session::modelChanged, this, [this] {
        const QString before = choice_->currentText();
        choice_->clear();
        for (const Histogram& each : session_.model()->histograms) choice_->addItem(each.name.c_str());
        choice_->setCurrentIndex(std::max(0, choice_->findText(before)));
    });
}

std::size_t HistogramsTab::chosen() const { return static_cast<std::size_t>(std::max(0, choice_->currentIndex())); }

void HistogramsTab::showEvent(QShowEvent* event) {
    session_.showHistograms(true);
    ChartTab::showEvent(event);
}

void HistogramsTab::hideEvent(QHideEvent* /*event*/) { session_.showHistograms(false); }

QString HistogramsTab::excuse() const {
    const bool isCounted = chosen() < session_.frame()->histograms.size();
    if (isCounted && !bins().empty()) return {};
    figures_->clear();
    if (session_.model()->histograms.empty())
        return tr("This model has no histogram. Add one, such as:  histogram ages = Fox f: f.age");
    return isCounted ? tr("There are no values at this step.") : tr("Counting…");
}

Drawing HistogramsTab::makeDrawing(std::size_t /*columns*/) {
    const Model& model = *session_.model();
    const std::size_t population = model.aggregates[histogram().aggregate].seen, types = model.agents.size();
    const QString unit = population < types ? tr("Agents") : tr("Cells");
    view_->limits = {bins().front().low + shift(), bins().back().high + shift()};
    Drawing drawing{tr("%1 at step %2").arg(histogram().name.c_str()).arg(session_.frame()->step),
                    {histogram().name.c_str(), false, !histogram().type.holdsReals(), view_->limits},
                    {unit, false, true}};
    for (const std::string& choice : model.choicesOf(histogram().type)) drawing.x.names << choice.c_str();
    drawing.lines = {
        {"",
         (population < types ? model.agents[population].look : model.grids[population - types].look).colour,
         Drawing::Style::Bars,
         {}}};
    if (drawing.lines[0].colour == 0) drawing.lines[0].colour = 0x56B4E9;  // a hidden grid has none
    double all = 0;
    for (const Bin& bin : bins()) {
        const auto count = static_cast<double>(bin.count);
        all += count;
        if (count > 0)
            drawing.lines[0].points.append({QPointF(bin.low + shift(), count), QPointF(bin.high + shift(), count)});
    }
    if (!isLog())
        drawing.lines.push_back(
            {"", 0, Drawing::Style::Faint, {{view_->limits.low, 0}}});  // so that bars stand on zero
    figures_->setText(
        tr("%1 %2 at step %3").arg(brief(all), unit.toLower()).arg(session_.frame()->step) +
        (drawing.x.names.isEmpty() ? tr("\nEach bar is %1 wide").arg(brief(bins()[0].high - bins()[0].low)) : ""));
    return drawing;
}

Readout HistogramsTab::readout(QPointF position) {
    if (!excuse().isEmpty()) return {};
    const double value = view_->shown().valueAt(position).x() - shift();
    const QStringList& names = view_->shown().drawing().x.names;
    for (const Bin& bin : bins()) {
        if (value < bin.low || value >= bin.high) continue;
        const QString range = !names.isEmpty()          ? names.value(static_cast<int>(bin.low))
                              : shift() == 0            ? tr("%1 up to %2").arg(brief(bin.low), brief(bin.high))
                              : bin.high - bin.low == 1 ? brief(bin.low)
                                                        : tr("%1 to %2").arg(brief(bin.low), brief(bin.high - 1));
        return {{QString("%1: %2").arg(range).arg(bin.count)}};
    }
    return {};
}

ChartTable HistogramsTab::table() {
    ChartTable made{{"low", "high", "count"}, {{}, {}, {}}};
    for (const Bin& bin : bins()) {
        made.columns[0].push_back(bin.low);
        made.columns[1].push_back(bin.high);
        made.columns[2].push_back(static_cast<double>(bin.count));
    }
    return made;
}

}  // namespace warren
