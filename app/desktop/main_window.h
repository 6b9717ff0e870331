// Puts the viewport, the panels and the menus together around one Session. menus.cpp holds the menus, and
// main_window_room.cpp the ways to give the world more room.
#pragma once

#include <QMainWindow>

#include "desktop/run_bar.h"
#include "desktop/workspace/workspace.h"

class QTabWidget;

namespace warren {

class Autosave;
class ChartsPanel;
class EditorPanel;
class Exports;
class HelpWindow;
class TimelineBar;
class ToolStrip;
class Viewport;

class MainWindow : public QMainWindow {
public:
    explicit MainWindow(Session& session, const RunBar::DeviceFinder& findDevices = listDevices);
    ~MainWindow() override;

    Viewport& viewport() const { return *viewport_; }
    Workspace& workspace() { return workspace_; }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    static constexpr int layoutVersion =
        1;  // rises when the docks change, so that an older layout is not forced on them

    void addCentre();
    void addPanels();
    QWidget* makeSideTabs();
    void addActivity();
    void showSideTab(int tab);
    void showTitle();

    // main_window_room.cpp
    QWidget* makeFolding();
    void fillScreen(bool fills);

    // menus.cpp
    void makeSharedActions();
    QAction* addCommand(QMenu& menu, const char* name, const QString& text, const QKeySequence& keys,
                        const std::function<void()>& act, bool needsRun = false);
    void addFileMenu();
    void addOpeningMenus(QMenu& menu);
    void addEditMenu();
    void addViewMenu();
    void addRunMenu(const RunBar& runBar);
    void addExperimentMenu();
    void addHelpMenu();

    Session& session_;
    Workspace workspace_;
    Viewport* viewport_;
    Exports* exports_;
    QAction *partitions_, *colourByCluster_, *exportChart_;
    QAction *exportView_ = nullptr, *compare_ = nullptr, *markDifferences_ = nullptr;
    QAction *fold_ = nullptr, *fullScreen_ = nullptr, *leaveFullScreen_ = nullptr;
    QMenu* colours_ = nullptr;
    std::unique_ptr<Autosave> autosave_;
    TimelineBar* timeline_ = nullptr;
    ToolStrip* tools_ = nullptr;
    ChartsPanel* charts_ = nullptr;
    EditorPanel* editor_ = nullptr;
    QTabWidget* sideTabs_ = nullptr;
    QDockWidget* sideDock_ = nullptr;
    HelpWindow* help_ = nullptr;
    std::array<int, 2> sideWidths_{256, 520};  // without the code in front, and with it
    bool codeInFront_ = false, foldedForTwins_ = false;
    QByteArray firstLayout_, windowedLayout_, windowedGeometry_;
};

}  // namespace warren
