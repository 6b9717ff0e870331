#include "files/csv_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/errors.h"
#include "core/system.h"
#include "core/text.h"
#include "files/cell_text.h"
#include "files/encoding.h"

namespace warren {
namespace {

constexpr std::size_t maxBytes = std::size_t{2} << 30U;  // twice the agent limit, in rows of fifty bytes

// The first two lines that are not blank.
std::array<std::string_view, 2> firstLines(std::string_view text) {
    std::array<std::string_view, 2> lines;
    for (std::string_view& line : lines) {
        text = trim(text);
        line = text.substr(0, text.find('\n'));
        text.remove_prefix(line.size());
    }
    return lines;
}

// A spreadsheet pads the line of the count with separators.
std::optional<std::uint64_t> countOn(std::string_view line) {
    return parseUnsigned(line.substr(0, line.find_last_not_of(",;| \t") + 1));
}

}  // namespace

std::string readTable(const std::filesystem::path& path) { return asTableText(readFile(path, maxBytes), path); }

CsvReader::CsvReader(std::string file, std::string text, std::span<const std::string> keys)
    : text_(std::move(text)), layout_(layoutOf(text_, keys)) {
    file_ = std::move(file);
    header_ = layout_.header;
    row_.line = layout_.headerLine;
    if (header_.empty()) throw InputError(file_ + " is empty");
    requireFewColumns(header_.size(), row_.line);
    findDecimalMark();
}

bool CsvReader::isCounted(std::string_view text) {
    const auto [first, second] = firstLines(text);
    return countOn(first) &&
           second.find_first_not_of("0123456789.,;|+-eE\t \"\u2212") >= second.find_first_of(",;|\t ");
}

std::unique_ptr<CsvReader> CsvReader::counted(std::string file, std::string text, std::vector<std::string> header) {
    auto reader = std::make_unique<CsvReader>(std::move(file), std::move(text), std::span<const std::string>());
    const auto [first, second] = firstLines(reader->text_);
    // With blanks between two numbers that have no comma beside them, commas can only be decimal.
    const std::vector<std::string> words = split(trim(second.substr(0, 4096)), ' ');
    const bool spaced = words.size() > 1 && std::ranges::none_of(words, [](const std::string& word) {
                            return word.starts_with(',') || word.ends_with(',');
                        });
    const std::size_t mark = second.find_first_of(";\t|");
    CsvRows& rows = reader->layout_.rows = {reader->text_, mark != std::string_view::npos ? second[mark]
                                                           : spaced                       ? ' '
                                                                                          : ','};
    while (rows.read(reader->row_) && reader->row_.width() == 0) {
    }
    reader->header_ = std::move(header);
    reader->promised_ = countOn(first);
    reader->findDecimalMark();
    return reader;
}

// One number such as 0,5 settles it for the file.
void CsvReader::findDecimalMark() {
    commaIsDecimal_ = false;
    if (text_.find(layout_.rows.separator() == ',' ? '"' : ',') == std::string::npos) return;
    CsvRows rows = layout_.rows;
    for (CsvRow row; !commaIsDecimal_ && rows.read(row);)
        commaIsDecimal_ = std::ranges::any_of(row.cells, [](const std::string& cell) {
            return cell.find(',') != std::string::npos && numberWithEitherMark(cell) && !couldGroup(cell, ',');
        });
}

// With no header, the layout has taken the first rows for a title if they have no number, and has left out the last
// columns if their first rows are empty. A separator after every row is still no column.
void CsvReader::readAsMatrix() {
    isMatrix_ = true;
    if (hasHeader()) return;
    // Rows such as 1,2 and 3 are a ragged raster, and not a column with decimal commas.
    if (header_.size() == 1 && text_.find(',') != std::string::npos) {
        layout_.rows.setSeparator(',');
        findDecimalMark();
    }
    CsvRow first, row;
    CsvRows(layout_.rows).read(first);
    CsvRows rows(text_, layout_.rows.separator());
    for (CsvRows before = rows; rows.read(row) && row.line < first.line; before = rows)
        if (row.cells.size() == first.cells.size() && !trim(row.text).empty() &&
            std::ranges::all_of(row.cells, isMissing)) {
            layout_.rows = before;
            break;
        }
    for (rows = layout_.rows; header_.size() < first.cells.size() && rows.read(row);)
        if (row.cells.size() == first.cells.size() && !row.isComment())
            while (header_.size() < row.width()) header_.push_back(fmt::format("column{}", header_.size() + 1));
}

bool CsvReader::next() {
    // In NetLogo's export-world, the next table follows an empty row.
    const bool endsAtEmptyRow = text_.starts_with("\"export-world") || text_.starts_with("export-world");
    for (passed_ = {};;) {
        if (!layout_.rows.read(row_) || (endsAtEmptyRow && row_.width() == 0)) {
            if (promised_.value_or(rows_) == rows_) return false;
            throw InputError(fmt::format("{} starts by counting {} rows, but {} follow", file_, *promised_, rows_));
        }
        if (row_.width() > 0 && !row_.isComment()) break;
        const bool isBlankLine = row_.cells.size() == 1 && trim(row_.text).empty();
        if (isMatrix_ && row_.width() == 0 && !isBlankLine) break;
        if (row_.width() == 0) ++(isBlankLine ? passed_.blankLines : passed_.emptyRows);
    }
    ++rows_;
    requireFewColumns(row_.cells.size(), row_.line);
    if (row_.isUnclosed) throw InputError(fmt::format("{}, line {}: a quote is never closed", file_, row_.line));
    const std::size_t width = row_.width();
    if (promised_ && std::max(width, std::min(row_.cells.size(), header_.size())) != header_.size())
        throw InputError(fmt::format("{}, line {}: {} numbers, but a position in this world has {}", file_, row_.line,
                                     width, header_.size()));
    if (isMatrix_ && (width > header_.size() || row_.cells.size() < header_.size()))
        throw InputError(fmt::format("{}, line {}: the raster is ragged. This row has {} values, but others have {}",
                                     file_, row_.line, width, header_.size()));
    // With blanks between cells, nothing shows which one is left out.
    if (width > header_.size() || (layout_.rows.separator() == ' ' && row_.cells.size() < header_.size()))
        throw InputError(
            fmt::format("{}, line {}: {} cells, but {} {}{}", file_, row_.line, width,
                        hasHeader() ? "the header has" : "other rows have", header_.size(),
                        layout_.rows.separator() == ',' ? "; with commas between cells, decimals need a point" : ""));
    cells_.swap(row_.cells);
    cells_.resize(header_.size());
    return true;
}

std::string CsvReader::placeOf(std::size_t column) const {
    return fmt::format("line {}, column {}", row_.line, column + 1);
}

}  // namespace warren
