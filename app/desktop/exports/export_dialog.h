// Asks for a file, a format and a size, and saves. If that fails, the dialog stays open and says why.
#pragma once

#include <QDialog>
#include <QTimer>
#include <filesystem>

#include "desktop/job.h"

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QProgressBar;
class QPushButton;
class QSpinBox;

namespace warren {

struct ExportRequest {
    std::filesystem::path path;
    QString format;  // the suffix, in lower case
    QSize size;
};

class ExportDialog : public QDialog {
    Q_OBJECT

public:
    // Without a size, none is asked for.
    ExportDialog(const QString& title, const QString& stem, const QStringList& formats, std::optional<QSize> size,
                 QWidget* parent);

    void addOption(const QString& caption, const char* name, QWidget* control);
    void addRemark(const QString& text);

    // `draw` is given the size that is asked for, and is called again when that or an option changes.
    void addPreview(const std::function<QImage(QSize)>& draw);

    // Is called on the window's thread, and returns the rest of the work.
    std::function<Job(const ExportRequest&)> writer;

    // The file that a path leads to first, to warn if it exists.
    std::function<QString(const QString& path)> firstFile = [](const QString& path) { return path; };

    void open() override;
    void accept() override;
    void reject() override;

Q_SIGNALS:
    void saved(const QString& path);

private:
    void browse();
    void pathChanged();
    void formatChosen();
    QString fullPath() const;
    bool keepGoing(double share);

    QFormLayout* form_;
    QLineEdit* path_;
    QComboBox* format_;
    QSpinBox *width_ = nullptr, *height_ = nullptr;
    QLabel* notice_;
    QProgressBar* progress_;
    QPushButton* save_ = nullptr;
    QTimer previewing_;
    bool busy_ = false, cancelled_ = false;
};

}  // namespace warren
