#include "desktop/exports/export_dialog.h"

#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QProgressBar>
#include <QPushButton>
#include <QSettings>
#include <QSpinBox>

#include "picture/picture.h"

namespace warren {
namespace {

constexpr int closingRows = 3;  // the notice, the progress and the buttons

QSpinBox* sideBox(const QString& name, int pixels) {
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setAccessibleName(name);
    box->setRange(1, longestSide);
    box->setValue(pixels);
    return box;
}

}  // namespace

ExportDialog::ExportDialog(const QString& title, const QString& stem, const QStringList& formats,
                           std::optional<QSize> size, QWidget* parent)
    : QDialog(parent),
      form_(new QFormLayout(this)),
      path_(new QLineEdit),
      format_(new QComboBox),
      notice_(new QLabel),
      progress_(new QProgressBar) {
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(500);
    path_->setObjectName("path");
    path_->setAccessibleName(tr("File"));
    format_->setAccessibleName(tr("Format"));
    format_->addItems(formats);
    notice_->setObjectName("notice");
    notice_->setTextFormat(Qt::PlainText);
    notice_->setWordWrap(true);
    notice_->setForegroundRole(QPalette::Link);
    notice_->setMinimumHeight(2 * fontMetrics().lineSpacing());
    progress_->hide();

    auto* browseButton = new QPushButton(tr("&Browse…"));
    browseButton->setAutoDefault(false);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    save_ = buttons->addButton(tr("Export"), QDialogButtonBox::AcceptRole);
    buttons->button(QDialogButtonBox::Cancel)->setIcon({});
    auto* fileRow = new QHBoxLayout;
    fileRow->addWidget(path_);
    fileRow->addWidget(browseButton);
    form_->addRow(tr("File"), fileRow);
    form_->addRow(tr("Format"), format_);
    if (size) {
        auto* sizeRow = new QHBoxLayout;
        for (QWidget* part : std::initializer_list<QWidget*>{width_ = sideBox("width", size->width()), new QLabel("×"),
                             height_ = sideBox("height", size->height()), new QLabel(tr("pixels"))})
            sizeRow->addWidget(part);
        sizeRow->addStretch();
        form_->addRow(tr("Size"), sizeRow);
    }
    form_->addRow(notice_);
    form_->addRow(progress_);
    form_->addRow(buttons);
    save_->setDefault(true);

    connect(browseButton, &QPushButton::clicked, this, &ExportDialog::browse);
    connect(path_, &QLineEdit::textChanged, this, &ExportDialog::pathChanged);
    connect(format_, &QComboBox::activated, this, &ExportDialog::formatChosen);
    connect(buttons, &QDialogButtonBox::accepted, this, &ExportDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &ExportDialog::reject);
    path_->setText(QDir(QSettings().value("exportFolder", QDir::currentPath()).toString())
                       .filePath(stem + "." + formats[0].toLower()));
}

void ExportDialog::addOption(const QString& caption, const char* name, QWidget* control) {
    control->setObjectName(name);
    control->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
    if (!caption.isEmpty()) control->setAccessibleName(caption);
    form_->insertRow(form_->rowCount() - closingRows, caption, control);
}

void ExportDialog::addRemark(const QString& text) {
    auto* label = new QLabel(text);
    label->setForegroundRole(QPalette::PlaceholderText);
    form_->insertRow(form_->rowCount() - closingRows, "", label);
}

void ExportDialog::addPreview(const std::function<QImage(QSize)>& draw) {
    constexpr QSize room(480, 250);
    auto* preview = new QLabel;
    preview->setObjectName("preview");
    preview->setAccessibleName(tr("Preview"));
    preview->setMinimumSize(room + QSize(2, 2));
    preview->setAlignment(Qt::AlignCenter);
    form_->insertRow(0, preview);
    previewing_.setSingleShot(true);
    connect(&previewing_, &QTimer::timeout, this, [=, this] {
        const QImage whole = draw({width_->value(), height_->value()});
        const QImage small = whole.scaled(room * devicePixelRatio(), Qt::KeepAspectRatio, Qt::SmoothTransformation);
        // What is clear shows a chequerboard.
        QImage squares(2, 2, QImage::Format_RGB32), shown(small.size() + QSize(2, 2), QImage::Format_RGB32);
        squares.fill(Qt::white);
        for (const int corner : {0, 1}) squares.setPixel(corner, corner, 0xFFDDDDDD);
        shown.fill(palette().color(QPalette::Mid));
        QPainter painter(&shown);
        painter.fillRect(small.rect().translated(1, 1), QBrush(squares.scaled(16, 16)));
        painter.drawImage(1, 1, small);
        painter.end();
        shown.setDevicePixelRatio(devicePixelRatio());
        preview->setPixmap(QPixmap::fromImage(shown));
    });
    const auto soon = [this] { previewing_.start(80); };
    for (QSpinBox* side : {width_, height_}) connect(side, &QSpinBox::valueChanged, this, soon);
    for (QCheckBox* box : findChildren<QCheckBox*>()) connect(box, &QCheckBox::toggled, this, soon);
    for (QComboBox* box : findChildren<QComboBox*>()) connect(box, &QComboBox::currentIndexChanged, this, soon);
    previewing_.start(0);
}

void ExportDialog::open() {
    pathChanged();
    QDialog::open();
}

// The suffix says the format, and is added if it is missing.
QString ExportDialog::fullPath() const {
    const QString typed = path_->text().trimmed();
    const QString path = typed.startsWith("~/") ? QDir::homePath() + typed.mid(1) : typed;
    return format_->findText(QFileInfo(path).suffix().toUpper()) >= 0 ? path
                                                                      : path + "." + format_->currentText().toLower();
}

void ExportDialog::pathChanged() {
    const QFileInfo file(firstFile(fullPath()));
    format_->setCurrentText(file.suffix().toUpper());
    for (QSpinBox* side : {width_, height_})
        if (side != nullptr) side->setEnabled(format_->currentText() != "CSV");
    notice_->setText(file.exists() ? tr("%1 already exists.").arg(file.fileName()) : "");
    save_->setText(file.exists() ? tr("Replace") : tr("Export"));
    save_->setEnabled(!file.completeBaseName().isEmpty());
}

void ExportDialog::formatChosen() {
    const QString path = fullPath();
    path_->setText(path.left(path.lastIndexOf('.') + 1) + format_->currentText().toLower());
}

void ExportDialog::browse() {
    const QString filter = QString("%1 (*.%2)").arg(format_->currentText(), format_->currentText().toLower());
    const QString chosen = QFileDialog::getSaveFileName(this, windowTitle(), fullPath(), filter, nullptr,
                                                        QFileDialog::DontConfirmOverwrite);
    if (!chosen.isEmpty()) path_->setText(chosen);
}

bool ExportDialog::keepGoing(double share) {
    progress_->setRange(0, share < 0 ? 0 : 100);
    progress_->setValue(static_cast<int>(100 * share));
    progress_->show();
    notice_->setText(share < 0 ? tr("Preparing the file…") : QString());
    QApplication::processEvents();
    return !cancelled_;
}

void ExportDialog::accept() {
    if (busy_) return;
    const QFileInfo target(fullPath());
    bool written = false;
    busy_ = true;
    QList<QWidget*> frozen = findChildren<QWidget*>(Qt::FindDirectChildrenOnly) << save_;
    frozen.removeIf(
        [this](const QWidget* part) { return !part->isEnabled() || part == progress_ || part == save_->parent(); });
    for (QWidget* part : frozen) part->setEnabled(false);
    try {
        const QSize size = width_ != nullptr ? QSize(width_->value(), height_->value()) : QSize();
        runJob(writer({target.filesystemFilePath(), target.suffix().toLower(), size}),
               [this](double share) { return keepGoing(share); });
        written = true;
    } catch (const std::exception& error) {
        notice_->setText(tr("Nothing was saved: %1.").arg(error.what()));
    }
    busy_ = false;
    for (QWidget* part : frozen) part->setEnabled(true);
    progress_->hide();
    if (cancelled_ && !written) QDialog::reject();
    if (!written) return;
    QSettings().setValue("exportFolder", target.absolutePath());
    Q_EMIT saved(firstFile(target.absoluteFilePath()));
    QDialog::accept();
}

void ExportDialog::reject() {
    cancelled_ = true;
    if (!busy_) QDialog::reject();
}

}  // namespace warren
