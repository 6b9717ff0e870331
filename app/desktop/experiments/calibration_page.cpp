#include "desktop/experiments/calibration_page.h"

#include <QBoxLayout>
#include <QInputDialog>
#include <QPushButton>

#include "core/text.h"
#include "desktop/charts/chart_view.h"
#include "desktop/charts/curves.h"
#include "desktop/experiments/results_table.h"
#include "desktop/workspace/workspace.h"
#include "experiments/plans.h"
#include "experiments/presets.h"
#include "experiments/sweep_file.h"
#include "files/output_file.h"
#include "language/checker/look.h"

namespace warren {
namespace {

QList<QPointF> byGeneration(const std::vector<double>& scores) {
    QList<QPointF> points;
    for (double generation = 1; const double score : scores) {
        if (!std::isnan(score)) points.append({generation, score});
        ++generation;
    }
    return points;
}

}  // namespace

CalibrationPage::CalibrationPage(Session& session, Workspace& workspace)
    : ExperimentPage(
          ExperimentKind::Calibrate, session, workspace,
          tr("Tick what to search over, say what makes a run good, and press Run. Everything else is as it is "
             "set in the main window.\n\nThe best score is drawn as the generations pass.")),
      curve_(new ChartView),
      fit_(new ChartView) {
    auto* charts = new QWidget;
    auto* column = new QVBoxLayout(charts);
    column->setContentsMargins(0, 0, 0, 0);
    for (ChartView* chart : {curve_, fit_}) {
        column->addWidget(chart, 1);
        connect(chart, &ChartView::needsDrawing, this, &CalibrationPage::redraw);
    }
    curve_->setObjectName("calibrate.curve");
    fit_->setObjectName("calibrate.fit");
    curve_->readout = [this](QPointF position) -> Readout {
        const double generation = std::round(curve_->shown().valueAt(position).x());
        if (!(generation >= 1 && generation <= static_cast<double>(calibrationResult_.bestSoFar.size()))) return {};
        const auto number = static_cast<std::size_t>(generation) - 1;
        return {
            {tr("generation %1").arg(generation), tr("best so far %1").arg(brief(calibrationResult_.bestSoFar[number])),
             tr("median %1").arg(brief(calibrationResult_.medians[number]))},
            {{generation, calibrationResult_.bestSoFar[number]}}};
    };
    fit_->readout = [](QPointF) { return Readout(); };
    setCharts(charts);
    addButton("preset", tr("Save as a &preset…"), [this] {
        savePreset();
    })->setToolTip(tr("Adds the chosen trial to the model's code"));
}

ExperimentPage::Work CalibrationPage::prepare(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model,
                                              std::vector<NewAgents> agents) {
    const auto plan = std::make_shared<Calibration>(calibrationOf(spec, model));
    plan->protocol.agents = std::move(agents);
    if (!mayDropResults()) throw Cancelled();
    showNotes(plan->protocol.notes);
    unsaved_ = {};
    plan_ = plan;
    calibrationResult_ = {};
    trials_.clear();
    bestRow_.reset();
    table_->reset(trialHeadings(*plan));
    fit_->setVisible(plan->target.has_value());
    curve_->zoom = fit_->zoom = {};
    return [this, plan](const ExecutionContext& execution) {
        Calibration::Observer observer;
        observer.runFinished = [&](std::uint64_t done) { postProgress(done, plan->runs(), true); };
        observer.improved = [this](const Calibration::Trial& trial, const Outcome& outcome) {
            post(
                [=, this] { std::tie(calibrationResult_.best, calibrationResult_.ofBest) = std::tie(trial, outcome); });
        };
        observer.generationFinished = [this](const std::vector<Calibration::Trial>& trials) {
            post([=, this] { take(trials); });
        };
        return plan->search(execution, observer);
    };
}

// The choice follows the best trial, until the user chooses another.
void CalibrationPage::take(const std::vector<Calibration::Trial>& generation) {
    const bool follows = table_->chosen() == bestRow_;
    const std::optional<std::size_t> before = bestRow_;
    calibrationResult_.add(generation);
    for (const Calibration::Trial& trial : generation) {
        if (trial.failure.empty() && (!bestRow_ || plan_->isBetter(trial.score, trials_[*bestRow_].score)))
            bestRow_ = trials_.size();
        trials_.push_back(trial);
        table_->add(trialRow(*plan_, trial));
    }
    if (follows && bestRow_ && bestRow_ != before) table_->choose(*bestRow_);
}

void CalibrationPage::drawCurve() {
    const Interval all{1, static_cast<double>(std::max<std::size_t>(plan_->size.generations, 2))};
    Drawing drawing{"",
                    {tr("generation"), false, true, curve_->zoom.x.value_or(all)},
                    {plan_->target ? tr("error") : scoreName(*plan_).c_str()}};
    drawing.lines = {
        {tr("median"), paletteColour(0), Drawing::Style::Bold, byGeneration(calibrationResult_.medians)},
        {tr("best so far"), paletteColour(1), Drawing::Style::Bold, byGeneration(calibrationResult_.bestSoFar)}};
    curve_->draw(std::move(drawing));
}

// On the target's clock.
void CalibrationPage::drawFit() {
    const TargetSeries& target = plan_->target.value();
    Drawing drawing{"", {tr("step of the target"), false, true, fit_->zoom.x}, {tr("best run")}};
    const double eta = calibrationResult_.best && plan_->variesSteps()
                           ? target.steps.back() / plan_->runOf(calibrationResult_.best->values).steps
                           : 1;
    const std::vector<Plotted> plots = plotsOf(*plan_->protocol.model);
    for (std::size_t column = 0; column < plan_->protocol.questions.size(); ++column) {
        const Plotted& plot = plots[findNamed(plots, plan_->protocol.questions[column].text).value()];
        QList<QPointF> wanted, found;
        for (std::size_t row = 0; row < target.steps.size(); row += target.steps.size() / 2000 + 1)
            if (!std::isnan(target.values[row][column])) wanted.append({target.steps[row], target.values[row][column]});
        if (calibrationResult_.best) found = outline(calibrationResult_.ofBest.series[column], 1000);
        for (QPointF& point : found) point.rx() *= eta;
        drawing.lines.push_back({plot.name.c_str(), plot.colour, Drawing::Style::Bold, found});
        drawing.lines.push_back({tr("its target"), plot.colour, Drawing::Style::Earlier, wanted});
    }
    fit_->draw(std::move(drawing));
}

void CalibrationPage::redraw() {
    if (plan_) drawCurve();
    if (plan_ && plan_->target) drawFit();
}

QString CalibrationPage::summary() const {
    if (!calibrationResult_.best)
        return calibrationResult_.failed > 0 ? tr("every trial failed") : tr("no generation was finished");
    return tr("the best %1 is %2, of %3 trials")
               .arg(scoreName(*plan_).c_str(), brief(calibrationResult_.best->score))
               .arg(calibrationResult_.trials) +
           (calibrationResult_.failed > 0 ? tr("; %1 failed").arg(calibrationResult_.failed) : "");
}

std::pair<const Protocol*, Run> CalibrationPage::chosenRun() const {
    return {&plan_->protocol, plan_->runOf(trials_[table_->chosen().value()].values)};
}

void CalibrationPage::savePreset() {
    attempt([&, plan = plan_, trial = trials_[table_->chosen().value()]] {
        ModelDocument& document = workspace_.document();
        const std::shared_ptr<const Model> model = document.check();
        if (namesOf(model->parameters) != namesOf(plan->protocol.model->parameters))
            throw InputError("The code in the editor has other parameters than the model that was calibrated.");
        if (!trial.failure.empty()) throw InputError("This trial failed: " + trial.failure);
        bool named = false;
        const QString typed =
            QInputDialog::getText(this, tr("New preset"), tr("The name of the preset that this trial becomes:"),
                                  QLineEdit::Normal, presetName(*model, "").c_str(), &named);
        if (!named) return;
        const std::string name = presetName(*model, typed.trimmed().toStdString());
        document.replace(withPreset(document.code(), presetText(*plan, trial, name)));
        workspace_.apply(false);
        say(tr("The code now has the preset %1. Save the model to keep it.").arg(name.c_str()));
    });
}

Job CalibrationPage::exporter(const ExportRequest& request) const {
    return [request, headings = table_->headings(), rows = table_->rows(),
            curve = curveSvg(*plan_, calibrationResult_)](const Progress&) {
        request.format == "csv" ? writeRows(request.path, headings, rows) : writeWhole(request.path, curve);
    };
}

}  // namespace warren
