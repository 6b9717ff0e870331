// Cuts a table's text into rows and cells, by one separator. It knows quotes, and nothing of what the cells mean.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace warren {

// Reading stops one past this many cells of a row.
constexpr std::size_t mostColumns = 20'000;

struct CsvRow {
    std::size_t width() const;  // without the empty cells at its end
    bool isComment() const;

    std::vector<std::string> cells;  // trimmed
    std::string_view text;           // as written
    std::size_t line = 0;
    bool isUnclosed = false;  // it ran to the end of the file inside quotes
};

// A place in a text, which must outlive it. A space as the separator stands for any run of spaces and tabs.
class CsvRows {
public:
    CsvRows(std::string_view text, char separator) : text_(text), separator_(separator) {}

    // Blank lines are rows too. False at the end.
    bool read(CsvRow& row);

    char separator() const { return separator_; }
    void setSeparator(char separator) { separator_ = separator; }
    double shareRead() const { return static_cast<double>(place_) / static_cast<double>(text_.size()); }

private:
    bool isSeparator(char letter) const { return letter == separator_ || (separator_ == ' ' && letter == '\t'); }
    bool atLineEnd() const { return place_ >= text_.size() || text_[place_] == '\n'; }
    std::string readCell(CsvRow& row, bool heedsQuotes);
    std::string_view tupleHere() const;

    std::string_view text_;
    char separator_;
    std::size_t place_ = 0, line_ = 1;
};

}  // namespace warren
