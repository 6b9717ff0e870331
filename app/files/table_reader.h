// Rows of cells under headings, whatever the kind of file. Anything doubtful is an InputError naming its line and
// column.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace warren {

class TableReader {
public:
    TableReader() = default;
    TableReader(const TableReader&) = delete;
    TableReader& operator=(const TableReader&) = delete;
    virtual ~TableReader() = default;

    // Headings match whatever their case. One that stands twice is refused.
    std::optional<std::size_t> column(const std::string& heading) const;

    // Moves to the next row. False at the end.
    virtual bool next() = 0;
    virtual double shareRead() const = 0;

    const std::string& text(std::size_t column) const { return cells_[column]; }
    double number(std::size_t column) const;
    [[noreturn]] void refuse(std::size_t column, const std::string& problem) const;

protected:
    static constexpr std::size_t mostColumns = 20'000;

    void requireFewColumns(std::size_t count, std::size_t line) const;

    // Whether `mark` could be separating thousands, as in 1,234.
    static bool couldGroup(std::string_view text, char mark);
    static std::optional<double> withDecimalComma(std::string text);

    // As "line 3, column 2".
    virtual std::string placeOf(std::size_t column) const = 0;

    std::string file_;
    bool commaIsDecimal_ = false;
    std::vector<std::string> header_, cells_;
};

}  // namespace warren
