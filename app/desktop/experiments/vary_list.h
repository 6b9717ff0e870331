// What an experiment varies: a row to tick for each parameter, with its values as `--vary` takes them.
#pragma once

#include <QTreeWidget>
#include <span>

#include "experiments/experiment_spec.h"
#include "language/ir/model.h"

namespace warren {

class VaryList : public QTreeWidget {
public:
    explicit VaryList(ExperimentKind kind);

    // `entries` are ticked. One that the model has no row for gets a row of its own if `keepsOthers`.
    void fill(const Model& model, const std::vector<std::string>& entries, bool keepsOthers);

    // Moves the values of the rows that the user has not touched to lie around these.
    void offerAround(const Model& model, std::span<const double> values);

    // NAME=VALUES for each ticked row.
    std::vector<std::string> entries() const;

private:
    QTreeWidgetItem* addRow(const std::string& name, const std::string& values, const std::string& tip);

    ExperimentKind kind_;
};

}  // namespace warren
