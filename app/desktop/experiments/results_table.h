// The rows of an experiment as they arrive. A click on a heading sorts them.
#pragma once

#include <QTableView>

#include "experiments/sweep_table.h"

class QSortFilterProxyModel;

namespace warren {

class ResultsTable : public QTableView {
public:
    ResultsTable();

    void reset(Row headings, std::vector<Row> rows = {});
    void add(Row row);

    // Those added since it was last called appear.
    void showNew();

    const Row& headings() const;
    const std::vector<Row>& rows() const;

    // By their places in rows().
    std::optional<std::size_t> chosen() const;
    void choose(std::size_t row);

private:
    class Cells;

    Cells* cells_;
    QSortFilterProxyModel* sorted_;
};

}  // namespace warren
