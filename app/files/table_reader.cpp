#include "files/table_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/errors.h"
#include "core/text.h"
#include "files/cell_text.h"
#include "files/csv_rows.h"

namespace warren {

bool TableReader::couldGroup(std::string_view text, char mark) {
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    const std::size_t place = text.find(mark);
    return place >= 1 && place <= 3 && text.size() == place + 4 && text[0] != '0' &&
           text.find_first_of("eE") == std::string_view::npos;
}

void TableReader::requireFewColumns(std::size_t count, std::size_t line) const {
    if (count > mostColumns)
        throw InputError(fmt::format("{}, line {}: a row can have at most {} values", file_, line, mostColumns));
}

std::optional<std::size_t> TableReader::column(const std::string& heading) const {
    using Spelling = std::string (*)(std::string_view);
    const Spelling asItIs = [](std::string_view name) { return std::string(name); };
    for (const Spelling spelt : {asItIs, lowerCase, plainHeading}) {
        const std::string wanted = spelt(heading);
        const auto matches = [&](const std::string& name) { return !wanted.empty() && spelt(name) == wanted; };
        const auto found = std::ranges::find_if(header_, matches);
        if (found == header_.end()) continue;
        if (const auto twin = std::find_if(found + 1, header_.end(), matches); twin != header_.end())
            refuse(static_cast<std::size_t>(twin - header_.begin()),
                   fmt::format("column {} has this heading too; rename or remove one", found - header_.begin() + 1));
        return static_cast<std::size_t>(found - header_.begin());
    }
    return std::nullopt;
}

std::optional<std::size_t> TableReader::firstColumnOf(std::span<const std::string> headings) const {
    for (const std::string& heading : headings)
        if (const std::optional<std::size_t> found = column(heading)) return found;
    return std::nullopt;
}

std::optional<std::size_t> TableReader::clockColumn(std::span<const std::size_t> values) const {
    if (const std::optional<std::size_t> found = column("step")) return found;
    for (const char* heading : {"steps", "tick", "ticks", "time step", "timestep", "time"})
        if (const auto found = column(heading); found && std::ranges::count(values, *found) == 0) return found;
    return std::nullopt;
}

std::size_t TableReader::requireColumn(const std::string& heading, std::string_view remedy) const {
    if (const std::optional<std::size_t> found = column(heading)) return *found;
    constexpr std::size_t mostListed = 30;
    std::vector<std::string> names;
    for (const std::string& name : header_)
        if (!name.empty() && std::ranges::none_of(name, [](unsigned char byte) { return byte < ' '; }))
            names.push_back(fmt::format("{:.60}", name));
    if (!closestName(heading, names) && names.size() > mostListed) {
        names.resize(mostListed);
        names.emplace_back("and others");
    }
    throw InputError(fmt::format("{} has no {}column '{}'; {}{}{}", file_, hasHeader() ? "" : "header, and so no ",
                                 heading, suggestion(heading, names), remedy.empty() ? "" : ". ", remedy));
}

double TableReader::number(std::size_t column) const {
    constexpr std::string_view minusSign = "\u2212";
    const std::string& typed = cells_[column];
    if (const std::optional<double> plain = commaIsDecimal_ ? std::nullopt : parseReal(typed)) return *plain;
    const std::string cell = typed.starts_with(minusSign) ? '-' + typed.substr(minusSign.size()) : typed;
    if (cell.empty()) refuse(column, "the cell is empty");
    if (couldGroup(cell, commaIsDecimal_ ? '.' : ','))
        refuse(column, fmt::format("'{}' could hold a decimal mark or a thousands separator; write all numbers with a "
                                   "point and no separators",
                                   cell));
    std::optional<double> value = parseReal(cell);
    if (!value && commaIsDecimal_) value = numberWithEitherMark(cell);
    if (!value) refuse(column, fmt::format("'{}' is not a finite number", cell.substr(0, 40)));
    return *value;
}

std::string TableReader::describeCell(std::size_t column) const {
    return fmt::format("{}, {} ({})", file_, placeOf(column), header_[column]);
}

void TableReader::refuse(std::size_t column, const std::string& problem) const {
    throw InputError(describeCell(column) + ": " + problem);
}

}  // namespace warren
