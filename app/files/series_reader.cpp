#include "files/series_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/errors.h"
#include "core/text.h"
#include "files/cell_text.h"
#include "files/csv_reader.h"
#include "files/netlogo_plot.h"

namespace warren {
namespace {

std::string plainCsv(const std::string& file, const std::string& text) {
    return isNetLogoPlot(text) ? netLogoPlotAsCsv(file, text) : text;
}

class SeriesReader {
public:
    SeriesReader(const std::string& file, const std::string& text, const std::vector<std::string>& headings,
                 const std::string& time)
        : file_(file), table_(file, plainCsv(file, text), headings), isChosen_(!time.empty()) {
        for (const std::string& heading : headings) columns_.push_back(table_.requireColumn(heading));
        if (isChosen_ && (time != "rows" || table_.column(time))) clock_ = table_.requireColumn(time);
        if (!isChosen_) clock_ = table_.clockColumn(columns_);
        run_ = table_.firstColumnOf(std::array<std::string, 5>{"run number", "run", "RunId", "seed", "AgentID"});
    }

    SeriesTable read() {
        while (table_.next()) addRow();
        if (!clock_ && !isChosen_)
            series_.notes.push_back(fmt::format(
                "{} {}, so its rows are taken as the steps 0, 1, 2 and so on. --time names a column of steps", file_,
                whyNoClock_));
        if (clock_ && !isChosen_ && plainHeading(table_.headings()[*clock_]) != "step")
            series_.notes.push_back(fmt::format(
                "the column '{}' of {} is taken as the steps. --time names another, and '--time rows' counts the rows",
                table_.headings()[*clock_], file_));
        if (emptyRows_ > 0)
            series_.notes.push_back(fmt::format("{} has {} with no values, kept as gaps in the series", file_,
                                                emptyRows_ == 1 ? "a row" : fmt::format("{} rows", emptyRows_)));
        // That is how a spreadsheet saves an empty cell of a single column, but also how people space their files.
        if (hasBlankLines_ && table_.headings().size() == 1)
            series_.notes.push_back(fmt::format(
                "the blank lines of {} are not counted as steps. If one stands for a missing value, write NA there",
                file_));
        return std::move(series_);
    }

private:
    void addRow() {
        // A column of dates is no count of steps.
        if (clock_ && !isChosen_ && series_.steps.empty() && !isMissing(table_.text(*clock_)) &&
            !isNumeric(table_.text(*clock_)) && plainHeading(table_.headings()[*clock_]) != "step") {
            whyNoClock_ = fmt::format("has no numbers under '{}'", table_.headings()[*clock_]);
            clock_.reset();
        }
        std::vector<double> values;
        values.reserve(columns_.size());
        for (const std::size_t column : columns_)
            values.push_back(isMissing(table_.text(column)) ? std::nan("") : table_.number(column));
        if (!clock_) {
            requireOneRun();
            hasBlankLines_ = hasBlankLines_ || (!series_.steps.empty() && table_.passed().blankLines > 0);
            emptyRows_ += table_.passed().emptyRows;
            for (std::size_t gap = 0; gap < table_.passed().emptyRows; ++gap)
                count(std::vector(columns_.size(), std::nan("")));
            count(std::move(values));
            return;
        }
        if (isMissing(table_.text(*clock_)) && std::ranges::all_of(values, [](double x) { return std::isnan(x); }))
            return;
        series_.steps.push_back(laterStep());
        series_.rows.push_back(std::move(values));
    }

    void count(std::vector<double> values) {
        series_.steps.push_back(static_cast<double>(series_.steps.size()));
        series_.rows.push_back(std::move(values));
    }

    // BehaviorSpace has this heading. Other tables can have a run for each row, and mean that as a series.
    void requireOneRun() {
        if (!run_) return;
        if (series_.steps.empty()) firstRun_ = table_.text(*run_);
        if (!isChosen_ && table_.headings()[*run_] == "[run number]" && table_.text(*run_) != firstRun_)
            table_.refuse(*run_, "the table holds several runs, and a series is one. Keep the rows of one run");
    }

    double laterStep() {
        const double step = table_.number(*clock_);
        if (run_ && series_.steps.empty()) firstRun_ = table_.text(*run_);
        if (series_.steps.empty() || step > series_.steps.back()) return step;
        const bool repeats = std::ranges::binary_search(series_.steps, step);
        std::string cause = repeats ? ". If the table holds several runs" : "";
        if (run_ && table_.text(*run_) != firstRun_)
            cause = fmt::format(", as the table holds several runs or agents, told apart by '{}'. A series is one",
                                table_.headings()[*run_]);
        table_.refuse(*clock_, cause.empty()
                                   ? fmt::format("the steps must rise, but {} follows {}", formatReal(step),
                                                 formatReal(series_.steps.back()))
                                   : fmt::format("step {} {}{}: keep the rows of one, or take their mean at each step",
                                                 formatReal(step), repeats ? "is repeated" : "comes too late", cause));
    }

    const std::string& file_;
    CsvReader table_;
    bool isChosen_;
    std::vector<std::size_t> columns_;
    std::optional<std::size_t> clock_, run_;
    std::string firstRun_, whyNoClock_ = "has no column of steps";
    std::size_t emptyRows_ = 0;
    bool hasBlankLines_ = false;  // between rows
    SeriesTable series_;
};

}  // namespace

std::vector<std::string> headingsAmong(const std::string& file, const std::string& text,
                                       const std::vector<std::string>& headings, std::string_view remedy) {
    const CsvReader table(file, plainCsv(file, text), headings);
    std::vector<std::string> found;
    std::ranges::copy_if(headings, std::back_inserter(found),
                         [&](const std::string& heading) { return table.column(heading).has_value(); });
    if (found.empty()) table.requireColumn(headings.at(0), remedy);
    return found;
}

SeriesTable readSeries(const std::string& file, const std::string& text, const std::vector<std::string>& headings,
                       const std::string& time) {
    return SeriesReader(file, text, headings, time).read();
}

}  // namespace warren
