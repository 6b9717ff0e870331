#include "desktop/experiments/experiment_window.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QKeyEvent>
#include <QPushButton>
#include <QSettings>
#include <QTabWidget>
#include <QToolButton>

#include "desktop/experiments/calibration_page.h"
#include "desktop/experiments/sensitivity_page.h"
#include "desktop/experiments/sweep_page.h"
#include "desktop/theme.h"
#include "desktop/workspace/workspace.h"
#include "experiments/experiment_file.h"

namespace warren {

ExperimentWindow::ExperimentWindow(Session& session, Workspace& workspace, QWidget* parent)
    : QDialog(parent, Qt::Window), pages_(new QTabWidget), workspace_(workspace) {
    setObjectName("experiments");
    resize(1060, 660);
    pages_->setObjectName("experimentPages");
    pages_->addTab(new SweepPage(session, workspace), tr("Sweep"));
    pages_->addTab(new CalibrationPage(session, workspace), tr("Calibrate"));
    pages_->addTab(new SensitivityPage(session, workspace), tr("Sensitivity"));
    pages_->setDocumentMode(true);

    auto* files = new QWidget;
    auto* row = new QHBoxLayout(files);
    row->setContentsMargins(0, 0, 6, 0);
    const auto addButton = [&](const char* name, const char* picture, const QString& text,
                               QKeySequence::StandardKey keys, auto act) {
        auto* button = new QToolButton;
        button->setObjectName(name);
        button->setIcon(icon(picture));
        button->setText(text);
        button->setShortcut(keys);
        button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        button->setAutoRaise(true);
        connect(button, &QToolButton::clicked, this, act);
        row->addWidget(button);
    };
    addButton("openExperiment", "folder2-open", tr("Open…"), QKeySequence::Open, &ExperimentWindow::browse);
    addButton("saveExperiment", "save", tr("Save the experiment…"), QKeySequence::Save, &ExperimentWindow::saveAs);
    pages_->setCornerWidget(files);
    (new QVBoxLayout(this))->addWidget(pages_);
    layout()->setContentsMargins(0, 4, 0, 0);
    for (QPushButton* button : findChildren<QPushButton*>()) button->setAutoDefault(false);

    const auto showTitle = [this, &session] {
        setWindowTitle(tr("Experiments on %1").arg(session.model()->title.c_str()));
    };
    connect(&session, &Session::modelChanged, this, showTitle);
    showTitle();
}

ExperimentPage& ExperimentWindow::page(int number) const {
    return *static_cast<ExperimentPage*>(pages_->widget(number));
}

void ExperimentWindow::showPage(ExperimentKind kind) {
    pages_->setCurrentIndex(static_cast<int>(kind));
    show();
    raise();
    activateWindow();
}

void ExperimentWindow::openSpec(const std::function<ExperimentSpec()>& read) {
    show();
    page(pages_->currentIndex()).attempt([&] {
        const ExperimentSpec spec = read();
        showPage(spec.kind);
        page(pages_->currentIndex()).open(spec);
    });
}

void ExperimentWindow::browse() {
    const QString path = QFileDialog::getOpenFileName(isVisible() ? this : parentWidget(), tr("Open an experiment"),
                                                      QSettings().value("modelFolder").toString(),
                                                      tr("Warren experiments (*.wexp);;All files (*)"));
    if (!path.isEmpty()) openSpec([&] { return readSpec(QFile::encodeName(path).toStdString()); });
}

void ExperimentWindow::saveAs() {
    const QString path = workspace_.askForPath(this, tr("Save the experiment"), tr("Warren experiments"), "wexp");
    if (!path.isEmpty()) page(pages_->currentIndex()).save(path);
}

bool ExperimentWindow::mayQuit() {
    for (int number = 0; number < pages_->count(); ++number)
        if (!page(number).mayDropResults()) return false;
    return true;
}

void ExperimentWindow::reject() {
    for (int number = 0; number < pages_->count(); ++number) page(number).stop();
    QDialog::reject();
}

// Escape is too easily pressed to end an hour's work.
void ExperimentWindow::keyPressEvent(QKeyEvent* event) {
    for (int number = 0; number < pages_->count(); ++number)
        if (event->key() == Qt::Key_Escape && page(number).isRunning()) return;
    QDialog::keyPressEvent(event);
}

}  // namespace warren
