#include "files/csv_layout.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "core/text.h"
#include "files/cell_text.h"

namespace warren {
namespace {

constexpr std::size_t mostTitleRows = 50, rowsSampled = 100;
constexpr std::array separators = {';', '\t', '|', ',', ' '};

bool isWord(const std::string& cell) { return !isMissing(cell) && !isNumeric(cell); }

// Such a row is data however it is cut, and must not be passed over as a title.
bool hasOnlyFigures(const CsvRow& row) {
    return row.text.find_first_not_of("0123456789.,;|+-eE \t\"") == std::string_view::npos &&
           row.text.find_first_of("0123456789") != std::string_view::npos;
}

// The first rows of a text that are not empty, cut by one separator.
class Sample {
public:
    Sample(std::string_view text, char separator) : separator_(separator) {
        CsvRows reader(text, separator);
        CsvRow row;
        for (CsvRows before = reader; rows_.size() < rowsSampled && reader.read(row); before = reader)
            if (row.width() > 0) rows_.push_back({row, before, reader});
    }

    // With `strictly`, the row below must have a value under the key.
    std::optional<CsvLayout> withHeading(std::span<const std::string> keys, bool strictly) const {
        for (std::size_t number = 0; number < std::min(rows_.size(), mostTitleRows); ++number) {
            const CsvRow* const below = dataBelow(number);
            CsvLayout layout = headedBy(number);
            const auto key = std::ranges::find_if(layout.header, [&](const std::string& heading) {
                return std::ranges::any_of(keys, [&](const std::string& wanted) {
                    // A number is a heading only at the top.
                    if (isNumeric(heading)) return heading == wanted && !hasDataAbove(number);
                    return heading == wanted ||
                           (!plainHeading(wanted).empty() && plainHeading(heading) == plainHeading(wanted));
                });
            });
            if (key == layout.header.end() || (layout.header.size() == 1 && separator_ != ',')) continue;
            const auto column = static_cast<std::size_t>(key - layout.header.begin());
            // The words of a title are no header, and nor are those of a comment.
            const bool isLoose = separator_ == ' ' || rows_[number].row.isComment();
            if (isLoose && below != nullptr && below->cells.size() != layout.header.size() && layout.header.size() > 1)
                continue;
            if (!strictly || (below != nullptr && column < below->cells.size() && !isWord(below->cells[column]) &&
                              !hasHeaderBelow(number, *key)))
                return layout;
        }
        return std::nullopt;
    }

    // How many rows' worth of numbers it finds, and then how many cells in a row.
    std::pair<double, std::size_t> merit() const {
        const std::size_t width = usualWidth();
        double numbers = 0;
        for (const Entry& entry : rows_)
            if (!entry.row.isComment() && entry.row.cells.size() == width)
                numbers += static_cast<double>(std::ranges::count_if(entry.row.cells, isNumeric));
        return {numbers / static_cast<double>(width), width};
    }

    // The header is the last row of words above the data that is as wide as they are.
    CsvLayout byShape(std::string_view text) const {
        const std::size_t width = usualWidth();
        std::optional<std::size_t> header;
        const Entry* firstData = nullptr;
        for (std::size_t number = 0; number < std::min(rows_.size(), mostTitleRows); ++number) {
            const CsvRow& row = rows_[number].row;
            const CsvRow* const below = dataBelow(number);
            if (row.isComment() && firstData != nullptr) continue;
            const bool hasNumbers = !row.isComment() && (hasAnyNumber(rows_[number]) || hasOnlyFigures(row));
            const bool fillsTheWidth = row.width() > 1 || width == 1 || row.isComment();
            const bool isAboveData = firstData == nullptr;
            const bool mayBeHeader = hasNumbers
                                         ? !header && isAboveData && below != nullptr && namesNumbers(row, *below)
                                         : std::ranges::any_of(row.cells, isWord) && (header || isAboveData);
            if (mayBeHeader && fillsTheWidth && headedBy(number).header.size() == width) {
                header = number;
                firstData = nullptr;
                if (std::ranges::none_of(rows_, hasAnyNumber)) break;
            } else if (hasNumbers && (row.cells.size() == width || hasOnlyFigures(row))) {
                if (!isAboveData) break;
                // A lone whole number at the top, such as a year, is a title.
                if (fillsTheWidth || !parseUnsigned(row.cells[0])) firstData = &rows_[number];
            }
        }
        if (header) return headedBy(*header);
        if (firstData == nullptr) return rows_.empty() ? CsvLayout{CsvRows(text, separator_), {}} : headedBy(0);
        return headless({firstData, rows_.data() + rows_.size()}, width);
    }

private:
    struct Entry {
        CsvRow row;
        CsvRows before, after;
    };

    static bool hasAnyNumber(const Entry& entry) { return std::ranges::any_of(entry.row.cells, isNumeric); }

    static CsvLayout headless(std::span<const Entry> data, std::size_t width) {
        CsvLayout layout{data[0].before, {}};
        std::size_t filled = 0;  // each row may end with a separator
        for (const Entry& entry : data) filled = std::max(filled, entry.row.width());
        while (layout.header.size() < std::min(width, filled))
            layout.header.push_back("column" + std::to_string(layout.header.size() + 1));
        return layout;
    }

