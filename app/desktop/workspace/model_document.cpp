#include "desktop/workspace/model_document.h"

#include <QFileInfo>
#include <QPlainTextDocumentLayout>
#include <QTextCursor>

#include "files/model_library.h"
#include "files/output_file.h"
#include "language/front_end.h"

namespace warren {

ModelDocument::ModelDocument() {
    text_.setDocumentLayout(new QPlainTextDocumentLayout(&text_));
    for (QTimer* timer : {&typing_, &settling_}) {
        timer->setSingleShot(true);
        timer->setInterval(200);
    }
    connect(&text_, &QTextDocument::contentsChange, &typing_, qOverload<>(&QTimer::start));
    connect(&typing_, &QTimer::timeout, this, &ModelDocument::checkQuietly);
    // Many editors save by renaming another file over this one, which only its folder hears of.
    for (const auto signal : {&QFileSystemWatcher::fileChanged, &QFileSystemWatcher::directoryChanged})
        connect(&watcher_, signal, this, [this] {
            if (!settling_.isActive()) settling_.start();
        });
    connect(&settling_, &QTimer::timeout, this, &ModelDocument::lookAtFile);
}

std::string ModelDocument::code() const {
    return text_.toRawText().replace(QChar::ParagraphSeparator, '\n').toStdString();
}

void ModelDocument::load(const std::string& code, const QString& name, const QString& path, Datasets held) {
    name_ = name;
    path_ = path;
    folder_ = path.isEmpty() ? DataFolder() : DataFolder(QFileInfo(path).filesystemFilePath());
    held_ = path.isEmpty() ? std::move(held) : Datasets();
    text_.setPlainText(QString::fromStdString(code));
    watch();
    markSaved(code);
}

void ModelDocument::replace(const std::string& code) {
    QTextCursor cursor(&text_);
    cursor.select(QTextCursor::Document);
    cursor.insertText(QString::fromStdString(code));
    checkQuietly();
}

// Bytes that are not UTF-8 come back from the editor changed, and that is no edit of the user's.
void ModelDocument::markSaved(const std::string& code) {
    saved_ = QString::fromStdString(code).toStdString();
    checkQuietly();
}

void ModelDocument::saveAs(const QString& path) {
    const QFileInfo target(path);
    writeWhole(target.filesystemFilePath(), code());
    for (const auto& [key, data] : data_) {
        const std::filesystem::path copy = target.filesystemAbsolutePath() / key.path;
        std::error_code ignored;
        if (key.path.empty() || std::filesystem::exists(copy, ignored)) continue;
        try {
            const std::string bytes = folder_.bytesOf(key.path);
            std::filesystem::create_directories(copy.parent_path(), ignored);
            writeWhole(copy, bytes);
        } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the check below names the file that is missing
        }
    }
    if (target.absolutePath() != QFileInfo(path_).absolutePath() || path_.isEmpty())
        folder_ = DataFolder(target.filesystemFilePath());
    held_.clear();
    path_ = target.absoluteFilePath();
    name_ = target.fileName();
    watch();
    markSaved(code());
}

std::shared_ptr<const Model> ModelDocument::checkWithData(const std::string& code) {
    return checkModel(code, name_.toStdString(), heldData(held_, folder_.source()));
}

std::shared_ptr<const Model> ModelDocument::check() {
    typing_.stop();
    std::shared_ptr<const Model> model;
    try {
        model = checkWithData(code());
        diagnostics_ = model->warnings;
        data_ = model->data;
        watch();
    } catch (const ModelError& error) {
        watch();
        diagnostics_ = error.diagnostics;
        Q_EMIT checked();
        throw;
    }
    Q_EMIT checked();
    return model;
}

void ModelDocument::checkQuietly() {
    try {
        check();
    } catch (const ModelError&) {  // NOLINT(bugprone-empty-catch): the diagnostics hold it
    }
}

void ModelDocument::watch() {
    QStringList wanted = path_.isEmpty() ? QStringList() : QStringList{path_};
    for (const std::filesystem::path& file : folder_.filesAskedFor()) wanted << QFileInfo(file).absoluteFilePath();
    for (const QString& file : QStringList(wanted)) wanted << QFileInfo(file).absolutePath();
    const QStringList old = watcher_.files() + watcher_.directories();
    for (const QString& path : old)
        if (!wanted.contains(path)) watcher_.removePath(path);
    for (const QString& path : wanted)
        if (!old.contains(path) && QFileInfo::exists(path)) watcher_.addPath(path);
}

void ModelDocument::lookAtFile() {
    if (path_.isEmpty() || !QFileInfo::exists(path_)) return;
    watch();
    std::string found;
    try {
        found = QString::fromStdString(readModel(path_.toStdString()).text).toStdString();
    } catch (const InputError&) {
        return;
    }
    // An empty file is one that another editor is about to fill.
    if (found == saved_ && folder_.hasChanged()) {
        checkQuietly();
        Q_EMIT dataChangedOnDisk();
    }
    if (found == saved_ || found.empty()) return;
    const bool conflicts = isModified() && code() != found;
    if (!conflicts) replace(found);
    markSaved(found);
    Q_EMIT changedOnDisk(conflicts);
}

}  // namespace warren
