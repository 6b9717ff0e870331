// The menus of MainWindow.
#include <QActionGroup>
#include <QDir>
#include <QDockWidget>
#include <QInputDialog>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>

#include "desktop/abstraction/method_choice.h"
#include "desktop/charts/charts_panel.h"
#include "desktop/editor/code_edit.h"
#include "desktop/editor/editor_panel.h"
#include "desktop/experiments/benchmark_dialog.h"
#include "desktop/experiments/experiment_window.h"
#include "desktop/exports/exports.h"
#include "desktop/help_window.h"
#include "desktop/main_window.h"
#include "desktop/panels/colour_menu.h"
#include "desktop/panels/timeline_bar.h"
#include "desktop/panels/tool_strip.h"
#include "desktop/theme.h"
#include "experiments/experiment_file.h"
#include "language/front_end.h"
#include "run/network_layout.h"

namespace warren {
namespace {

int savedRewindMegabytes() {
    return std::max(0, QSettings().value("rewindMegabytes", static_cast<int>(defaultRewindBudget >> 20U)).toInt());
}

}  // namespace

QAction* MainWindow::addCommand(QMenu& menu, const char* name, const QString& text, const QKeySequence& keys,
                                const std::function<void()>& act, bool needsRun) {
    QAction* action = menu.addAction(text, keys, this, act);
    action->setObjectName(name);
    action->setEnabled(!needsRun);
    connect(&session_, &Session::modelChanged, action, [action] { action->setEnabled(true); });
    return action;
}

// Those that have a button as well as a place in a menu.
void MainWindow::makeSharedActions() {
    const auto make = [this](const char* name, const char* picture, const QString& text, const QKeySequence& keys,
                             const QString& tip) {
        auto* action = new QAction(text, this);
        if (picture != nullptr) action->setIcon(icon(picture));
        action->setObjectName(name);
        action->setShortcut(keys);
        action->setStatusTip(tip);
        action->setToolTip(QString("%1 (%2)").arg(tip, keys.toString(QKeySequence::NativeText)));
        return action;
    };
    exportView_ =
        make("exportView", "camera", tr("Export &view…"), Qt::CTRL | Qt::Key_E, tr("Saves a picture of the world"));
    connect(exportView_, &QAction::triggered, exports_, &Exports::view);
    compare_ = make("compare", "layout-split", tr("&Compare"), Qt::CTRL | Qt::Key_T,
                    tr("Forks the run into twins with the same random numbers, to see what an edit does"));
    connect(compare_, &QAction::triggered, this, [this] {
        session_.hasTwin() ? workspace_.keepSide(session_.side()) : session_.fork();
        compare_->setChecked(session_.hasTwin());
    });
    markDifferences_ = make("markDifferences", nullptr, tr("&Mark the differences of twins"), Qt::Key_M,
                            tr("Agents that are just alike in both twins turn grey, so that you see a change spread"));
    connect(markDifferences_, &QAction::toggled, &session_, &Session::markDifferences);
    fullScreen_ =
        make("fullScreen", "fullscreen", tr("F&ull screen"), Qt::Key_F11, tr("Shows only the world and a slim chart"));
    connect(fullScreen_, &QAction::toggled, this, &MainWindow::fillScreen);
    addAction(leaveFullScreen_ = make("leaveFullScreen", nullptr, {}, Qt::Key_Escape, {}));
    connect(leaveFullScreen_, &QAction::triggered, fullScreen_, &QAction::toggle);
    for (QAction* choice : {compare_, markDifferences_, fullScreen_}) choice->setCheckable(true);
    for (QAction* later : {exportView_, compare_, markDifferences_, leaveFullScreen_}) later->setEnabled(false);
    connect(&session_, &Session::modelChanged, this, [this] {
        for (QAction* action : {exportView_, compare_}) action->setEnabled(true);
    });
    connect(&session_, &Session::twinsChanged, this, [this] {
        compare_->setChecked(session_.hasTwin());
        markDifferences_->setEnabled(session_.hasTwin());
    });
    colours_ = new ColourMenu(session_, this);
}

void MainWindow::addOpeningMenus(QMenu& menu) {
    QMenu& templates = *menu.addMenu(icon("file-earmark-plus"), tr("&New from template"));
    for (const QFileInfo& entry : QDir(":/resources/templates").entryInfoList(QDir::Files, QDir::Name)) {
        QFile file(entry.filePath());
        file.open(QIODevice::ReadOnly);
        const auto model = checkModel(file.readAll().toStdString(), entry.fileName().toStdString());
        addCommand(templates, "template", model->title.c_str(),
                   templates.isEmpty() ? QKeySequence::New : QKeySequence(),
                   [this, path = entry.filePath()] { workspace_.openTemplate(path); })
            ->setStatusTip(model->description.c_str());
    }
    addCommand(menu, "open", tr("&Open…"), QKeySequence::Open, [this] {
        workspace_.browse();
    })->setIcon(icon("folder2-open"));
    QMenu* const recent = menu.addMenu(icon("clock-history"), tr("Open recen&t"));
    recent->setObjectName("recent");
    QAction* const reload = addCommand(menu, "reload", tr("&Reload"), Qt::Key_F5, [this] { workspace_.reload(); });
    connect(&menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : Workspace::recentFiles())
            recent->addAction(fontMetrics().elidedText(path, Qt::ElideMiddle, 480).replace('&', "&&"), this,
                              [this, path] { workspace_.open(path); });
        recent->setEnabled(!recent->isEmpty());
    });
    connect(&workspace_, &Workspace::changed, reload,
            [this, reload] { reload->setEnabled(!workspace_.source().isEmpty()); });
}

