#include "desktop/main_window.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QLabel>
#include <QMenu>
#include <QProgressBar>
#include <QScreen>
#include <QSettings>
#include <QStatusBar>
#include <QToolButton>
#include <QVBoxLayout>

#include "desktop/abstraction/observers_panel.h"
#include "desktop/charts/charts_panel.h"
#include "desktop/editor/code_edit.h"
#include "desktop/editor/editor_panel.h"
#include "desktop/experiments/experiment_window.h"
#include "desktop/exports/exports.h"
#include "desktop/message_bar.h"
#include "desktop/panels/compare_bar.h"
#include "desktop/panels/gallery.h"
#include "desktop/panels/inspector_panel.h"
#include "desktop/panels/parameters_panel.h"
#include "desktop/panels/preset_chooser.h"
#include "desktop/panels/rules_panel.h"
#include "desktop/panels/timeline_bar.h"
#include "desktop/panels/tool_strip.h"
#include "desktop/theme.h"
#include "desktop/workspace/autosave.h"
#include "desktop/workspace/file_drop.h"

namespace warren {
namespace {

constexpr int codeTab = 1, inspectorTab = 2, observersTab = 3;

// `main` takes the room that is left.
QWidget* stacked(std::initializer_list<QWidget*> parts, const QWidget* main) {
    auto* all = new QWidget;
    auto* layout = new QVBoxLayout(all);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* part : parts) layout->addWidget(part, part == main ? 1 : 0);
    return all;
}

}  // namespace

MainWindow::MainWindow(Session& session, const RunBar::DeviceFinder& findDevices)
    : session_(session),
      workspace_(session, this),
      viewport_(new Viewport(session)),
      exports_(new Exports(session, workspace_, *viewport_, this)),
      partitions_(new QAction(tr("&Partitions"), this)),
      colourByCluster_(new QAction(tr("&Colour by cluster"), this)),
      exportChart_(new QAction(tr("Export &chart…"), this)) {
    applyTheme(savedTheme());
    makeSharedActions();
    auto* runBar = new RunBar(session, findDevices);
    addToolBar(runBar);
    addPanels();
    addCentre();
    addFileMenu();
    addEditMenu();
    addViewMenu();
    addRunMenu(*runBar);
    addExperimentMenu();
    addHelpMenu();
    addActivity();

    auto* drop = new FileDrop(workspace_, this);
    setAcceptDrops(true);
    for (QObject* target : std::initializer_list<QObject*>{this, viewport_, editor_->editor().viewport()})
        target->installEventFilter(drop);
    workspace_.view = [this] { return viewport_->camera().view(); };
    connect(&workspace_, &Workspace::viewOpened, viewport_, &Viewport::setView);
    connect(&workspace_, &Workspace::changed, this, &MainWindow::showTitle);
    connect(&session, &Session::modelChanged, this, &MainWindow::showTitle);
    connect(&session, &Session::frameArrived, this, [this, edits = std::vector<Marker>()]() mutable {
        if (edits == session_.history().markers) return;
        edits = session_.history().markers;
        showTitle();
    });
    showTitle();

    resize(QSize(1440, 900).boundedTo(screen()->availableSize() - QSize(4, 30)));  // room for the frame
    firstLayout_ = saveState(layoutVersion);
    restoreGeometry(QSettings().value("geometry").toByteArray());
    restoreState(QSettings().value("layout").toByteArray(), layoutVersion);
    sideWidths_[1] = QSettings().value("codeWidth", sideWidths_[1]).toInt();
    autosave_->offerRecovery();
}

// The widgets use the workspace, which as a member would otherwise go first.
MainWindow::~MainWindow() {
    autosave_.reset();
    session_.mayRestart = [] { return true; };
    session_.disconnect(this);
    sideTabs_->blockSignals(true);
    sideDock_->toggleViewAction()->disconnect(this);
    delete sideDock_;
}

