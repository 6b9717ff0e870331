#include "desktop/workspace/import_dialog.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>

#include "desktop/job.h"

namespace warren {
namespace {

QLabel* faintLabel(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

}  // namespace

ImportDialog::ImportDialog(const QFileInfo& file, const Model& model, const std::vector<AgentFile>& others,
                           QWidget* parent)
    : QDialog(parent),
      file_(file),
      model_(model),
      type_(new QComboBox),
      scroller_(new QScrollArea),
      notice_(new QLabel) {
    setObjectName("importDialog");
    setWindowTitle(tr("Import %1").arg(file.fileName()));
    const std::size_t first = likeliestType(others);
    for (std::size_t tried = 0; !previewOf((first + tried) % model.agents.size()).failure.isEmpty();)
        if (++tried == model.agents.size()) throw InputError(previewOf(first).failure.toStdString());

    type_->setObjectName("importType");
    type_->setAccessibleName(tr("Type"));
    for (const AgentType& agent : model.agents) type_->addItem(agent.name.c_str());
    type_->setCurrentIndex(static_cast<int>(first));
    scroller_->setWidgetResizable(true);
    scroller_->setFrameShape(QFrame::NoFrame);
    scroller_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    notice_->setObjectName("importNotice");
    notice_->setTextFormat(Qt::PlainText);
    notice_->setWordWrap(true);
    notice_->setForegroundRole(QPalette::Link);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Cancel)->setIcon({});
    import_ = buttons->addButton(tr("Import"), QDialogButtonBox::AcceptRole);

    auto* form = new QFormLayout(this);
    form->addRow(tr("These agents replace every"), type_);
    form->addRow(scroller_);
    form->addRow(notice_);
    form->addRow(buttons);
    import_->setDefault(true);
    connect(type_, &QComboBox::currentIndexChanged, this, &ImportDialog::showColumns);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    showColumns();
}

// The one that the file is named after, or else the first that is free.
std::size_t ImportDialog::likeliestType(const std::vector<AgentFile>& others) const {
    std::optional<std::size_t> free;
    for (std::size_t type = 0; type < model_.agents.size(); ++type) {
        if (std::ranges::count(others, type, &AgentFile::type) > 0) continue;
        if (file_.completeBaseName().contains(model_.agents[type].name.c_str(), Qt::CaseInsensitive)) return type;
        free = free.value_or(type);
    }
    return free.value_or(0);
}

const ImportDialog::Preview& ImportDialog::previewOf(std::size_t type) {
    if (previews_.contains(type)) return previews_.at(type);
    Preview& preview = previews_[type];
    try {
        runWithDialog(
            isVisible() ? this : parentWidget(), tr("Reading %1…").arg(file_.fileName()), [&](const Progress&) {
                const AgentSheet sheet({type, file_.filesystemFilePath()}, model_);
                preview = {sheet.headings, sheet.sources, sheet.ids, {}, {}, {}};
                for (const std::string& heading : sheet.table().headings()) {
                    const auto column = static_cast<std::size_t>(preview.columns.size());
                    preview.columns << (heading.empty() ? tr("column%1").arg(column + 1) : QString(heading.c_str()));
                    preview.firstRow << (sheet.hasRow() ? sheet.table().text(column).c_str() : "");
                }
            });
    } catch (const std::exception& error) {
        preview.failure = error.what();
    }
    return preview;
}

void ImportDialog::showColumns() {
    const Preview& preview = previewOf(static_cast<std::size_t>(type_->currentIndex()));
    const auto rowOf = [](std::optional<std::size_t> column) { return column ? static_cast<int>(*column) + 1 : 0; };
    auto* sheet = new QWidget;
    auto* grid = new QGridLayout(sheet);
    grid->setContentsMargins(0, 8, 4, 0);
    grid->setHorizontalSpacing(16);
    for (int column = 0; const QString& caption : {tr("Field"), tr("Column of the file"), tr("In its first row")})
        grid->addWidget(faintLabel(caption), 0, column++);
    choices_.clear();
    for (std::size_t number = 0; number < preview.headings.size(); ++number) {
        const Heading& heading = preview.headings[number];
        addChoice(*grid, preview, {heading.name, heading.required, nullptr, rowOf(preview.sources[number])},
                  heading.required ? tr("Choose a column") : tr("None: keep the default"));
    }
    if (preview.failure.isEmpty() && model_.agents[static_cast<std::size_t>(type_->currentIndex())].referredTo)
        addChoice(*grid, preview, {"id", false, nullptr, rowOf(preview.ids)}, tr("None: number the rows"));
    grid->setColumnStretch(2, 1);
    grid->setRowStretch(grid->rowCount(), 1);
    scroller_->setWidget(sheet);
    scroller_->setMinimumSize(460, std::min(sheet->sizeHint().height(), 420));
    showWhatIsMissing();
}

void ImportDialog::addChoice(QGridLayout& grid, const Preview& preview, Choice choice, const QString& without) {
    const auto elided = [this](const QString& text) {
        return fontMetrics().elidedText(text.simplified(), Qt::ElideRight, 140);
    };
    auto* const box = choice.box = new QComboBox;
    box->setObjectName("column." + QString(choice.field.c_str()));
    box->setAccessibleName(tr("The column of %1").arg(choice.field.c_str()));
    box->setFixedWidth(190);
    box->addItem(without);
    box->addItems(preview.columns);
    QLabel* const sample = faintLabel("");
    connect(box, &QComboBox::currentIndexChanged, sample, [=, this, &preview](int row) {
        sample->setText(elided(preview.firstRow.value(row - 1)));
        showWhatIsMissing();
    });
    const int row = grid.rowCount();
    grid.addWidget(new QLabel(elided(choice.field.c_str())), row, 0);
    grid.addWidget(box, row, 1);
    grid.addWidget(sample, row, 2);
    box->setCurrentIndex(choices_.emplace_back(std::move(choice)).found);
}

void ImportDialog::showWhatIsMissing() {
    QStringList missing;
    for (const Choice& choice : choices_)
        if (choice.isRequired && choice.box->currentIndex() == 0) missing << choice.field.c_str();
    const QString& failure = previews_.at(static_cast<std::size_t>(type_->currentIndex())).failure;
    notice_->setText(missing.isEmpty() ? failure
                                       : tr("The position needs a column for %1.").arg(missing.join(tr(" and "))));
    import_->setEnabled(notice_->text().isEmpty());
}

bool ImportDialog::hasChoices() const {
    const Preview& preview = previews_.at(static_cast<std::size_t>(type_->currentIndex()));
    bool allUsed = true;
    for (std::size_t column = 0; column < static_cast<std::size_t>(preview.columns.size()); ++column)
        allUsed = allUsed && (std::ranges::count(preview.sources, column) > 0 || preview.ids == column);
    return type_->count() > 1 || !allUsed || !import_->isEnabled();
}

AgentFile ImportDialog::file() const {
    AgentFile chosen{static_cast<std::size_t>(type_->currentIndex()), file_.filesystemFilePath()};
    for (const Choice& choice : choices_) {
        const int row = choice.box->currentIndex();
        if (row == choice.found) continue;
        // By its heading, unless the file has none for it or has it twice.
        const QString heading = choice.box->currentText();
        const bool isClear = !heading.startsWith("column") && previews_.at(chosen.type).columns.count(heading) == 1;
        chosen.columns[choice.field] = row == 0 ? "" : isClear ? heading.toStdString() : std::to_string(row);
    }
    return chosen;
}

}  // namespace warren
