#include "desktop/charts/clusters_tab.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <bit>
#include <cmath>

#include "core/text.h"
#include "picture/annotations.h"

namespace warren {
namespace {

// Touching cells, or somewhat less than the spacing of an even crowd.
double usualReach(const Frame& frame) {
    if (frame.world.lattice) return 1.5;
    double agents = 1;
    for (const Frame::Layer& layer : frame.layers) agents += static_cast<double>(layer.count);
    return roundLength(std::pow(frame.world.volume() / agents, 1 / static_cast<double>(frame.world.dimensions)));
}

}  // namespace

ClustersTab::ClustersTab(Session& session, ChartData& data, QAction* colourByCluster)
    : ChartTab(session, data), colour_(colourByCluster), type_(new QComboBox), reachBox_(new QLineEdit) {
    addControl(tr("Of"), type_, "clusterType", tr("The agents that count"));
    addControl(tr("Link distance"), reachBox_, "linkDistance",
               tr("Two agents are in one cluster if a chain of agents joins them, with no link longer than this"));
    auto* colour = new QCheckBox(tr("Colour by cluster"));
    addControl("", colour, "colourByCluster", tr("Give each cluster a hue in the viewport (C)"));
    figures_ = addFigures("clusterFigures");
    connect(colour, &QCheckBox::toggled, colour_, &QAction::setChecked);
    connect(colour_, &QAction::toggled, colour, &QCheckBox::setChecked);
    connect(colour_, &QAction::toggled, this, &ClustersTab::ask);
    connect(type_, &QComboBox::activated, this, &ClustersTab::ask);
    connect(reachBox_, &QLineEdit::editingFinished, this, [this] {
        const std::optional<double> reach = parseReal(trim(reachBox_->text().toStdString()));
        if (reach > 0)
            reach_ = *reach;
        else
            Q_EMIT session_.failed(
                tr("a link distance is a positive number with a point, not '%1'").arg(reachBox_->text()));
        ask();
    });
    connect(reachBox_, &QLineEdit::returnPressed, reachBox_, &QWidget::clearFocus);
    connect(&session, &Session::modelChanged, this, &ClustersTab::listTypes);
    connect(&session, &Session::opened, this, [this] {
        reach_ = usualReach(*session_.frame());
        colour_->setChecked(false);
        ask();
    });
}

void ClustersTab::listTypes() {
    const QString chosen = type_->currentText();
    type_->clear();
    type_->addItem(tr("All types"));
    for (const AgentType& agent : session_.model()->agents) type_->addItem(agent.name.c_str());
    type_->setCurrentIndex(std::max(0, type_->findText(chosen)));
    ask();
}

void ClustersTab::ask() {
    reachBox_->setText(formatReal(reach_).c_str());
    const int row = type_->currentIndex();
    const ClusterQuery query{row > 0 ? std::optional(static_cast<std::size_t>(row - 1)) : std::nullopt, reach_,
                             colour_->isChecked()};
    session_.showClusters(isVisible() || query.colours ? std::optional(query) : std::nullopt);
}

void ClustersTab::showEvent(QShowEvent* event) {
    ask();
    ChartTab::showEvent(event);
}

void ClustersTab::hideEvent(QHideEvent* /*event*/) { ask(); }

QString ClustersTab::excuse() const {
    const auto& sizes = session_.frame()->clusterSizes;
    if (sizes && !sizes->empty()) return {};
    figures_->clear();
    return sizes ? tr("There are no such agents at this step.") : tr("Finding the clusters…");
}

// A bar for each doubling of the size.
Drawing ClustersTab::makeDrawing(std::size_t /*columns*/) {
    const std::vector<std::size_t>& sizes = session_.frame()->clusterSizes.value();
    std::vector<double> counts(std::bit_width(sizes[0]));
    double members = 0;
    for (const std::size_t size : sizes) {
        ++counts[std::bit_width(size) - 1];
        members += size > 1 ? static_cast<double>(size) : 0;
    }
    const double clusters = static_cast<double>(sizes.size()) - counts[0];
    figures_->setText(clusters == 0
                          ? tr("No clusters: all %1 agents are alone").arg(sizes.size())
                          : tr("%1 %2, and %3 alone\nLargest %4, mean size %5")
                                .arg(brief(clusters), clusters == 1 ? tr("cluster") : tr("clusters"), brief(counts[0]))
                                .arg(sizes[0])
                                .arg(members / clusters, 0, 'f', 1));
    view_->limits = {1, std::exp2(std::max<double>(4, static_cast<double>(counts.size())))};
    Drawing drawing{tr("clusters at a link distance of %1").arg(reach_),
                    {tr("Agents in a cluster"), true, true, view_->limits},
                    {tr("Clusters"), false, true}};
    if (session_.frame()->approximation) drawing.title += tr(", in the approximate run");
    drawing.lines = {{"", 0x7A8394, Drawing::Style::Bars, {}}, {"", 0x56B4E9, Drawing::Style::Bars, {}}};
    for (std::size_t bar = 0; bar < counts.size(); ++bar)
        if (const double size = std::exp2(bar); counts[bar] > 0)
            drawing.lines[bar > 0 ? 1 : 0].points.append({QPointF(size, counts[bar]), QPointF(2 * size, counts[bar])});
    if (!isLog()) drawing.lines.push_back({"", 0, Drawing::Style::Faint, {{1, 0}}});  // so that bars stand on zero
    return drawing;
}

Readout ClustersTab::readout(QPointF position) {
    const double size = view_->shown().valueAt(position).x();
    for (const Drawing::Line& line : view_->shown().drawing().lines)
        for (qsizetype i = 0; i + 1 < line.points.size(); i += 2)
            if (const QPointF bar = line.points[i]; size >= bar.x() && size < 2 * bar.x())
                return {
                    {bar.x() == 1
                         ? tr("%1 alone").arg(brief(bar.y()))
                         : tr("%1 of %2 to %3 agents").arg(brief(bar.y()), brief(bar.x()), brief(2 * bar.x() - 1))}};
    return {};
}

ChartTable ClustersTab::table() {
    ChartTable made{{"size", "clusters"}, {{}, {}}};
    for (const std::size_t size : session_.frame()->clusterSizes.value()) {
        if (made.columns[0].empty() || made.columns[0].back() != static_cast<double>(size)) {
            made.columns[0].push_back(static_cast<double>(size));
            made.columns[1].push_back(0);
        }
        ++made.columns[1].back();
    }
    return made;
}

}  // namespace warren