void MainWindow::addCentre() {
    auto* messages = new MessageBar("messages");
    auto* question = new MessageBar("recovery");
    QWidget* const view = viewport_->embed();
    timeline_ = new TimelineBar(session_);
    tools_ = new ToolStrip(session_, *viewport_, timeline_);
    tools_->addButton(colours_->menuAction(), false);
    tools_->addButton(compare_, true);
    tools_->addButton(fullScreen_, false);
    auto* centre = new QWidget;
    auto* row = new QHBoxLayout(centre);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(makeFolding());
    auto* twins = new CompareBar(session_, workspace_, markDifferences_, exportView_);
    row->addWidget(stacked({question, messages, twins, view, tools_}, view), 1);
    setCentralWidget(centre);
    view->setFocus();
    autosave_ = std::make_unique<Autosave>(session_, workspace_, *question);
    connect(&session_, &Session::failed, messages, &MessageBar::display);
    connect(&session_, &Session::noted, messages, &MessageBar::inform);
    connect(&workspace_, &Workspace::noted, messages, &MessageBar::inform);
    // What the user does next answers the message.
    connect(&session_, &Session::retried, messages, &QWidget::hide);
    if (!whyNoCompiler().empty())
        connect(
            &session_, &Session::restarted, messages,
            [messages] {
                messages->inform(
                    tr("No C++ compiler was found, so models run on the Reference back end. It gives the "
                       "same results, but slowly. For full speed, install g++ and start Warren again."));
            },
            static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
}

QWidget* MainWindow::makeSideTabs() {
    sideTabs_ = new QTabWidget;
    sideTabs_->setObjectName("sideTabs");
    sideTabs_->setDocumentMode(true);
    sideTabs_->setUsesScrollButtons(false);
    sideTabs_->addTab((new Gallery(workspace_))->withSearch(), tr("Models"));
    sideTabs_->addTab(editor_ = new EditorPanel(session_, workspace_), tr("Code"));
    sideTabs_->addTab(new InspectorPanel(session_, *viewport_), tr("Inspector"));
    sideTabs_->addTab(new ObserversPanel(session_), tr("Observers"));
    sideTabs_->setTabVisible(observersTab, false);
    connect(&session_, &Session::abstractionChanged, this, [this] {
        const bool on = session_.abstraction().has_value();
        if (!on && sideTabs_->currentIndex() == observersTab) sideTabs_->setCurrentIndex(0);
        if (on == sideTabs_->isTabVisible(observersTab)) return;
        sideTabs_->setTabVisible(observersTab, on);
        if (on) showSideTab(observersTab);
    });
    // Code needs more width than the viewport can spare all the time.
    connect(sideTabs_, &QTabWidget::currentChanged, this, [this](int tab) {
        if ((tab == codeTab) == codeInFront_) return;
        sideWidths_[codeInFront_ ? 1 : 0] = sideDock_->width();
        codeInFront_ = tab == codeTab;
        resizeDocks({sideDock_}, {sideWidths_[codeInFront_ ? 1 : 0]}, Qt::Horizontal);
    });
    connect(&workspace_, &Workspace::codeWanted, this, [this] { showSideTab(codeTab); });
    connect(&session_, &Session::inspectedChanged, this, [this, last = std::optional<std::uint64_t>()]() mutable {
        const std::optional<AgentKey>& agent = session_.frameOptions().inspected;
        if (std::exchange(last, agent ? std::optional(agent->id) : std::nullopt) != last && agent)
            showSideTab(inspectorTab);
    });
    return sideTabs_;
}

void MainWindow::showSideTab(int tab) {
    if (fullScreen_->isChecked() && tab == inspectorTab) return;
    fullScreen_->setChecked(false);
    sideDock_->show();
    sideTabs_->setCurrentIndex(tab);
    if (tab == codeTab) editor_->setFocus();
}

void MainWindow::addPanels() {
    const auto dock = [this](const QString& title, const char* name, Qt::DockWidgetArea area, QWidget* content) {
        auto* panel = new QDockWidget(title);
        panel->setObjectName(name);
        panel->setWidget(content);
        addDockWidget(area, panel);
        return panel;
    };
    setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    sideDock_ = dock(tr("Models, code and inspector"), "sideDock", Qt::LeftDockWidgetArea, makeSideTabs());
    auto* values = new ParametersPanel(session_);
    QDockWidget* parameters = dock(tr("Parameters"), "parametersDock", Qt::RightDockWidgetArea,
                                   stacked({new PresetChooser(session_), values}, values));
    QDockWidget* rules = dock(tr("Rules"), "rulesDock", Qt::RightDockWidgetArea, new RulesPanel(session_));
    QDockWidget* charts = dock(tr("Charts"), "chartDock", Qt::BottomDockWidgetArea,
                               charts_ = new ChartsPanel(session_, partitions_, colourByCluster_, exportChart_));
    for (QDockWidget* tabbed : {sideDock_, charts}) tabbed->setTitleBarWidget(new QWidget);  // the tabs are its header
    resizeDocks({sideDock_, parameters}, {sideWidths_[0], 310}, Qt::Horizontal);
    resizeDocks({charts}, {180}, Qt::Vertical);
    for (QDockWidget* panel : {parameters, rules})
        connect(&session_, &Session::statusChanged, panel,
                [this, panel] { panel->widget()->setEnabled(session_.isEditable() || session_.model() == nullptr); });
    // The rules take the height they need, and the parameters the rest.
    connect(&session_, &Session::modelChanged, this, [=, this] {
        const int total = parameters->height() + rules->height();
        const int wanted = std::min(rules->widget()->sizeHint().height() + 24, total / 2);
        resizeDocks({parameters, rules}, {total - wanted, wanted}, Qt::Vertical);
    });
}

void MainWindow::showTitle() {
    const bool modified = workspace_.document().isModified();
    const bool isFile = workspace_.source().contains('/');
    QStringList parts{"Warren"};
    if (isFile) parts.prepend(QFileInfo(workspace_.source()).fileName());
    if (session_.model() != nullptr) parts.prepend(session_.model()->title.c_str());
    if (modified || workspace_.hasUnsavedEdits()) parts[0] += " •";
    setWindowTitle(parts.join(" – ").replace("[*]", "[*][*]"));
    sideTabs_->setTabText(codeTab, modified ? tr("Code •") : tr("Code"));
    sideTabs_->setTabToolTip(codeTab,
                             plainTip((modified ? tr("%1, not saved") : "%1").arg(workspace_.document().name())));
}

void MainWindow::addActivity() {
    auto* text = new QLabel;
    text->setTextFormat(Qt::PlainText);
    auto* busy = new QProgressBar;
    busy->setRange(0, 0);
    busy->setFixedSize(120, 12);
    auto* cancel = new QToolButton;
    cancel->setObjectName("cancel");
    cancel->setText(tr("Cancel"));
    cancel->setFixedHeight(18);
    connect(cancel, &QToolButton::clicked, &session_, &Session::cancel);
    statusBar()->setSizeGripEnabled(false);
    statusBar()->setFixedHeight(22);
    for (QWidget* part : std::initializer_list<QWidget*>{text, busy, cancel}) statusBar()->addPermanentWidget(part);
    const auto showStatus = [this, text, busy, cancel] {
        text->setText(session_.activity());
        busy->setVisible(!session_.activity().isEmpty());
        cancel->setVisible(session_.canCancel());
    };
    showStatus();
    connect(&session_, &Session::statusChanged, this, showStatus);
    // The figure settles over a few dozen steps, so a new one takes the place of the last.
    connect(&session_, &Session::historyGrew, this, [this, last = QString()]() mutable {
        const QString latest = session_.speedLog().sentences().value(0);
        if (std::exchange(last, latest) != latest && !latest.isEmpty()) statusBar()->showMessage(latest, 10000);
    });
    connect(&workspace_, &Workspace::reported, this,
            [this](const QString& update) { statusBar()->showMessage(update, 10000); });
}

void MainWindow::closeEvent(QCloseEvent* event) {
    auto* const experiments = findChild<ExperimentWindow*>();
    if (workspace_.isBusy() || (experiments != nullptr && !experiments->mayQuit()) || !workspace_.mayDiscard()) {
        event->ignore();
        return;
    }
    fullScreen_->setChecked(false);
    if (foldedForTwins_) sideDock_->show();
    // The next window opens on the gallery, so its width is the one to keep.
    sideTabs_->setCurrentIndex(0);
    layout()->activate();
    QSettings().setValue("codeWidth", sideWidths_[1]);
    QSettings().setValue("geometry", saveGeometry());
    QSettings().setValue("layout", saveState(layoutVersion));
    QMainWindow::closeEvent(event);
}

}  // namespace warren
