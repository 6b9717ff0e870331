#include "desktop/experiments/results_table.h"

#include <QHeaderView>
#include <QScrollBar>
#include <QSortFilterProxyModel>

#include "core/text.h"
#include "desktop/charts/drawing.h"
#include "desktop/theme.h"

namespace warren {

class ResultsTable::Cells : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void reset(Row newHeadings, std::vector<Row> newRows) {
        beginResetModel();
        headings = std::move(newHeadings);
        rows = std::move(newRows);
        shown_ = static_cast<int>(rows.size());
        endResetModel();
    }

    void showNew() {
        if (shown_ == std::ssize(rows)) return;
        beginInsertRows({}, shown_, static_cast<int>(rows.size()) - 1);
        shown_ = static_cast<int>(rows.size());
        endInsertRows();
    }

    int rowCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : shown_; }
    int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(headings.size()); }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation != Qt::Horizontal || role != Qt::DisplayRole) return {};
        return headings[static_cast<std::size_t>(section)].c_str();
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const std::string& heading = headings[static_cast<std::size_t>(index.column())];
        const std::string& cell = rows[static_cast<std::size_t>(index.row())][static_cast<std::size_t>(index.column())];
        const std::optional<double> number = heading == "hash" || heading == "setup" ? std::nullopt : parseReal(cell);
        switch (role) {
        case Qt::DisplayRole:
            return number && cell.size() > 6 && *number != std::floor(*number) ? brief(*number) : cell.c_str();
        case Qt::ToolTipRole: return plainTip(cell.c_str());
        case Qt::UserRole: return number ? QVariant(*number) : cell.empty() ? QVariant() : QVariant(cell.c_str());
        case Qt::TextAlignmentRole:
            return static_cast<int>((heading == "failure" ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter);
        case Qt::ForegroundRole: return heading == "failure" || cell == "failed" ? errorColour() : QVariant();
        default: return {};
        }
    }

    Row headings;
    std::vector<Row> rows;

private:
    int shown_ = 0;
};

ResultsTable::ResultsTable() : cells_(new Cells(this)), sorted_(new QSortFilterProxyModel(this)) {
    sorted_->setSourceModel(cells_);
    sorted_->setSortRole(Qt::UserRole);
    setModel(sorted_);
    setAccessibleName(tr("Results"));
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setHorizontalScrollMode(ScrollPerPixel);
    setShowGrid(false);
    setWordWrap(false);
    setAlternatingRowColors(true);
    setTabKeyNavigation(false);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    setSortingEnabled(true);
}

void ResultsTable::reset(Row headings, std::vector<Row> rows) {
    sortByColumn(-1, Qt::AscendingOrder);
    cells_->reset(std::move(headings), std::move(rows));
    horizontalScrollBar()->setValue(0);
    for (int column = 0; const std::string& heading : cells_->headings) {
        setColumnHidden(column, heading == "setup");
        horizontalHeader()->moveSection(horizontalHeader()->visualIndex(column), column);
        const int least = heading == "failure"            ? 420
                          : heading == "hash"             ? 140
                          : heading.starts_with("rules.") ? 200
                          : heading == "order"            ? 130
                                                          : 66;
        setColumnWidth(column++, std::max(least, fontMetrics().horizontalAdvance(heading.c_str()) + 28));
    }
    // Results matter more to a reader than the hash does.
    const Row& all = cells_->headings;
    if (const auto hash = std::ranges::find(all, "hash"); hash != all.end())
        horizontalHeader()->moveSection(static_cast<int>(hash - all.begin()), static_cast<int>(all.size()) - 3);
}

void ResultsTable::add(Row row) { cells_->rows.push_back(std::move(row)); }
void ResultsTable::showNew() { cells_->showNew(); }
const Row& ResultsTable::headings() const { return cells_->headings; }
const std::vector<Row>& ResultsTable::rows() const { return cells_->rows; }

std::optional<std::size_t> ResultsTable::chosen() const {
    const QModelIndex index = sorted_->mapToSource(selectionModel()->selectedIndexes().value(0));
    return index.isValid() ? std::optional(static_cast<std::size_t>(index.row())) : std::nullopt;
}

void ResultsTable::choose(std::size_t row) {
    showNew();
    const QModelIndex index = sorted_->mapFromSource(cells_->index(static_cast<int>(row), 0));
    const int across = horizontalScrollBar()->value();
    setCurrentIndex(index);
    scrollTo(index, PositionAtCenter);
    horizontalScrollBar()->setValue(across);
}

}  // namespace warren
