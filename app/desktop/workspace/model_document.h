// The model's code as the user edits it, its file, and what is wrong with it. It need not be the code that runs.
#pragma once

#include <QFileSystemWatcher>
#include <QTextDocument>
#include <QTimer>

#include "files/data_folder.h"
#include "language/ir/model.h"

namespace warren {

class ModelDocument : public QObject {
    Q_OBJECT

public:
    ModelDocument();

    // Other code altogether, which counts as saved. Without a path it has no file of its own, and its data are
    // those that are `held`, or the bundled.
    void load(const std::string& code, const QString& name, const QString& path = {}, Datasets held = {});

    // As an edit that can be undone.
    void replace(const std::string& code);

    // Data files that the new folder lacks are copied there. Throws InputError or RunError, and then the old file
    // stays.
    void saveAs(const QString& path);

    // For code that a saved run holds.
    void markSaved(const std::string& code);

    // Throws ModelError.
    std::shared_ptr<const Model> check();
    std::shared_ptr<const Model> checkWithData(const std::string& code);  // other code, with this document's data

    QTextDocument& text() { return text_; }
    std::string code() const;
    bool isModified() const { return code() != saved_; }
    const std::string& savedCode() const { return saved_; }
    const Datasets& data() const { return data_; }  // as at the last check that found no mistake
    const QString& name() const { return name_; }
    const QString& path() const { return path_; }

    // The mistakes or, if there are none, the warnings. They follow the text after a short pause in typing.
    const Diagnostics& diagnostics() const { return diagnostics_; }

Q_SIGNALS:
    void checked();
    void changedOnDisk(bool conflicts);  // with edits here; then code() is not yet the file's
    void dataChangedOnDisk();

private:
    void watch();
    void lookAtFile();
    void checkQuietly();

    QTextDocument text_;
    QString name_, path_;
    std::string saved_;
    DataFolder folder_;
    Datasets held_, data_;
    Diagnostics diagnostics_;
    QFileSystemWatcher watcher_;
    QTimer typing_, settling_;
};

}  // namespace warren
