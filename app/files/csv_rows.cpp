#include "files/csv_rows.h"

#include <algorithm>

#include <utility>
#include "core/text.h"
#include "files/cell_text.h"

namespace warren {

std::size_t CsvRow::width() const {
    std::size_t filled = cells.size();
    while (filled > 0 && cells[filled - 1].empty()) --filled;
    return filled;
}

// A row of data can start with a colour such as #56B4E9, or with a spreadsheet's #N/A, #DIV/0! or ####.
bool CsvRow::isComment() const {
    if (text.starts_with("# ")) return true;
    if (!text.starts_with('#') || std::ranges::any_of(cells, isNumeric)) return false;
    const std::string& first = cells[0];
    return !isMissing(first) && !first.ends_with('!') && !first.ends_with('?') && !first.ends_with("##");
}

// A position such as (3, 4) is one cell, even without quotes.
std::string_view CsvRows::tupleHere() const {
    constexpr std::size_t longest = 200;
    const std::string_view ahead = text_.substr(place_, longest);
    if (!ahead.starts_with('(') && !ahead.starts_with('[')) return {};
    for (std::size_t end = 1, depth = 1; end < ahead.size() && ahead[end] != '\n'; ++end) {
        depth += ahead[end] == ahead[0] ? 1U : 0U;
        if (ahead[end] != (ahead[0] == '(' ? ')' : ']') || --depth > 0) continue;
        return ahead.substr(0, partsOfTuple(ahead.substr(0, end + 1)).empty() ? 0 : end + 1);
    }
    return {};
}

std::string CsvRows::readCell(CsvRow& row, bool heedsQuotes) {
    // Most cells are plain, and need not be built up a letter at a time.
    std::size_t end = place_;
    while (end < text_.size() && text_[end] > '(' && text_[end] != '[' && text_[end] != separator_) ++end;
    if (end == text_.size() || isSeparator(text_[end]) || text_[end] == '\n') {
        const std::size_t first = std::exchange(place_, end);
        return std::string(text_.substr(first, end - first));
    }
    std::string cell(tupleHere());
    bool quoted = false;
    for (place_ += cell.size(); place_ < text_.size(); ++place_) {
        const char letter = text_[place_];
        if (!quoted && (isSeparator(letter) || letter == '\n')) break;
        line_ += letter == '\n' ? 1 : 0;
        if (letter != '"' || !heedsQuotes || (!quoted && !trim(cell).empty()))
            cell += letter;
        else if (quoted && text_.substr(place_ + 1).starts_with('"'))
            cell += text_[++place_];
        else
            quoted = !quoted;
    }
    row.isUnclosed = quoted;
    return std::string(trim(cell));
}

bool CsvRows::read(CsvRow& row) {
    if (place_ >= text_.size()) return false;
    const std::size_t first = place_;
    const std::string_view firstLine = text_.substr(first, text_.find('\n', first) - first);
    const bool heedsQuotes = !firstLine.starts_with("# ") || std::ranges::count(firstLine, '"') % 2 == 0;
    row.line = line_;
    row.cells.clear();
    row.isUnclosed = false;
    for (;; ++place_) {
        while (!atLineEnd() && (text_[place_] == ' ' || (separator_ == ' ' && text_[place_] == '\t'))) ++place_;
        if (separator_ != ' ' || !atLineEnd() || row.cells.empty()) {
            std::string cell = readCell(row, heedsQuotes);
            if (row.cells.size() <= mostColumns) row.cells.push_back(std::move(cell));
        }
        if (atLineEnd()) break;
    }
    row.text = text_.substr(first, place_ - first);
    ++place_;
    ++line_;
    return true;
}

}  // namespace warren