    // As in "year,2020", or the ",0,1" of pandas.
    static bool namesNumbers(const CsvRow& row, const CsvRow& below) {
        for (std::size_t column = 0; column < std::min(row.cells.size(), below.cells.size()); ++column)
            if (isNumeric(below.cells[column]) && (isWord(row.cells[column]) || (column == 0 && row.cells[0].empty())))
                return true;
        return false;
    }

    std::size_t usualWidth() const {
        std::map<std::size_t, std::size_t> counts{{1, 0}};
        const bool anyNumbers = std::ranges::any_of(rows_, hasAnyNumber);
        for (const Entry& entry : rows_)
            if (!anyNumbers || (!entry.row.isComment() && hasAnyNumber(entry))) ++counts[entry.row.cells.size()];
        return std::ranges::max_element(counts, {}, [](const auto& each) { return std::pair(each.second, each.first); })
            ->first;
    }

    bool hasDataAbove(std::size_t number) const {
        return std::ranges::any_of(std::span(rows_).first(number), hasAnyNumber);
    }

    // Whether the heading stands again before any number does.
    bool hasHeaderBelow(std::size_t number, const std::string& heading) const {
        for (const Entry& entry : std::span(rows_).subspan(number + 1)) {
            if (hasAnyNumber(entry)) return false;
            if (!entry.row.isComment() && std::ranges::count(entry.row.cells, heading) > 0) return true;
        }
        return false;
    }

    const CsvRow* dataBelow(std::size_t number) const {
        for (const Entry& entry : std::span(rows_).subspan(number + 1))
            if (!entry.row.isComment()) return &entry.row;
        return nullptr;
    }

    // With blanks between cells, a unit such as (m) belongs to the heading before it.
    static std::vector<std::string> headingsIn(std::string_view line, char separator) {
        CsvRow row;
        CsvRows(line, separator).read(row);
        std::vector<std::string> headings;
        for (std::string& cell : row.cells) {
            const bool isUnit =
                cell.starts_with('(') || (cell.starts_with('[') && !isNumeric(cell) && plainHeading(cell) != "step");
            if (separator == ' ' && isUnit && !headings.empty())
                headings.back() += ' ' + cell;
            else
                headings.push_back(std::move(cell));
        }
        return headings;
    }

    // R's write.table puts a name before each row, and no heading above it.
    bool hasRowNames(std::size_t number, std::size_t headings) const {
        const std::span data = std::span(rows_).subspan(number + 1);
        bool named = true, counted = separator_ != ',' || data.size() >= 3;
        for (std::uint64_t next = 1; const Entry& entry : data) {
            if (entry.row.cells.size() != headings + 1) return false;
            named = named && (entry.row.text.starts_with('"') || isWord(entry.row.cells[0]));
            counted = counted && parseUnsigned(entry.row.cells[0]) == next++;
        }
        const bool endEmpty =
            std::ranges::all_of(data, [](const Entry& entry) { return entry.row.cells.back().empty(); });
        return !endEmpty && (named || counted) && std::ranges::any_of(data, hasAnyNumber) && hasAnyNumber(data[0]);
    }

    CsvLayout headedBy(std::size_t number) const {
        const CsvRow& row = rows_[number].row;
        const CsvRow* const below = dataBelow(number);
        CsvLayout layout{rows_[number].after, headingsIn(row.text, separator_), row.line};
        // numpy.savetxt writes a header after a #, with whatever separator its user typed.
        if (row.text.starts_with('#') && below != nullptr &&
            (layout.header[0] == "#" || layout.header.size() != below->cells.size()))
            for (const char separator : separators)
                if (auto headings = headingsIn(trim(row.text.substr(1)), separator);
                    headings.size() == below->cells.size())
                    layout.header = std::move(headings);
        if (hasRowNames(number, layout.header.size()))
            layout.header.emplace(layout.header.begin());
        else if (separator_ == ',' && layout.header.size() == 1 && hasDecimalCommasBelow(number))
            layout.rows.setSeparator(';');
        return layout;
    }

    // In a single column there is nothing for a comma to separate.
    bool hasDecimalCommasBelow(std::size_t number) const {
        return std::ranges::all_of(std::span(rows_).subspan(number + 1), [](const Entry& entry) {
            return entry.row.cells.size() == 1 || numberWithEitherMark(trim(entry.row.text));
        });
    }

    char separator_;
    std::vector<Entry> rows_;
};

}  // namespace

CsvLayout layoutOf(std::string_view text, std::span<const std::string> keys) {
    std::vector<Sample> samples;
    samples.reserve(separators.size());
    for (const char separator : separators) samples.emplace_back(text, separator);
    for (const bool strictly : {true, false})
        for (const Sample& sample : samples)
            if (std::optional<CsvLayout> layout = sample.withHeading(keys, strictly)) return std::move(*layout);
    return std::ranges::max_element(samples, {}, &Sample::merit)->byShape(text);
}

}  // namespace warren
