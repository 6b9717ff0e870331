// What the rows of a sensitivity analysis say of one result, as sentences, a table and a bar chart.
#pragma once

#include "experiments/sweep_table.h"
#include "picture/svg.h"

namespace warren {

struct SensitivityReport {
    struct Index {
        const char* name;
        const char* caption;
    };

    // The sweep has a design. Throws InputError if it has no such result.
    SensitivityReport(const SweepTable& table, std::string shown, const std::vector<Row>& rows);

    // In the order of Sensitivity::Indices.
    std::vector<Index> indices() const;

    // Why there are no indices; empty if there are.
    std::string excuse() const;

    // On the seed's share, and on what should make the reader careful.
    std::vector<std::string> remarks() const;

    // A row for each factor, with each index and its interval.
    Row headings() const;
    std::vector<Row> rows() const;

    // The factors that matter most come first.
    std::string svg(double width = 770, const SvgColours& colours = {}) const;

    SensitivityDesign design;
    std::string result;
    std::vector<std::string> names;  // of the factors
    Sensitivity found;
    std::size_t spoilt = 0;  // runs that failed, or in which the result has no value
};

}  // namespace warren
