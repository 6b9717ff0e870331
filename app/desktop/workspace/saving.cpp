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
std::vector<Marker> Workspace::edits(Marker::Kind least, bool ofTwin) const {
    std::vector<Marker> some;
    std::ranges::copy_if((ofTwin ? session_.twin().plots : session_.history()).markers, std::back_inserter(some),
                         [least](const Marker& marker) { return marker.kind >= least; });
    return some;
}

bool Workspace::hasUnsavedEdits() const {
    const std::vector<Marker> now = edits(Marker::Kind::Settings);
    return !now.empty() && now != savedEdits_;
}

// Nothing is lost with a twin if it is saved, or if all that was done to it was done to the other too.
bool Workspace::mayClose(std::size_t side) {
    const bool isTwin = side != session_.side();
    const std::vector<Marker> made = edits(Marker::Kind::Model, isTwin);
    const bool isSaved = !(isTwin ? twinPath_ : runPath_).isEmpty() &&
                         edits(Marker::Kind::Settings, isTwin) == (isTwin ? twinSavedEdits_ : savedEdits_);
    if (isSaved || (markersApart(made, edits(Marker::Kind::Model, !isTwin)).empty() &&
                    session_.onSide(side).startsAs(session_.onSide(1 - side))))
        return true;
    const QScopedValueRollback busy(busy_, true);
    const QMessageBox::StandardButton answer = askToSave(
        window_,
        tr("Twin %1 will be closed. It is not saved, and has edits of its own: %2.")
            .arg(QChar("AB"[side]))
            .arg(QString::fromStdString(session_.onSide(side).apartFrom(session_.onSide(1 - side))).left(300)),
        tr("&Discard"));
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && saveRun(false, isTwin));
}

void Workspace::keepSide(std::size_t side) {
    session_.poll();  // for the edits that were on their way
    if (!busy_ && session_.hasTwin() && mayClose(1 - side)) session_.keepSide(side);
}

bool Workspace::mayDiscard() {
    if (!mayCloseTwin()) return false;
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
bool Workspace::mayRestart() { return mayRestart(false) && (!session_.hasTwin() || mayRestart(true)); }

bool Workspace::mayRestart(bool ofTwin) {
    const std::vector<Marker> made = edits(Marker::Kind::Agents, ofTwin);
    if (edits(Marker::Kind::Settings, ofTwin) == (ofTwin ? twinSavedEdits_ : savedEdits_) ||
        (ofTwin ? markersApart(made, edits(Marker::Kind::Agents)) : made).empty())
        return true;
    const QScopedValueRollback busy(busy_, true);
    const QMessageBox::StandardButton answer = askToSave(window_,
                                                         tr("A restart loses the agents and cells that you painted, "
                                                            "erased, edited or imported, and %1 is not saved.")
                                                             .arg(ofTwin ? tr("the other twin") : tr("this run")),
                                                         tr("&Restart anyway"));
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && saveRun(false, ofTwin));
}

QString Workspace::askForPath(QWidget* parent, const QString& title, const QString& filter, const QString& suffix,
                              const QString& tail) const {
    const QDir folder(QSettings().value("modelFolder", QDir::currentPath()).toString());
    QFileDialog dialog(parent, title, folder.filePath(stem() + tail + "." + suffix),
                       QString("%1 (*.%2)").arg(filter, suffix));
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

Job Workspace::runSaver(const QString& path, bool atOnce, bool ofTwin) {
    const std::shared_ptr<const Frame> frame = ofTwin ? session_.twin().frame : session_.frame();
    return [path, capture = session_.capture(atOnce, ofTwin).share(), camera = view(), frame,
            code = ofTwin ? frame->model->text : document_.code()](const Progress& progress) {
        SavedRun run{await(capture, progress), camera, thumbnailOf(frame)};
        if (code != run.capture.now.snapshot->model->text) run.draft = code;
        warren::saveRun(QFileInfo(path).filesystemFilePath(), run, progress);
    };
}

bool Workspace::saveRun(bool asks, bool ofTwin) {
    if (session_.model() == nullptr) return false;
    const QString known = ofTwin ? twinPath_ : runPath_;
    const QChar letter("AB"[ofTwin ? 1 - session_.side() : session_.side()]);
    const QString title = session_.hasTwin() ? tr("Save twin %1").arg(letter) : tr("Save the run");
    const QString path = asks || known.isEmpty()
                             ? askForPath(window_, title, tr("Warren runs"), "wrun",
                                          session_.hasTwin() && known.isEmpty() ? '-' + QString(letter.toLower()) : "")
                             : known;
    const std::string code = document_.code();
    if (path.isEmpty() || !attempt([&] {
            runWithDialog(window_, tr("Saving %1…").arg(QFileInfo(path).fileName()), runSaver(path, true, ofTwin));
        }))
        return false;
    session_.poll();  // for the edits that were on their way
    (ofTwin ? twinSavedEdits_ : savedEdits_) = edits(Marker::Kind::Settings, ofTwin);
    remember((ofTwin ? twinPath_ : runPath_) = path);
    if (runPath_ == twinPath_) {
        // That file no longer holds the other twin.
        (ofTwin ? runPath_ : twinPath_).clear();
        (ofTwin ? savedEdits_ : twinSavedEdits_).clear();
    }
    if (document_.path().isEmpty() && !ofTwin) {
        source_ = path;
        document_.markSaved(code);
    }
    Q_EMIT reported(tr("Saved %1").arg(path));
    Q_EMIT changed();
    return true;
}

}  // namespace warren
