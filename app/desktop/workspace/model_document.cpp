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

void ModelDocument::load(const std::string& code, const QString& name, const QString& path) {
    name_ = name;
    path_ = path;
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
    path_ = target.absoluteFilePath();
    name_ = target.fileName();
    watch();
    markSaved(code());
}

std::shared_ptr<const Model> ModelDocument::check() {
    typing_.stop();
    std::shared_ptr<const Model> model;
    try {
        model = checkModel(code(), name_.toStdString());
        diagnostics_ = model->warnings;
    } catch (const ModelError& error) {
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
    if (const QStringList old = watcher_.files() + watcher_.directories(); !old.isEmpty()) watcher_.removePaths(old);
    if (!path_.isEmpty()) watcher_.addPaths({path_, QFileInfo(path_).absolutePath()});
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
    if (found == saved_ || found.empty()) return;
    const bool conflicts = isModified() && code() != found;
    if (!conflicts) replace(found);
    markSaved(found);
    Q_EMIT changedOnDisk(conflicts);
}

}  // namespace warren