void MainWindow::addFileMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&File"));
    menu.setObjectName("fileMenu");
    addOpeningMenus(menu);
    menu.addSeparator();
    addCommand(
        menu, "saveRun", tr("&Save run"), QKeySequence::Save, [this] { workspace_.saveRun(false); }, true)
        ->setIcon(icon("save"));
    addCommand(
        menu, "saveRunAs", tr("Save run &as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, [this] { workspace_.saveRun(true); },
        true);
    addCommand(menu, "saveModel", tr("Save &model"), Qt::CTRL | Qt::ALT | Qt::Key_S, [this] {
        workspace_.saveModel(false);
    })->setStatusTip(tr("Saves the code alone. In the editor, Ctrl+S does this too."));
    addCommand(menu, "saveModelAs", tr("Save mo&del as…"), {}, [this] { workspace_.saveModel(true); });
    menu.addSeparator();
    addCommand(
        menu, "import", tr("&Import agents…"), Qt::CTRL | Qt::Key_I, [this] { workspace_.importAgents(); }, true)
        ->setIcon(icon("upload"));
    QAction* const importGrid = addCommand(
        menu, "importGrid", tr("Import a grid &from a raster…"), {}, [this] { workspace_.importGrid(); }, true);
    menu.addAction(exportView_);
    exportChart_->setObjectName("exportChart");
    exportChart_->setIcon(icon("download"));
    exportChart_->setIconText(tr("Export"));
    exportChart_->setShortcut(Qt::CTRL | Qt::SHIFT | Qt::Key_E);
    exportChart_->setToolTip(tr("Export this chart as PNG, SVG, PDF or CSV"));
    connect(exportChart_, &QAction::triggered, this, [this] {
        if (session_.model() != nullptr) exports_->chart(*charts_);
    });
    menu.addAction(exportChart_);
    addCommand(
        menu, "exportMovie", tr("Export movi&e…"), {}, [this] { exports_->movie(); }, true)
        ->setIcon(icon("film"));
    addCommand(
        menu, "exportAgents", tr("Export a&gents…"), {}, [this] { exports_->agents(); }, true)
        ->setIcon(icon("table"));
    QAction* const exportGrid =
        addCommand(menu, "exportGrid", tr("Ex&port a grid…"), {}, [this] { exports_->grid(); }, true);
    connect(&session_, &Session::modelChanged, this, [this, importGrid, exportGrid] {
        const Model& model = *session_.model();
        importGrid->setEnabled(std::ranges::any_of(model.grids, &Grid::canBeSet));
        exportGrid->setEnabled(!std::ranges::all_of(model.grids, &Grid::isHidden) && model.dimensions() <= 2);
    });
    menu.addSeparator();
    menu.addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
}

void MainWindow::addEditMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&Edit"));
    QAction* undo = session_.undoGroup().createUndoAction(this, tr("&Undo"));
    undo->setIcon(icon("arrow-counterclockwise"));
    undo->setShortcuts(QKeySequence::Undo);
    QAction* redo = session_.undoGroup().createRedoAction(this, tr("&Redo"));
    redo->setIcon(icon("arrow-clockwise"));
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    menu.addActions({undo, redo});
    menu.addSeparator();
    addCommand(
        menu, "copyView", tr("&Copy the view"), QKeySequence::Copy, [this] { exports_->copyView(); }, true)
        ->setIcon(icon("clipboard"));
    addCommand(
        menu, "copyChart", tr("Copy the c&hart"), Qt::CTRL | Qt::SHIFT | Qt::Key_C,
        [this] { exports_->copyChart(*charts_); }, true);
    menu.addSeparator();
    menu.addActions(tools_->tools->actions());
    menu.addSeparator();
    menu.addActions({editor_->find, editor_->apply, editor_->applyAndRestart});
}

