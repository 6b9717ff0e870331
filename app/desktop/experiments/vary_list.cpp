#include "desktop/experiments/vary_list.h"

#include <QHeaderView>

#include "core/text.h"
#include "desktop/theme.h"
#include "experiments/plans.h"
#include "picture/ticks.h"

namespace warren {
namespace {

// A calibration is offered the whole range, a sweep about five values around the present one, and a sensitivity
// analysis half of that to either side.
std::string offeredValues(const Parameter& parameter, ExperimentKind kind) {
    const bool sweeps = kind == ExperimentKind::Sweep;
    if (!parameter.choices.empty()) return kind != ExperimentKind::Calibrate ? join(parameter.choices, ",") : "";
    double reach = parameter.value != 0 ? std::abs(parameter.value) : parameter.bounded ? parameter.greatest : 1;
    Interval range{parameter.least, parameter.greatest};
    if (kind == ExperimentKind::Sensitivity) reach = parameter.type == intType ? std::ceil(reach / 2) : reach / 2;
    if (kind != ExperimentKind::Calibrate || !parameter.bounded)
        range = {std::max(range.low, parameter.value - reach), std::min(range.high, parameter.value + reach)};
    const auto text = [](double value) { return QString::number(value, 'g', 10).toStdString(); };
    if (!sweeps) return text(range.low) + ':' + text(range.high);
    const std::vector<Tick> ticks =
        range.length() > 0 ? ticksOf(range, 6, false, parameter.type == intType) : std::vector<Tick>();
    if (ticks.size() < 2) return formatReal(parameter.value);
    const double step = ticks[1].value - ticks[0].value;
    const auto reached = [&](double end) {
        return text(std::clamp(parameter.value + step * std::trunc((end - parameter.value) / step * 1.000001),
                               range.low, range.high));
    };
    return join({reached(range.low), reached(range.high), text(step)}, ":");
}

}  // namespace

VaryList::VaryList(ExperimentKind kind) : kind_(kind) {
    setObjectName(QString(nameOf(kind)) + ".vary");
    setAccessibleName(tr("What is varied"));
    setHeaderLabels({tr("Vary"), kind == ExperimentKind::Sweep ? tr("From:to:step, or a list") : tr("Low:high")});
    setRootIsDecorated(false);
    setColumnWidth(0, 150);
    setMinimumHeight(150);
    setEditTriggers(NoEditTriggers);
    connect(this, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* item, int column) {
        if (column == 1) editItem(item, 1);
    });
    connect(this, &QTreeWidget::itemActivated, this, [this](QTreeWidgetItem* item) { editItem(item, 1); });
    connect(this, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* item, int column) {
        const QSignalBlocker quiet(this);
        if (column == 1) item->setCheckState(0, Qt::Checked);
        item->setData(1, Qt::ForegroundRole,
                      item->checkState(0) == Qt::Checked ? QVariant() : palette().placeholderText());
    });
}

QTreeWidgetItem* VaryList::addRow(const std::string& name, const std::string& values, const std::string& tip) {
    auto* row = new QTreeWidgetItem({name.c_str(), values.c_str()});
    row->setFlags(row->flags() | Qt::ItemIsEditable);
    row->setCheckState(0, Qt::Unchecked);
    row->setData(1, Qt::UserRole, row->text(1));
    row->setForeground(1, palette().placeholderText());
    row->setToolTip(0, plainTip(tip.c_str()));
    row->setToolTip(1, tr("Click to edit. Left empty, it takes all that it can be."));
    addTopLevelItem(row);
    return row;
}

void VaryList::fill(const Model& model, const std::vector<std::string>& entries, bool keepsOthers) {
    clear();
    const bool sweeps = kind_ != ExperimentKind::Calibrate;
    for (std::size_t number = 0; number < model.parameters.size(); ++number) {
        const Parameter& parameter = model.parameters[number];
        const auto table = std::ranges::find(model.tables, number, &Table::first);
        const bool whole = !sweeps && table != model.tables.end();
        addRow(whole ? table->name : parameter.name, offeredValues(parameter, kind_), parameter.help);
        if (whole) number += table->entries() - 1;
    }
    if (sweeps) addRow("order", "two-phase,shuffle", "The update order");
    if (!sweeps && !findNamed(model.parameters, "steps")) addRow("steps", "50:200", "The length of a run");
    for (const AgentType& agent : model.agents)
        if (sweeps && agent.rules.size() > 1)
            addRow("rules." + agent.name, "", "Every order of its rules, or some as a,b/b,a");

    // Ticked rows come first, in their order.
    for (int place = 0; const std::string& entry : entries) {
        const auto [name, values] = nameAndValues(entry);
        QTreeWidgetItem* row = findItems(name.c_str(), Qt::MatchExactly).value(0);
        if (row == nullptr && (keepsOthers || findNamed(model.parameters, name))) row = addRow(name, "", "");
        if (row == nullptr) continue;
        insertTopLevelItem(place++, takeTopLevelItem(indexOfTopLevelItem(row)));
        if (!values.empty() || sweeps || !row->text(1).contains(':')) row->setText(1, values.c_str());
        row->setCheckState(0, Qt::Checked);
    }
}

void VaryList::offerAround(const Model& model, std::span<const double> values) {
    const QSignalBlocker quiet(this);
    for (std::size_t number = 0; number < std::min(values.size(), model.parameters.size()); ++number) {
        Parameter parameter = model.parameters[number];
        parameter.value = values[number];
        QTreeWidgetItem* const row = findItems(parameter.name.c_str(), Qt::MatchExactly).value(0);
        if (row == nullptr || row->checkState(0) == Qt::Checked || row->data(1, Qt::UserRole) != row->text(1)) continue;
        row->setText(1, offeredValues(parameter, kind_).c_str());
        row->setData(1, Qt::UserRole, row->text(1));
    }
}

std::vector<std::string> VaryList::entries() const {
    std::vector<std::string> ticked;
    for (int number = 0; number < topLevelItemCount(); ++number) {
        const QTreeWidgetItem& row = *topLevelItem(number);
        const QString values = row.text(1).trimmed();
        if (row.checkState(0) == Qt::Checked)
            ticked.push_back((values.isEmpty() ? row.text(0) : row.text(0) + '=' + values).toStdString());
    }
    return ticked;
}

}  // namespace warren
