#include "desktop/experiments/sweep_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>

#include "desktop/experiments/experiment_form.h"
#include "desktop/experiments/heat_map_view.h"
#include "desktop/experiments/results_table.h"
#include "experiments/plans.h"
#include "experiments/sweep_file.h"
#include "files/output_file.h"

namespace warren {
namespace {

constexpr std::array<const char*, 3> viewKeys = {"show", "across", "up"};

}  // namespace

SweepPage::SweepPage(Session& session, Workspace& workspace)
    : ExperimentPage(ExperimentKind::Sweep, session, workspace,
                     tr("Tick what to vary, and press Run. Everything else is as it is set in the main window.\n\n"
                        "A heat map fills in as the runs finish.")),
      map_(new HeatMapView),
      file_(static_cast<QLineEdit*>(form_->addFileRow(
          tr("Write rows to"), "out",
          tr("Each row is written as it finishes, and a sweep goes on from the rows that are there"), true))) {
    auto* row = new QHBoxLayout;
    const std::array captions = {tr("&Show"), tr("&Across"), tr("&Up")};
    for (std::size_t i = 0; i < choices_.size(); ++i) {
        auto* label = new QLabel(captions[i]);
        label->setBuddy(choices_[i] = new QComboBox);
        choices_[i]->setObjectName(QString("sweep.") + viewKeys[i]);
        choices_[i]->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        choices_[i]->setToolTip(tr("A cell is the mean over the seeds, and over whatever else is varied"));
        row->addWidget(label);
        row->addWidget(choices_[i]);
        row->addSpacing(8);
        connect(choices_[i], &QComboBox::currentTextChanged, this, [this, i](const QString& text) {
            frameOptions_[i] = text;
            makeMap();
        });
    }
    row->addStretch();
    auto* charts = new QWidget;
    auto* column = new QVBoxLayout(charts);
    column->setContentsMargins(0, 0, 0, 0);
    column->addLayout(row);
    column->addWidget(map_, 1);
    setCharts(charts);
    connect(map_, &HeatMapView::picked, table_, &ResultsTable::choose);
    connect(map_, &HeatMapView::opened, this, &SweepPage::openChosen);
}

void SweepPage::takeView(const ExperimentSpec& spec) {
    for (std::size_t i = 0; i < frameOptions_.size(); ++i) frameOptions_[i] = spec.value(viewKeys[i]).c_str();
}

void SweepPage::addView(ExperimentSpec& spec) const {
    std::vector<std::string> axes{"seed"};
    for (const std::string& entry : spec.values("vary")) axes.push_back(nameAndValues(entry).first);
    for (std::size_t i = 0; i < frameOptions_.size(); ++i)
        if (const std::string wish = frameOptions_[i].toStdString();
            i == 0 ? !wish.empty() : std::ranges::count(axes, wish) > 0)
            spec.add(viewKeys[i], wish);
}

ExperimentPage::Work SweepPage::prepare(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model,
                                        std::vector<NewAgents> agents) {
    Sweep plan = sweepOf(spec, model);
    if (plan.factors.empty() && plan.seeds == 1) throw InputError("Tick something to vary, or ask for several seeds.");
    plan.protocol.agents = std::move(agents);
    const auto sweep = std::make_shared<const SweepTable>(std::move(plan), spec);

    // Rows that are already here count as those of a file do.
    const bool goesOn = sweep_ && sweep_->digest() == sweep->digest() && sweep_->headings() == sweep->headings();
    if (!goesOn && !mayDropResults()) throw Cancelled();
    const std::string path = file_->text().trimmed().toStdString();
    const auto file = path.empty() ? nullptr : std::make_shared<SweepFile>(path, *sweep, false);
    writesRows_ = file != nullptr;
    if (!goesOn || file) unsaved_ = {};
    std::vector<Row> rows = goesOn ? table_->rows() : std::vector<Row>();
    if (file) {
        file->addMissing(rows);
        rows = file->rows();
    }
    sweep_ = sweep;
    showRows(rows);
    return [this, sweep, file, rows](const ExecutionContext& execution) {
        const std::uint64_t runs = sweep->sweep().runs();
        const auto progress = [&](std::uint64_t done, const Row* row) {
            postProgress(done, runs, row != nullptr);
            if (row != nullptr) post([this, row = *row] { table_->add(row); });
        };
        postProgress(0, runs, false);
        const bool finished = file ? file->perform(execution, progress) : sweep->perform(rows, execution, progress);
        post([this, finished] {
            if (finished && !table_->chosen()) showRows(sweep_->sorted(table_->rows()));
        });
        return finished;
    };
}

void SweepPage::showRows(std::vector<Row> rows) {
    table_->reset(sweep_->headings(), std::move(rows));
    for (std::size_t fixed = sweep_->sweep().factors.size(); fixed < sweep_->seedColumn(); ++fixed)
        table_->hideColumn(static_cast<int>(fixed));
    offerViews();
}

void SweepPage::offerViews() {
    const std::vector<std::string> axes = HeatMap::axesOf(*sweep_);
    for (std::size_t i = 0; i < choices_.size(); ++i) {
        const QSignalBlocker quiet(choices_[i]);
        choices_[i]->clear();
        for (const std::string& name : i == 0 ? sweep_->results() : axes) choices_[i]->addItem(name.c_str());
        const int usual = i == 2 && axes.size() > 1 && choices_[1]->currentIndex() == 0 ? 1 : 0;
        const int wished = choices_[i]->findText(frameOptions_[i]);
        choices_[i]->setCurrentIndex(wished < 0 ? usual : wished);
    }
    makeMap();
}

void SweepPage::makeMap() {
    const auto chosen = [this](std::size_t i) { return choices_[i]->currentText().toStdString(); };
    map_->map.reset();
    attempt([&] { map_->map.emplace(*sweep_, chosen(1), chosen(2), chosen(0)); });
    redraw();
}

void SweepPage::redraw() {
    if (map_->map) map_->map->update(table_->rows());
    map_->update();
}

QString SweepPage::summary() const {
    const std::vector<Row>& rows = table_->rows();
    const auto failed = std::ranges::count_if(rows, [this](const Row& row) { return !sweep_->failureOf(row).empty(); });
    const QString count = (rows.size() == 1 ? tr("1 row") : tr("%1 rows").arg(rows.size())) +
                          (failed > 0 ? tr(", of which %1 failed").arg(failed) : "");
    return rows.size() < sweep_->sweep().runs() ? tr("%1. Run goes on from them.").arg(count) : count;
}

std::pair<const Protocol*, Run> SweepPage::chosenRun() const {
    return {&sweep_->sweep().protocol, sweep_->runOf(table_->rows()[table_->chosen().value()])};
}

Job SweepPage::exporter(const ExportRequest& request) const {
    return [request, sweep = sweep_, rows = table_->rows(), map = map_->map](const Progress&) {
        if (request.format == "csv")
            return writeRows(request.path, sweep->headings(),
                             rows.size() < sweep->sweep().runs() ? rows : sweep->sorted(rows));
        if (!map) throw InputError("there is no heat map to export");
        writeWhole(request.path, svgOf({*map}, sweep->sweep().protocol.model->title));
    };
}

}  // namespace warren
