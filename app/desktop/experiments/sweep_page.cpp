#include "desktop/experiments/sweep_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>

#include "desktop/experiments/heat_map_view.h"
#include "desktop/experiments/results_table.h"
#include "experiments/plans.h"
#include "files/output_file.h"

namespace warren {
namespace {

constexpr std::array<const char*, 3> viewKeys = {"show", "across", "up"};

}  // namespace

SweepPage::SweepPage(Session& session, Workspace& workspace)
    : RowsPage(ExperimentKind::Sweep, session, workspace,
               tr("Tick what to vary, and press Run. Everything else is as it is set in the main window.\n\n"
                  "A heat map fills in as the runs finish.")),
      map_(new HeatMapView) {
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
            wishes_[i] = text;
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
    for (std::size_t i = 0; i < wishes_.size(); ++i) wishes_[i] = spec.value(viewKeys[i]).c_str();
}

void SweepPage::addView(ExperimentSpec& spec) const {
    std::vector<std::string> axes{"seed"};
    for (const std::string& entry : spec.values("vary")) axes.push_back(nameAndValues(entry).first);
    for (std::size_t i = 0; i < wishes_.size(); ++i)
        if (const std::string wish = wishes_[i].toStdString();
            i == 0 ? !wish.empty() : std::ranges::count(axes, wish) > 0)
            spec.add(viewKeys[i], wish);
}

void SweepPage::offerViews() {
    const std::vector<std::string> axes = HeatMap::axesOf(*sweep_);
    for (std::size_t i = 0; i < choices_.size(); ++i) {
        const QSignalBlocker quiet(choices_[i]);
        choices_[i]->clear();
        for (const std::string& name : i == 0 ? sweep_->results() : axes) choices_[i]->addItem(name.c_str());
        const int usual = i == 2 && axes.size() > 1 && choices_[1]->currentIndex() == 0 ? 1 : 0;
        const int wished = choices_[i]->findText(wishes_[i]);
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

Job SweepPage::exporter(const ExportRequest& request) const {
    if (request.format == "csv") return rowsWriter(request.path);
    return [request, sweep = sweep_, map = map_->map](const Progress&) {
        if (!map) throw InputError("there is no heat map to export");
        writeWhole(request.path, svgOf({*map}, sweep->sweep().protocol.model->title));
    };
}

}  // namespace warren