void MainWindow::addViewMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&View"));
    menu.addAction(icon("arrows-fullscreen"), tr("&Fit the world"), this, [this] { viewport_->fit(); })
        ->setShortcuts({Qt::Key_F, Qt::CTRL | Qt::Key_0});
    menu.addAction(tr("Zoom &in"), this, [this] { viewport_->zoom(1.5); })
        ->setShortcuts({QKeySequence::ZoomIn, Qt::CTRL | Qt::Key_Equal});
    menu.addAction(tr("Zoom &out"), QKeySequence::ZoomOut, this, [this] { viewport_->zoom(1 / 1.5); });
    QAction* overlay = menu.addAction(tr("O&verlay"), Qt::Key_O, viewport_, &Viewport::showOverlay);
    partitions_->setShortcut(Qt::Key_P);
    connect(partitions_, &QAction::toggled, &session_, &Session::showPartitions);
    colourByCluster_->setShortcut(Qt::Key_C);
    for (QAction* choice : {overlay, partitions_, colourByCluster_}) choice->setCheckable(true);
    overlay->setChecked(true);
    menu.addActions({partitions_, colours_->menuAction(), colourByCluster_, markDifferences_});
    QAction* const layout = menu.addAction(tr("&Lay out the network"), Qt::Key_L, &session_, &Session::layOutByForce);
    layout->setObjectName("forceLayout");
    layout->setCheckable(true);
    layout->setEnabled(false);
    layout->setStatusTip(tr("Draws linked agents near each other, whatever their positions. The run is not changed."));
    connect(&session_, &Session::frameArrived, layout, [this, layout] {
        layout->setEnabled(hasLinks(*session_.frame()->model));
        layout->setChecked(session_.frameOptions().forceLayout.value_or(session_.frame()->isLaidOut));
    });
    menu.addSeparator();
    for (int tab = 0; tab < sideTabs_->count() && sideTabs_->isTabVisible(tab); ++tab)
        menu.addAction(sideTabs_->tabText(tab), QKeySequence(QString("Ctrl+%1").arg(tab + 1)), this,
                       [this, tab] { showSideTab(tab); });
    menu.addActions({fold_, fullScreen_});
    QMenu& panels = *menu.addMenu(tr("Pa&nels"));
    for (QDockWidget* panel : findChildren<QDockWidget*>()) panels.addAction(panel->toggleViewAction());
    panels.addAction(tr("Reset the &layout"), this, [this] {
        showSideTab(0);
        restoreState(firstLayout_, layoutVersion);
    });
    menu.addSeparator();
    auto* themes = new QActionGroup(this);
    for (const Theme theme : {Theme::Dark, Theme::Light}) {
        QAction* choice = menu.addAction(theme == Theme::Dark ? tr("&Dark theme") : tr("Ligh&t theme"), this, [theme] {
            QSettings().setValue("theme", theme == Theme::Dark ? "dark" : "light");
            applyTheme(theme);
        });
        choice->setCheckable(true);
        choice->setChecked(theme == savedTheme());
        themes->addAction(choice);
    }
}

void MainWindow::addRunMenu(const RunBar& runBar) {
    QMenu& menu = *menuBar()->addMenu(tr("&Run"));
    menu.addActions({runBar.play, runBar.step, runBar.restart});
    menu.addSeparator();
    menu.addAction(compare_);
    QAction* const other = addCommand(menu, "otherTwin", tr("Edit the &other twin"), Qt::Key_T,
                                      [this] { session_.editSide(1 - session_.side()); });
    const auto offerOther = [this, other] { other->setEnabled(session_.hasTwin()); };
    for (const auto signal : {&Session::twinsChanged, &Session::modelChanged})
        connect(&session_, signal, other, offerOther);
    offerOther();
    menu.addSeparator();
    menu.addActions({timeline_->back, timeline_->first, timeline_->last});
    const auto useBudget = [this] {
        session_.setRewindBudget(static_cast<std::size_t>(savedRewindMegabytes()) << 20U);
    };
    useBudget();
    addCommand(menu, "rewindMemory", tr("Rewind &memory…"), {}, [this, useBudget] {
        QSettings().setValue(
            "rewindMegabytes",
            QInputDialog::getInt(
                this, tr("Rewind memory"),
                tr("Megabytes for keyframes.\nWith less, every step can still be reached, but more slowly."),
                savedRewindMegabytes(), 0, 1 << 20, 64));
        useBudget();
    });
    menu.addSeparator();
    QAction* doubles = menu.addAction(tr("&Double precision"), this, [this](bool on) {
        session_.setPrecision(on ? Precision::Double : Precision::Single);
    });
    doubles->setObjectName("doublePrecision");
    doubles->setCheckable(true);
    doubles->setStatusTip(tr("Restarts the run with 64-bit reals, which gives another result"));
    connect(&session_, &Session::settingsChanged, doubles,
            [this, doubles] { doubles->setChecked(session_.settings().precision == Precision::Double); });
    addMethodActions(*menu.addMenu(tr("&Abstraction (approximate)")), session_);
}

