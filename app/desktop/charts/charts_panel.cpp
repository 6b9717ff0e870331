#include "desktop/charts/charts_panel.h"

#include <QCheckBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QSlider>
#include <QSpinBox>
#include <QTabBar>
#include <QToolButton>
#include <cmath>

#include "desktop/charts/abstraction_tab.h"
#include "desktop/charts/clusters_tab.h"
#include "desktop/charts/difference_tab.h"
#include "desktop/charts/histograms_tab.h"
#include "desktop/charts/orders_tab.h"
#include "desktop/charts/phase_tab.h"
#include "desktop/charts/populations_tab.h"
#include "desktop/charts/spectrum_tab.h"
#include "desktop/charts/speed_tab.h"

namespace warren {
namespace {

// The slider is logarithmic, from a period of 2 (no filtering) to 2000.
constexpr int positionsPerDecade = 40;
constexpr int firstPeriod = 10;
int periodAt(int position) {
    return static_cast<int>(std::lround(2 * std::pow(10, static_cast<double>(position) / positionsPerDecade)));
}
int positionOf(int period) { return static_cast<int>(std::lround(std::log10(period / 2.0) * positionsPerDecade)); }

}  // namespace

ChartsPanel::ChartsPanel(Session& session, QAction* showPartitions, QAction* colourByCluster, QAction* exportChart)
    : session_(session),
      seeds_(session),
      data_{Curves(session.history()), Curves(session.twin().plots), seeds_},
      log_(new QCheckBox(tr("Log"))),
      keep_(new QCheckBox(tr("Keep"))) {
    setObjectName("charts");
    setDocumentMode(true);
    addTab(new PopulationsTab(session, data_), tr("Populations"));
    const int difference = addTab(new DifferenceTab(session, data_), tr("Difference"));
    setTabVisible(difference, false);
    connect(&session, &Session::twinsChanged, this, [this, difference] {
        if (currentIndex() == difference) setCurrentIndex(0);
        setTabVisible(difference, session_.hasTwin());
    });
    connect(&seeds_, &SeedRuns::changed, this, [this, difference] {
        if (session_.hasTwin() && seeds_.isRunning() && seeds_.table() == nullptr) setCurrentIndex(difference);
    });
    const int histograms = addTab(new HistogramsTab(session, data_), tr("Histograms"));
    const int orders = addTab(new OrdersTab(session, data_), tr("Orders"));
    for (const int tab : {histograms, orders}) setTabVisible(tab, false);
    connect(&session, &Session::modelChanged, this, [this, histograms, orders] {
        const Model& model = *session_.model();
        const bool evolves =
            std::ranges::any_of(model.agents, [](const AgentType& agent) { return agent.firstRank.has_value(); });
        for (const auto& [tab, isWanted] :
             {std::pair(histograms, !model.histograms.empty()), std::pair(orders, evolves)}) {
            if (!isWanted && currentIndex() == tab) setCurrentIndex(0);
            setTabVisible(tab, isWanted);
        }
    });
    addTab(new SpectrumTab(session, data_), tr("Spectrum"));
    addTab(new PhaseTab(session, data_), tr("Phase plane"));
    addTab(new ClustersTab(session, data_, colourByCluster), tr("Clusters"));
    addTab(new SpeedTab(session, data_, showPartitions), tr("Speed"));
    const int abstraction = addTab(new AbstractionTab(session, data_), tr("Abstraction"));
    connect(&session, &Session::abstractionChanged, this, [this, abstraction] {
        if (session_.abstraction()) setCurrentIndex(abstraction);
    });

    log_->setObjectName("logAxis");
    log_->setToolTip(tr("A logarithmic axis for the values"));
    keep_->setObjectName("keepRun");
    keep_->setToolTip(
        tr("Keep the run so far as dashed lines, to compare with what follows a restart or an edit in the past"));
    auto* button = new QToolButton;
    button->setDefaultAction(exportChart);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setAutoRaise(true);
    auto* corner = new QWidget;
    auto* row = new QHBoxLayout(corner);
    row->setContentsMargins(0, 0, 4, 1);
    row->setSpacing(10);
    for (QWidget* part : std::initializer_list<QWidget*>{cutOff_ = makeCutOff(), keep_, log_, button})
        row->addWidget(part);
    setCornerWidget(corner);

    connect(log_, &QCheckBox::clicked, this, [this](bool log) { current().setLog(log); });
    connect(keep_, &QCheckBox::toggled, this, [this](bool keeps) {
        data_.earlier.reset();
        if (keeps) data_.earlier.emplace(session_.history());
        ++data_.keepings;
        current().redraw();
    });
    connect(&session, &Session::opened, this, [this] {
        const auto isKept = [this](const Plot& plot) { return !data_.earlier->curves.raw(plot.name).empty(); };
        if (data_.earlier && std::ranges::none_of(session_.model()->plots, isKept)) keep_->setChecked(false);
    });
    connect(this, &QTabWidget::currentChanged, this, &ChartsPanel::showControls);
}

// The tabs use the data, so they must go before it.
ChartsPanel::~ChartsPanel() {
    blockSignals(true);
    while (count() > 0) delete widget(count() - 1);
}

void ChartsPanel::setSlim(bool slim) {
    tabBar()->setVisible(!slim);
    cornerWidget()->setVisible(!slim);
    for (int tab = 0; tab < count(); ++tab) static_cast<ChartTab*>(widget(tab))->showSide(!slim);
    setMaximumHeight(slim ? 110 : QWIDGETSIZE_MAX);
}

void ChartsPanel::showControls() {
    cutOff_->setVisible(current().usesFilter());
    keep_->setVisible(current().compares());
    log_->setChecked(current().isLog());
}

QWidget* ChartsPanel::makeCutOff() {
    const QString caption = tr("Low-pass period");
    auto* label = new QLabel(tr("Low-pass"));
    label->setForegroundRole(QPalette::PlaceholderText);
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName("cutOff");
    slider->setRange(0, 3 * positionsPerDecade);
    slider->setFixedWidth(90);
    auto* box = new QSpinBox;
    box->setObjectName("period");
    box->setRange(2, 100'000);
    box->setSuffix(tr(" steps"));
    box->setSpecialValueText(tr("off"));
    box->setKeyboardTracking(false);
    auto* all = new QWidget;
    all->setToolTip(tr("The bold curves leave out oscillations shorter than this. The thin ones are the raw series."));
    auto* row = new QHBoxLayout(all);
    row->setContentsMargins({});
    for (QWidget* part : std::initializer_list<QWidget*>{label, slider, box}) {
        part->setAccessibleName(caption);
        row->addWidget(part);
    }
    connect(slider, &QSlider::valueChanged, box, [box](int position) { box->setValue(periodAt(position)); });
    connect(box, &QSpinBox::valueChanged, this, [this, slider](int period) {
        const QSignalBlocker blocker(slider);
        if (periodAt(slider->value()) != period) slider->setValue(positionOf(period));
        data_.period = period;
        current().redraw();
    });
    data_.setPeriod = [box](double period) { box->setValue(static_cast<int>(std::lround(period))); };
    box->setValue(firstPeriod);
    return all;
}

}  // namespace warren
