#include "desktop/workspace/autosave.h"

#include <QDateTime>
#include <QStandardPaths>
#include <QUuid>

#include "core/system.h"
#include "desktop/message_bar.h"
#include "files/output_file.h"

namespace warren {
namespace {

// In milliseconds: after an edit, and while the run only moves on.
constexpr qint64 soon = 3000, later = 60'000;
constexpr qint64 timePerSaveTime = 20;

// NAME.wrun holds the run, or NAME.warren the code if nothing runs. NAME.path names the code's own file.
QString withSuffix(const QFileInfo& file, const char* suffix) { return file.dir().filePath(file.baseName() + suffix); }

void removeAll(const QFileInfo& file) {
    for (const char* suffix : {".wrun", ".warren", ".path"}) QFile::remove(withSuffix(file, suffix));
}

void writeText(const QString& path, const std::string& text) { writeWhole(path.toStdString(), text); }

}  // namespace

QDir Autosave::folder() {
    return {QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/warren/recovery"};
}

Autosave::Autosave(Session& session, Workspace& workspace, MessageBar& question)
    : session_(session),
      workspace_(workspace),
      question_(question),
      own_(folder().filePath(QUuid::createUuid().toString(QUuid::Id128))),
      lock_(own_ + ".lock") {
    sinceSave_.start();
    connect(&timer_, &QTimer::timeout, this, &Autosave::tick);
    timer_.start(1000);
}

Autosave::~Autosave() {
    closing_ = true;
    if (saving_.valid()) saving_.wait();
    removeAll(QFileInfo(own_));
}

void Autosave::tick() {
    if (saving_.valid() && saving_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    try {
        if (saving_.valid()) cost_ = saving_.get();
    } catch (const std::exception& error) {
        savedWork_ = {};
        cost_ = later / timePerSaveTime;
        if (!std::exchange(warned_, true)) Q_EMIT session_.failed(tr("autosave has failed: %1").arg(error.what()));
    }
    const bool unsaved = workspace_.document().isModified() || workspace_.hasUnsavedEdits();
    const bool edited = (unsaved || lock_.isLocked()) &&
                        savedWork_ != std::tuple(workspace_.document().code(), session_.history().markers);
    const qint64 waited = sinceSave_.elapsed();
    const bool due = edited ? waited >= soon : waited >= later && session_.step() != savedStep_;
    if (due && waited >= timePerSaveTime * cost_ && !workspace_.isBusy() &&
        (session_.isEditable() || session_.isIdle()))
        save();
}

void Autosave::save() {
    sinceSave_.restart();
    savedStep_ = session_.step();
    savedWork_ = {workspace_.document().code(), session_.history().markers};
    if (!lock_.isLocked() && folder().mkpath(".")) {
        QFile::setPermissions(folder().path(), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
        lock_.tryLock();
    }
    const Job saveRun = session_.model() != nullptr ? workspace_.runSaver(own_ + ".wrun", false) : Job();
    saving_ = std::async(std::launch::async,
                         [this, saveRun, code = workspace_.document().code(), path = workspace_.document().path()] {
                             yieldToOtherThreads();
                             QElapsedTimer clock;
                             clock.start();
                             writeText(own_ + ".path", path.toStdString());
                             if (!saveRun) {
                                 writeText(own_ + ".warren", code);
                                 return clock.elapsed();
                             }
                             saveRun([this](double) {
                                 if (closing_) throw Cancelled();
                             });
                             QFile::remove(own_ + ".warren");
                             return clock.elapsed();
                         });
}

void Autosave::offerRecovery() {
    for (const QFileInfo& left : folder().entryInfoList({"*.wrun", "*.warren"}, QDir::Files, QDir::Time)) {
        QLockFile owner(withSuffix(left, ".lock"));
        owner.setStaleLockTime(0);
        if (!owner.tryLock()) continue;
        question_.ask(tr("Warren did not close properly. Its work of %1 can be recovered.")
                          .arg(left.lastModified().toString("d MMMM, HH:mm")),
                      {{tr("Recover"), [this, left] { recover(left); }},
                       {tr("Discard"),
                        [this, left] {
                            removeAll(left);
                            offerRecovery();
                        }},
                       {tr("Later"), [] {}}});
        return;
    }
}

// The files become this window's, so that a second crash loses nothing.
void Autosave::recover(const QFileInfo& left) {
    QFile named(withSuffix(left, ".path"));
    const QString modelPath = named.open(QIODevice::ReadOnly) ? QString::fromUtf8(named.readAll()) : QString();
    if (!workspace_.recover(left.filePath(), modelPath)) {
        offerRecovery();
        return;
    }
    if (saving_.valid()) saving_.wait();
    if (!lock_.isLocked()) lock_.tryLock();
    removeAll(QFileInfo(own_));
    for (const char* suffix : {".wrun", ".warren", ".path"}) QFile::rename(withSuffix(left, suffix), own_ + suffix);
    sinceSave_.restart();
}

}  // namespace warren
