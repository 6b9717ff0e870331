#include "desktop/charts/plots_tab.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QSpinBox>
#include <QToolButton>

#include "core/text.h"
#include "desktop/charts/seed_runs.h"
#include "desktop/theme.h"

namespace warren {

PlotsTab::PlotsTab(Session& session, ChartData& data, const QString& prefix) : StepsTab(session, data) {
    addWindow(prefix);
    addSeeds(prefix);
    words_ = addFigures(qPrintable(prefix + "words"));
    words_->setTextFormat(Qt::RichText);
    words_->setTextInteractionFlags(Qt::TextBrowserInteraction);
    connect(words_, &QLabel::linkActivated, this, [this](const QString& name) {
        const std::vector<Preset>& presets = session_.model()->presets;
        const std::optional<std::size_t> number = findNamed(presets, name.toStdString());
        if (!number) return;
        session_.choosePreset(Preset(presets[*number]));
        session_.setPlaying(true);
        data_.setPeriod(std::max(data_.period, 40.0));
    });
    connect(&data.seeds, &SeedRuns::changed, this, &PlotsTab::redrawSoon);
    connect(&data.seeds, &SeedRuns::changed, this, &PlotsTab::showWords);
    for (const auto signal : {&Session::settingsChanged, &Session::twinsChanged})
        connect(&session, signal, this, &PlotsTab::showWords);
}

void PlotsTab::addWindow(const QString& prefix) {
    auto* last = new QSpinBox;
    last->setRange(0, INT32_MAX);
    last->setSingleStep(100);
    last->setSpecialValueText(tr("all steps"));
    last->setPrefix(tr("the last "));
    last->setKeyboardTracking(false);
    addControl(tr("Show"), last, qPrintable(prefix + "window"),
               tr("The chart follows the last so many steps; 0 shows them all"));
    connect(last, &QSpinBox::valueChanged, this, [this](int steps) {
        data_.window = steps;
        view_->zoom = {};
        redraw();
    });
    whenShown_ = [this, last] { last->setValue(data_.window); };
}

void PlotsTab::addSeeds(const QString& prefix) {
    auto* count = new QSpinBox;
    count->setObjectName(prefix + "seeds");
    count->setAccessibleName(tr("Seeds"));
    count->setRange(2, 1000);
    count->setValue(20);
    auto* repeat = new QToolButton;
    repeat->setObjectName(prefix + "repeat");
    repeat->setMinimumWidth(62);
    auto* clear = new QToolButton;
    clear->setObjectName(prefix + "clearSeeds");
    clear->setIcon(icon("x-lg"));
    clear->setToolTip(tr("Take the bands off the chart"));
    clear->setAccessibleName(clear->toolTip());
    clear->setAutoRaise(true);
    auto* all = new QWidget;
    auto* row = new QHBoxLayout(all);
    row->setContentsMargins({});
    row->setSpacing(4);
    for (QWidget* part : std::initializer_list<QWidget*>{count, repeat, clear})
        row->addWidget(part, part == count ? 1 : 0);
    addControl(tr("Seeds"), all, "",
               tr("Repeats the run so far, with your edits, for so many seeds. The dotted line is their median, and "
                  "the band holds 90% of them."));
    SeedRuns& seeds = data_.seeds;
    connect(repeat, &QToolButton::clicked, this, [&seeds, count] {
        count->interpretText();
        seeds.isRunning() ? seeds.cancel() : seeds.start(count->value());
    });
    connect(clear, &QToolButton::clicked, &seeds, &SeedRuns::clear);
    const auto showState = [&seeds, repeat, clear] {
        repeat->setText(seeds.isRunning() ? tr("Cancel") : tr("Repeat"));
        clear->setEnabled(!seeds.sentences().isEmpty());
    };
    connect(&seeds, &SeedRuns::changed, this, showState);
    showState();
}

void PlotsTab::showWords() {
    if (session_.model() == nullptr) return;
    const QString said = data_.seeds.sentences().join('\n');
    words_->setText(said.isEmpty() ? advice() : "<small>" + said.toHtmlEscaped().replace('\n', "<br>") + "</small>");
    words_->setToolTip(said.isEmpty() ? "" : plainTip(said));
}

}  // namespace warren
