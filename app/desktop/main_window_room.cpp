// The part of MainWindow that gives the world more room: the side panel folds away, and the world can fill the screen.
#include <QDockWidget>
#include <QMenuBar>
#include <QStatusBar>
#include <QTabWidget>
#include <QToolButton>

#include "desktop/charts/charts_panel.h"
#include "desktop/main_window.h"
#include "desktop/panels/tool_strip.h"
#include "desktop/theme.h"

namespace warren {

// Returns the handle that stands beside the world while the panel is folded.
QWidget* MainWindow::makeFolding() {
    fold_ = new QAction(icon("chevron-double-left"), tr("Fold the &side panel away"), this);
    fold_->setObjectName("fold");
    fold_->setShortcut(Qt::Key_F9);
    fold_->setCheckable(true);
    fold_->setToolTip(tr("Fold this panel away (F9)"));
    auto* button = new QToolButton;
    button->setObjectName("foldButton");
    button->setIcon(fold_->icon());
    button->setToolTip(fold_->toolTip());
    button->setAccessibleName(fold_->iconText());
    button->setAutoRaise(true);
    sideTabs_->setCornerWidget(button);
    auto* handle = new QToolButton;
    handle->setObjectName("unfold");
    handle->setIcon(icon("chevron-double-right"));
    handle->setIconSize({12, 12});
    handle->setToolTip(tr("Show the models, the code and the inspector (F9)"));
    handle->setAccessibleName(handle->toolTip());
    handle->setAutoRaise(true);
    handle->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Expanding);
    handle->setFixedWidth(18);
    handle->hide();
    for (QToolButton* both : {button, handle}) connect(both, &QToolButton::clicked, fold_, &QAction::trigger);
    connect(fold_, &QAction::triggered, this, [this](bool folds) {
        foldedForTwins_ = false;
        if (!fullScreen_->isChecked()) sideDock_->setVisible(!folds);
    });
    connect(sideDock_->toggleViewAction(), &QAction::toggled, this, [this, handle](bool shown) {
        fold_->setChecked(!shown);
        handle->setVisible(!shown && !fullScreen_->isChecked());
    });
    // Twins need the width more than the gallery does.
    connect(&session_, &Session::twinsChanged, this, [this] {
        const bool folds = session_.hasTwin() && sideDock_->isVisible() && sideTabs_->currentIndex() == 0;
        if (std::exchange(foldedForTwins_, folds) != folds && !fullScreen_->isChecked()) sideDock_->setVisible(!folds);
    });
    return handle;
}

void MainWindow::fillScreen(bool fills) {
    if (fills) {
        windowedLayout_ = saveState(layoutVersion);
        windowedGeometry_ = saveGeometry();
        // A hidden menu bar takes the keys of its menus with it.
        for (const QAction* menu : menuBar()->actions()) addActions(menu->menu()->actions());
    }
    for (QWidget* part : std::initializer_list<QWidget*>{menuBar(), statusBar(), findChild<QToolBar*>(), tools_})
        part->setVisible(!fills);
    findChild<QWidget*>("unfold")->setVisible(!fills && fold_->isChecked());
    leaveFullScreen_->setEnabled(fills);
    charts_->setSlim(fills);
    if (!fills) {
        showNormal();
        restoreGeometry(windowedGeometry_);
        restoreState(windowedLayout_, layoutVersion);
        return;
    }
    for (QDockWidget* panel : findChildren<QDockWidget*>()) panel->setVisible(panel->widget() == charts_);
    showFullScreen();
    Q_EMIT session_.retried();  // a message would take the key that leads back
}

}  // namespace warren
