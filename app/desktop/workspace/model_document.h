// The model's code as the user edits it, its file, and what is wrong with it. It need not be the code that runs.
#pragma once

#include <QFileSystemWatcher>
#include <QTextDocument>
#include <QTimer>

#include "language/ir/model.h"

namespace warren {

class ModelDocument : public QObject {
    Q_OBJECT

public:
    ModelDocument();

    // Other code altogether, which counts as saved. Without a path it has no file of its own.
    void load(const std::string& code, const QString& name, const QString& path = {});

    // As an edit that can be undone.
    void replace(const std::string& code);

    // Throws InputError or RunError, and then the old file stays.
    void saveAs(const QString& path);

    // For code that a saved run holds.
    void markSaved(const std::string& code);

    // Throws ModelError.
    std::shared_ptr<const Model> check();

    QTextDocument& text() { return text_; }
    std::string code() const;
    bool isModified() const { return code() != saved_; }
    const std::string& savedCode() const { return saved_; }
    const QString& name() const { return name_; }
    const QString& path() const { return path_; }

    // The mistakes or, if there are none, the warnings. They follow the text after a short pause in typing.
    const Diagnostics& diagnostics() const { return diagnostics_; }

Q_SIGNALS:
    void checked();
    void changedOnDisk(bool conflicts);  // with edits here; then code() is not yet the file's

private:
    void watch();
    void lookAtFile();
    void checkQuietly();

    QTextDocument text_;
    QString name_, path_;
    std::string saved_;
    Diagnostics diagnostics_;
    QFileSystemWatcher watcher_;
    QTimer typing_, settling_;
};

}  // namespace warren