void MainWindow::addExperimentMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("E&xperiment"));
    const auto experiments = [this]() -> ExperimentWindow& {
        auto* const window = findChild<ExperimentWindow*>();
        return window != nullptr ? *window : *new ExperimentWindow(session_, workspace_, this);
    };
    addCommand(
        menu, "sweep", tr("&Sweep…"), {}, [=] { experiments().showPage(ExperimentKind::Sweep); }, true)
        ->setStatusTip(tr("Runs the model over ranges of its parameters, and draws a heat map"));
    addCommand(
        menu, "calibrate", tr("&Calibrate…"), {}, [=] { experiments().showPage(ExperimentKind::Calibrate); }, true)
        ->setStatusTip(tr("Searches for the parameters that score best, or that follow your data"));
    addCommand(
        menu, "sensitivity", tr("Se&nsitivity…"), {}, [=] { experiments().showPage(ExperimentKind::Sensitivity); },
        true)
        ->setStatusTip(tr("Finds which parameters a result depends on, and how much of it is chance"));
    menu.addSeparator();
    addCommand(
        menu, "browseExperiments", tr("&Open an experiment…"), {}, [=] { experiments().browse(); }, true)
        ->setIcon(icon("folder2-open"));
    QMenu& examples = *menu.addMenu(tr("&Examples"));
    for (const std::string& name : bundledExperiments())
        addCommand(
            examples, name.c_str(), bundledSpec(name).title.c_str(), {},
            [=] { experiments().openSpec([&] { return bundledSpec(name); }); }, true);
    connect(&workspace_, &Workspace::experimentWanted, this, [=, this](const QString& path) {
        const auto open = [=] {
            experiments().openSpec([&] { return readSpec(QFile::encodeName(path).toStdString()); });
        };
        if (session_.model() != nullptr)
            open();
        else
            connect(&session_, &Session::opened, this, open,
                    static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
    });
    menu.addSeparator();
    addCommand(menu, "benchmark", tr("&Benchmarks…"), {}, [this] {
        auto* dialog = findChild<BenchmarkDialog*>();
        if (dialog == nullptr) dialog = new BenchmarkDialog(session_, this);
        dialog->show();
        dialog->activateWindow();
    })->setStatusTip(tr("Measures the speed of structures, threads and back ends on this machine"));
}

void MainWindow::addHelpMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&Help"));
    const auto show = [this](const char* page, const QString& word) {
        if (help_ == nullptr) help_ = new HelpWindow(this);
        help_->showPage(page, word);
    };
    addCommand(menu, "tutorial", tr("&Tutorial"), {}, [show] { show("tutorial.md", {}); })->setIcon(icon("book"));
    addCommand(menu, "phrasebook", tr("From &NetLogo and Mesa"), {}, [show] { show("phrasebook.md", {}); });
    addCommand(menu, "languageHelp", tr("The &language"), {}, [show] { show("language.md", {}); });
    addCommand(menu, "cookbook", tr("&Cookbook"), {}, [show] { show("cookbook.md", {}); });
    addCommand(menu, "dictionary", tr("&Dictionary"), Qt::Key_F1, [this, show] {
        show("dictionary.md", editor_->editor().hasFocus() ? editor_->editor().wordAtCursor() : QString());
    })->setStatusTip(tr("In the editor, F1 explains the word at the cursor"));
    addCommand(menu, "windowHelp", tr("The &window"), {}, [show] { show("window.md", {}); });
    addCommand(menu, "experimentsHelp", tr("&Experiments"), {}, [show] { show("experiments.md", {}); });
    addCommand(menu, "pythonHelp", tr("&Python"), {}, [show] { show("python.md", {}); });
    addCommand(menu, "abstractionHelp", tr("A&bstraction"), {}, [show] { show("abstraction.md", {}); });
    menu.addSeparator();
    menu.addAction(tr("&About Warren"), this, [this] {
        QMessageBox::about(
            this, tr("About Warren"),
            tr("<b>Warren %1</b><p>A workbench for spatial agent models, with one result however it is computed.</p>"
               "<p>Free software under the GNU General Public License, version 3. Built with Qt, QuaZip, Dear ImGui, "
               "Bootstrap Icons and the Inter typeface.</p>")
                .arg(WARREN_VERSION));
    });
}

}  // namespace warren
