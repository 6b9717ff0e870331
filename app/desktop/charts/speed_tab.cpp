#include "desktop/charts/speed_tab.h"

#include <QAction>
#include <QCheckBox>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>

#include "core/text.h"
#include "desktop/theme.h"
#include "language/checker/look.h"
#include "run/edit_text.h"

namespace warren {

SpeedTab::SpeedTab(Session& session, ChartData& data, QAction* showPartitions)
    : StepsTab(session, data), curves_(session.speedHistory()) {
    auto* size = new QLineEdit("auto");
    addControl(tr("Partition size"), size, "partition",
               tr("The size of the smallest partitions, or auto for the model's least radius"));
    auto* depth = new QSpinBox;
    depth->setRange(-maxDepth, maxDepth);
    depth->setKeyboardTracking(false);
    addControl(tr("Depth"), depth, "depth", tr("Depth correction: each step up halves the partitions"));
    auto* shown = new QCheckBox(tr("Draw the partitions"));
    addControl("", shown, "drawPartitions", tr("Draw the partitions in the viewport (P). Zoom in to see small ones."));
    figures_ = addFigures("figures");
    figures_->setToolTip(
        tr("The share of candidates that a structure offered in vain, and how evenly the threads were busy"));

    connect(shown, &QCheckBox::toggled, showPartitions, &QAction::setChecked);
    connect(showPartitions, &QAction::toggled, shown, &QCheckBox::setChecked);
    connect(depth, &QSpinBox::valueChanged, this, [this](int value) { session_.change({SetDepth{value}}); });
    const auto showSettings = [=, this] {
        const Settings& settings = session_.settings();
        const QSignalBlocker blocker(depth);
        size->setText(settings.partition > 0 ? formatReal(settings.partition).c_str() : "auto");
        depth->setValue(settings.depth);
    };
    connect(size, &QLineEdit::editingFinished, this, [=, this] {
        try {
            const QString text = size->text().trimmed();
            session_.change({parseMethodEdit("partition", text.isEmpty() ? "auto" : text.toStdString())});
        } catch (const InputError& error) {
            Q_EMIT session_.failed(error.what());
        }
        showSettings();
    });
    connect(size, &QLineEdit::returnPressed, size, &QWidget::clearFocus);
    connect(&session, &Session::settingsChanged, this, showSettings);
}

std::vector<Plotted> SpeedTab::plots() const {
    std::vector<Plotted> stages;
    stages.reserve(StepTimes::stageNames.size());
    for (const char* stage : StepTimes::stageNames) stages.push_back({stage, paletteColour(2 + stages.size())});
    return stages;
}

Drawing SpeedTab::makeDrawing(std::size_t columns) {
    const auto percent = [](std::optional<double> share) {
        return QString("%1%").arg(100 * share.value_or(0), 0, 'f', 0);
    };
    const StepReport& report = session_.frame()->report;
    if (report.acted.empty())
        figures_->clear();
    else if (report.rejected)
        figures_->setText(
            tr("Candidates rejected %1\nThread balance %2").arg(percent(report.rejected), percent(report.balance)));
    else
        figures_->setText(tr("Rejections and balance are measured on the CPU only."));
    // What a change did matters more than these figures, which then go into the tip.
    const QStringList changes = session_.speedLog().sentences();
    if (!changes.isEmpty()) {
        figures_->setToolTip(plainTip((changes.mid(0, 8) << figures_->text()).join('\n')));
        figures_->setText(changes[0]);
    }
    Drawing drawing = StepsTab::makeDrawing(columns);
    drawing.title = tr("time by stage");
    drawing.y.title = tr("ms a step");
    return drawing;
}

}  // namespace warren
