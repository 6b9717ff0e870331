#include "desktop/experiments/rows_page.h"

#include <QLineEdit>

#include "desktop/experiments/experiment_form.h"
#include "desktop/experiments/results_table.h"
#include "experiments/plans.h"
#include "experiments/sweep_file.h"

namespace warren {

RowsPage::RowsPage(ExperimentKind kind, Session& session, Workspace& workspace, const QString& advice)
    : ExperimentPage(kind, session, workspace, advice),
      file_(static_cast<QLineEdit*>(form_->addFileRow(
          tr("Write rows to"), "out",
          tr("Each row is written as it finishes, and the experiment goes on from the rows that are there"), true))) {}

ExperimentPage::Work RowsPage::prepare(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model,
                                       std::vector<NewAgents> agents) {
    Sweep plan = sweepOf(spec, model);
    if (plan.factors.empty() && plan.seeds == 1) throw InputError("Tick something to vary, or ask for several seeds.");
    plan.protocol.agents = std::move(agents);
    const auto sweep = std::make_shared<const SweepTable>(std::move(plan), spec);

    // Rows that are already here count as those of a file do.
    const bool goesOn = sweep_ && sweep_->digest() == sweep->digest() && sweep_->headings() == sweep->headings();
    if (!goesOn && !mayDropResults()) throw Cancelled();
    const std::string path = file_->text().trimmed().toStdString();
    const auto file = path.empty() ? nullptr : std::make_shared<SweepFile>(path, *sweep, false);
    writesRows_ = file != nullptr;
    if (!goesOn || file) unsaved_ = {};
    std::vector<Row> rows = goesOn ? table_->rows() : std::vector<Row>();
    if (file) {
        file->addMissing(rows);
        rows = file->rows();
    }
    sweep_ = sweep;
    showRows(rows);
    return [this, sweep, file, rows](const ExecutionContext& execution) {
        const std::uint64_t runs = sweep->sweep().runs();
        const auto progress = [&](std::uint64_t done, const Row* row) {
            postProgress(done, runs, row != nullptr);
            if (row != nullptr) post([this, row = *row] { table_->add(row); });
        };
        postProgress(0, runs, false);
        const bool finished = file ? file->perform(execution, progress) : sweep->perform(rows, execution, progress);
        post([this, finished] {
            if (finished && !table_->chosen()) showRows(sweep_->sorted(table_->rows()));
        });
        return finished;
    };
}

void RowsPage::showRows(std::vector<Row> rows) {
    table_->reset(sweep_->headings(), std::move(rows));
    for (std::size_t fixed = sweep_->sweep().factors.size(); fixed < sweep_->seedColumn(); ++fixed)
        table_->hideColumn(static_cast<int>(fixed));
    offerViews();
}

QString RowsPage::summary() const {
    const std::vector<Row>& rows = table_->rows();
    const auto failed = std::ranges::count_if(rows, [this](const Row& row) { return !sweep_->failureOf(row).empty(); });
    const QString count = (rows.size() == 1 ? tr("1 row") : tr("%1 rows").arg(rows.size())) +
                          (failed > 0 ? tr(", of which %1 failed").arg(failed) : "");
    return rows.size() < sweep_->sweep().runs() ? tr("%1. Run goes on from them.").arg(count) : count;
}

std::pair<const Protocol*, Run> RowsPage::chosenRun() const {
    return {&sweep_->sweep().protocol, sweep_->runOf(table_->rows()[table_->chosen().value()])};
}

Job RowsPage::rowsWriter(const std::filesystem::path& path) const {
    return [path, sweep = sweep_, rows = table_->rows()](const Progress&) {
        writeRows(path, sweep->headings(), rows.size() < sweep->sweep().runs() ? rows : sweep->sorted(rows));
    };
}

}  // namespace warren
