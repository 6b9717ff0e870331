#include "desktop/charts/orders_tab.h"

#include <QCheckBox>
#include <QComboBox>
#include <cmath>

#include "core/text.h"
#include "picture/tint_scale.h"
#include "run/rule_orders.h"

namespace warren {

OrdersTab::OrdersTab(Session& session, ChartData& data)
    : StepsTab(session, data),
      curves_(session.orderHistory()),
      type_(new QComboBox),
      colour_(new QCheckBox(tr("Colour by order"))) {
    addControl(tr("Of"), type_, "orderType", tr("A type that has 'evolve rules'"));
    addControl("", colour_, "colourByOrder", tr("Give its agents the colours of their orders in the viewport"));
    connect(type_, &QComboBox::activated, this, &OrdersTab::ask);
    connect(colour_, &QCheckBox::toggled, this, &OrdersTab::ask);
    connect(&session, &Session::modelChanged, this, &OrdersTab::listTypes);
    connect(&session, &Session::opened, colour_, [this] { colour_->setChecked(false); });
}

void OrdersTab::listTypes() {
    const QString chosen = type_->currentText();
    type_->clear();
    for (const AgentType& agent : session_.model()->agents)
        if (agent.firstRank) type_->addItem(agent.name.c_str());
    type_->setCurrentIndex(std::max(0, type_->findText(chosen)));
    ask();
}

void OrdersTab::ask() {
    session_.colourByOrder(
        colour_->isChecked() ? findNamed(session_.model()->agents, type_->currentText().toStdString()) : std::nullopt);
    redrawSoon();
}

QString OrdersTab::prefix() const { return type_->currentText() + ": "; }

QString OrdersTab::excuse() const {
    if (type_->count() == 0) return tr("No rules evolve in this model. To let them, add to a type:  evolve rules 0.05");
    return plots().empty() ? tr("The shares of the orders are charted as the run plays.") : QString();
}

// Those that are commonest now, and the one that was at first.
std::vector<Plotted> OrdersTab::plots() const {
    const std::vector<AgentType>& agents = session_.model()->agents;
    const auto type = findNamed(agents, type_->currentText().toStdString());
    if (!type) return {};
    const Series& series = session_.orderHistory().series;
    const std::string start = prefix().toStdString();
    std::vector<std::pair<double, std::string>> ranked;
    for (std::size_t column = 0; column < series.names.size(); ++column) {
        if (!series.names[column].starts_with(start)) continue;
        const double share = series.columns[column].back();
        ranked.emplace_back(ranked.empty() ? 2 : std::isnan(share) ? 0 : share, series.names[column]);
    }
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, std::string>::first);
    ranked.resize(std::min(ranked.size(), ordersShown - 1));
    std::vector<Plotted> shown;
    shown.reserve(ranked.size());
    for (const auto& [share, name] : ranked)
        shown.push_back({name, hueScale()[tintOfOrder(agents[*type], name.substr(start.size()))]});
    return shown;
}

Drawing OrdersTab::makeDrawing(std::size_t columns) {
    Drawing drawing = StepsTab::makeDrawing(columns);
    drawing.title = tr("orders of the rules of %1").arg(type_->currentText());
    drawing.y.title = tr("Share");
    drawing.markers = session_.history().markers;
    for (Drawing::Line& line : drawing.lines) line.name.remove(0, prefix().size());
    return drawing;
}

}  // namespace warren
