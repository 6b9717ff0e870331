// Rows of cells under headings, whatever the kind of file. Anything doubtful is an InputError naming its line and
// column.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace warren {

class TableReader {
public:
    TableReader() = default;
    TableReader(const TableReader&) = delete;
    TableReader& operator=(const TableReader&) = delete;
    virtual ~TableReader() = default;

    // Headings match as they are, or else whatever their case, or else as plainHeading has them. One that stands twice
    // is refused. The second throws InputError, with the headings to choose from, if there is none.
    std::optional<std::size_t> column(const std::string& heading) const;
    std::size_t requireColumn(const std::string& heading, std::string_view remedy = "") const;

    // The first of these that there is.
    std::optional<std::size_t> firstColumnOf(std::span<const std::string> headings) const;

    // One with a usual name for the steps. Apart from `step` itself, it is none of those that are read as values.
    std::optional<std::size_t> clockColumn(std::span<const std::size_t> values) const;

    const std::vector<std::string>& headings() const { return header_; }
    virtual bool hasHeader() const { return true; }  // or else the headings are made up

    // Moves to the next row. False at the end.
    virtual bool next() = 0;
    virtual double shareRead() const = 0;

    const std::string& text(std::size_t column) const { return cells_[column]; }
    double number(std::size_t column) const;
    std::string describeCell(std::size_t column) const;  // its file, place and heading
    [[noreturn]] void refuse(std::size_t column, const std::string& problem) const;

protected:
    void requireFewColumns(std::size_t count, std::size_t line) const;

    // Whether `mark` could be separating thousands, as in 1,234.
    static bool couldGroup(std::string_view text, char mark);

    // As "line 3, column 2".
    virtual std::string placeOf(std::size_t column) const = 0;

    std::string file_;
    bool commaIsDecimal_ = false;
    std::vector<std::string> header_, cells_;
};

}  // namespace warren
