// The part of Workspace that saves, and asks about unsaved work.
#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QScopedValueRollback>
#include <QSettings>

#include "desktop/workspace/workspace.h"
#include "picture/png_file.h"

namespace warren {
namespace {

QMessageBox::StandardButton askToSave(QWidget* parent, const QString& text, const QString& discard) {
    QMessageBox box(QMessageBox::NoIcon, QObject::tr("Unsaved work"), text,
                    QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, parent);
    box.setObjectName("unsavedWork");
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::Save);
    box.button(QMessageBox::Discard)->setText(discard);
    for (QAbstractButton* button : box.buttons()) button->setIcon({});
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

}  // namespace

// A change of model is left out: the code is saved, and asked about, on its own.
std::vector<Marker> Workspace::edits(Marker::Kind least) const {
    std::vector<Marker> some;
    std::ranges::copy_if(session_.history().markers, std::back_inserter(some),
                         [least](const Marker& marker) { return marker.kind >= least; });
    return some;
}

bool Workspace::hasUnsavedEdits() const {
    const std::vector<Marker> now = edits(Marker::Kind::Settings);
    return !now.empty() && now != savedEdits_;
}

bool Workspace::mayDiscard() {
    const bool code = document_.isModified(), run = hasUnsavedEdits();
    if (!code && !run) return true;
    const QScopedValueRollback busy(busy_, true);
    const QString what = code && run
                             ? tr("The changes to %1, and your edits to the run, are not saved.").arg(document_.name())
                         : code ? tr("The changes to %1 are not saved.").arg(document_.name())
                                : tr("Your edits to this run are not saved.");
    const QMessageBox::StandardButton answer = askToSave(window_, what, tr("&Discard"));
    if (answer != QMessageBox::Save) return answer == QMessageBox::Discard;
    return (!run || saveRun(false)) && (!document_.isModified() || saveModel(false));
}

// A restart keeps the code, the parameters and the rules. Only what was done to agents is lost.
bool Workspace::mayRestart() {
    if (!hasUnsavedEdits() || edits(Marker::Kind::Agents).empty()) return true;
    const QScopedValueRollback busy(busy_, true);
    const QMessageBox::StandardButton answer = askToSave(window_,
                                                         tr("A restart loses the agents and cells that you painted, "
                                                            "erased, edited or imported, and this run is not saved."),
                                                         tr("&Restart anyway"));
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && saveRun(false));
}

QString Workspace::askForPath(QWidget* parent, const QString& title, const QString& filter,
                              const QString& suffix) const {
    const QDir folder(QSettings().value("modelFolder", QDir::currentPath()).toString());
    QFileDialog dialog(parent, title, folder.filePath(stem() + "." + suffix), QString("%1 (*.%2)").arg(filter, suffix));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

bool Workspace::saveModel(bool asks) {
    const QString path = asks || document_.path().isEmpty()
                             ? askForPath(window_, tr("Save the model"), tr("Warren models"), "warren")
                             : document_.path();
    if (path.isEmpty() || !attempt([&] { document_.saveAs(path); })) return false;
    remember(source_ = document_.path());
    Q_EMIT reported(tr("Saved %1").arg(path));
    Q_EMIT changed();
    return true;
}

Job Workspace::runSaver(const QString& path, bool atOnce) {
    return [path, capture = session_.capture(atOnce).share(), camera = view(), frame = session_.frame(),
            code = document_.code()](const Progress& progress) {
        SavedRun run{await(capture, progress), camera, thumbnailOf(frame)};
        if (code != run.capture.now.snapshot->model->text) run.draft = code;
        warren::saveRun(QFileInfo(path).filesystemFilePath(), run, progress);
    };
}

bool Workspace::saveRun(bool asks) {
    if (session_.model() == nullptr) return false;
    const QString path =
        asks || runPath_.isEmpty() ? askForPath(window_, tr("Save the run"), tr("Warren runs"), "wrun") : runPath_;
    const std::string code = document_.code();
    if (path.isEmpty() || !attempt([&] {
            runWithDialog(window_, tr("Saving %1…").arg(QFileInfo(path).fileName()), runSaver(path, true));
        }))
        return false;
    session_.poll();  // for the edits that were on their way
    savedEdits_ = edits(Marker::Kind::Settings);
    remember(runPath_ = path);
    if (document_.path().isEmpty()) {
        source_ = path;
        document_.markSaved(code);
    }
    Q_EMIT reported(tr("Saved %1").arg(path));
    Q_EMIT changed();
    return true;
}

}  // namespace warren
