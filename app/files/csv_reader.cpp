#include "files/csv_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/errors.h"
#include "core/system.h"
#include "core/text.h"
#include "files/encoding.h"

namespace warren {
namespace {

constexpr std::size_t maxBytes = std::size_t{2} << 30U;  // twice the agent limit, in rows of fifty bytes
constexpr std::size_t maxTitleLines = 50;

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

std::string readTable(const std::filesystem::path& path) { return asUtf8(readFile(path, maxBytes)); }

bool CsvReader::isCounted(std::string_view text) {
    const auto [first, second] = firstLines(text);
    return countOn(first) && second.find_first_of("xX") == std::string_view::npos;
}

CsvReader::CsvReader(std::string file, std::string text, std::vector<std::string> header) : text_(std::move(text)) {
    file_ = std::move(file);
    header_ = std::move(header);
    const auto [first, second] = firstLines(text_);
    promised_ = countOn(first);
    // With blanks between two numbers that have no comma beside them, commas can only be decimal.
    const std::vector<std::string> words = split(trim(second.substr(0, 4096)), ' ');
    const bool spaced = words.size() > 1 && std::ranges::none_of(words, [](const std::string& word) {
                            return word.starts_with(',') || word.ends_with(',');
                        });
    const std::size_t mark = second.find_first_of(";\t|");
    separator_ = mark != std::string_view::npos ? second[mark] : spaced ? ' ' : ',';
    readRow();
    findDecimalMark();
}

CsvReader::CsvReader(std::string file, std::string text, const std::string& key) : text_(std::move(text)) {
    file_ = std::move(file);
    for (const char separator : {';', '\t', '|', ','}) {
        separator_ = separator;
        if (!findHeader(key) || (header_.size() == 1 && separator != ',')) continue;
        findDecimalMark();
        return;
    }
    // The columns of the first row, by the separator that finds the most, are what the user will want to hear of.
    std::vector<std::string> widest;
    for (const char separator : {',', ';', '\t'}) {
        separator_ = separator;
        place_ = 0;
        if (readRow() && cells_.size() > widest.size()) widest = cells_;
    }
    if (widest.empty()) throw InputError(file_ + " is empty");
    throw InputError(fmt::format("{} has no column '{}'; {}", file_, key, suggestion(key, widest).substr(0, 300)));
}

bool CsvReader::findHeader(const std::string& key) {
    place_ = 0;
    nextLine_ = 1;
    while (nextLine_ <= maxTitleLines && readRow()) {
        header_ = cells_;
        if (column(key)) return true;
    }
    return false;
}

// One number such as 0,5 settles it for the file.
void CsvReader::findDecimalMark() {
    const std::size_t place = place_;
    const std::size_t line = nextLine_;
    const bool possible = separator_ != ',' || text_.find('"') != std::string::npos;
    while (possible && !commaIsDecimal_ && readRow())
        commaIsDecimal_ = std::ranges::any_of(cells_, [](const std::string& cell) {
            return cell.find(',') != std::string::npos && withDecimalComma(cell) && !couldGroup(cell, ',');
        });
    place_ = place;
    nextLine_ = line;
}

std::string CsvReader::readCell() {
    std::string cell;
    bool quoted = false;
    for (; place_ < text_.size(); ++place_) {
        const char c = text_[place_];
        if (!quoted && (c == separator_ || c == '\n')) break;
        nextLine_ += c == '\n' ? 1 : 0;
        if (c != '"' || (!quoted && !trim(cell).empty()))
            cell += c;
        else if (quoted && text_[place_ + 1] == '"')
            cell += text_[++place_];
        else
            quoted = !quoted;
    }
    unclosed_ = quoted;
    return std::string(trim(cell));
}

bool CsvReader::readRow() {
    while (place_ < text_.size()) {
        line_ = nextLine_;
        cells_.assign(1, readCell());
        for (++place_; place_ <= text_.size() && text_[place_ - 1] == separator_; ++place_) {
            cells_.push_back(readCell());
            requireFewColumns(cells_.size(), line_);
        }
        ++nextLine_;
        if (separator_ == ' ') std::erase(cells_, "");
        if (!std::ranges::all_of(cells_, &std::string::empty)) return true;
    }
    return false;
}

bool CsvReader::next() {
    if (!readRow()) {
        if (promised_.value_or(rows_) == rows_) return false;
        throw InputError(fmt::format("{} starts by counting {} rows, but {} follow", file_, *promised_, rows_));
    }
    ++rows_;
    if (unclosed_) throw InputError(fmt::format("{}, line {}: a quote is never closed", file_, line_));
    while (cells_.size() > header_.size() && cells_.back().empty()) cells_.pop_back();
    if (promised_ && cells_.size() != header_.size())
        throw InputError(fmt::format("{}, line {}: {} numbers, but a position in this world has {}", file_, line_,
                                     cells_.size(), header_.size()));
    if (cells_.size() > header_.size())
        throw InputError(fmt::format("{}, line {}: {} cells, but the header has {}{}", file_, line_, cells_.size(),
                                     header_.size(),
                                     separator_ == ',' ? "; with commas between cells, decimals need a point" : ""));
    cells_.resize(header_.size());
    return true;
}

std::string CsvReader::placeOf(std::size_t column) const {
    return fmt::format("line {}, column {}", line_, column + 1);
}

}  // namespace warren
