// A sweep's results as rows of text, one for each run.
#pragma once

#include <map>

#include "experiments/experiment_spec.h"
#include "study/run_pool.h"
#include "study/sweep.h"

namespace warren {

using Row = std::vector<std::string>;

class SweepTable {
public:
    // The parameters that the spec sets get columns too.
    SweepTable(Sweep sweep, const ExperimentSpec& spec);

    const Sweep& sweep() const { return sweep_; }

    // The factors come first. The last has the sweep's digest in every row.
    const Row& headings() const { return headings_; }
    const std::string& digest() const { return digests_[0]; }

    // Whether a row has this digest, or the one that the sweep had before presets were added to its model.
    bool owns(const Row& row) const;
    std::size_t seedColumn() const { return sweep_.factors.size() + fixed_.size(); }
    const std::string& failureOf(const Row& row) const { return row[headings_.size() - 2]; }

    // What a heat map can show, the likeliest first, and a row's value of it; NaN if it has none.
    std::vector<std::string> results() const;
    std::function<double(const Row&)> reader(const std::string& result) const;

    // By run; NaN for one that has no row.
    std::vector<double> valuesOf(const std::string& result, const std::vector<Row>& rows) const;

    // Throws InputError if the row is not of a run that the model can make.
    Run runOf(const Row& row) const;

    // Makes the runs that `earlier` lacks. `progress` is told how many are done, with the row if it is new. Returns
    // false if it was abandoned.
    bool perform(const std::vector<Row>& earlier, const ExecutionContext& execution,
                 const std::function<void(std::uint64_t done, const Row* row)>& progress) const;

    // Once every run has a row: those of this sweep in its order, and then any others.
    std::vector<Row> sorted(std::vector<Row> rows) const;

private:
    Row keyOf(const Sweep::Point& point) const;
    Row rowOf(const Sweep::Point& point, const Outcome& outcome) const;
    std::multimap<Row, std::size_t> byKey(const std::vector<Row>& rows) const;
    std::vector<std::optional<std::size_t>> placesOfRuns(const std::vector<Row>& rows) const;

    Sweep sweep_;
    Row headings_, fixed_, digests_;
};

std::string csvLine(const Row& row);

}  // namespace warren
