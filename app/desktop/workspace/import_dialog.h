// Asks which type a file's agents replace, and which column holds each field.
#pragma once

#include <QDialog>
#include <QFileInfo>

#include "files/agent_sheet.h"

class QComboBox;
class QGridLayout;
class QLabel;
class QPushButton;
class QScrollArea;

namespace warren {

class ImportDialog : public QDialog {
public:
    // It starts with a type that `others` do not have. Throws InputError if the file can be read as no type.
    ImportDialog(const QFileInfo& file, const Model& model, const std::vector<AgentFile>& others, QWidget* parent);

    // False if there is one type, and each column has its field.
    bool hasChoices() const;

    AgentFile file() const;

private:
    // What the file gives one type without being told.
    struct Preview {
        std::vector<Heading> headings;
        std::vector<std::optional<std::size_t>> sources;
        std::optional<std::size_t> ids;
        QStringList columns, firstRow;
        QString failure;
    };

    struct Choice {
        std::string field;
        bool isRequired;
        QComboBox* box;
        int found;  // the box's row before the user chose
    };

    const Preview& previewOf(std::size_t type);
    std::size_t likeliestType(const std::vector<AgentFile>& others) const;
    void showColumns();
    void addChoice(QGridLayout& grid, const Preview& preview, Choice choice, const QString& without);
    void showWhatIsMissing();

    QFileInfo file_;
    const Model& model_;
    std::map<std::size_t, Preview> previews_;
    std::vector<Choice> choices_;
    QComboBox* type_;
    QScrollArea* scroller_;
    QLabel* notice_;
    QPushButton* import_ = nullptr;
};

}  // namespace warren
