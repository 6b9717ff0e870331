#include "files/edge_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "files/cell_text.h"
#include "files/csv_rows.h"
#include "files/data_tables.h"
#include "run/value_text.h"

namespace warren {
namespace {

// The first two pairs can mean nothing else, wherever they stand.
constexpr std::array<std::array<std::string_view, 2>, 16> usualEnds = {{{"source", "target"},
                                                                        {"src", "dst"},
                                                                        {"from", "to"},
                                                                        {"u", "v"},
                                                                        {"i", "j"},
                                                                        {"a", "b"},
                                                                        {"v1", "v2"},
                                                                        {"x1", "x2"},
                                                                        {"node1", "node2"},
                                                                        {"id1", "id2"},
                                                                        {"end1", "end2"},
                                                                        {"ego", "alter"},
                                                                        {"sender", "receiver"},
                                                                        {"origin", "destination"},
                                                                        {"source_id", "target_id"},
                                                                        {"from_id", "to_id"}}};

bool isEdgeComment(std::string_view line) {
    return line.starts_with('#') || line.starts_with('%') || line.starts_with("sep=");
}

// The one that cuts the first lines alike, before any of NetworkX's braces.
char separatorOfEdges(std::string_view text) {
    std::vector<std::string_view> lines;
    for (; !text.empty() && lines.size() < 20; text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1))
        if (const std::string_view line = trim(text.substr(0, text.find('\n'))); !line.empty() && !isEdgeComment(line))
            lines.push_back(line.substr(0, line.find('{')));
    for (const char separator : {'\t', ';', '|', ','})
        if (2 * std::ranges::count_if(
                    lines, [&](std::string_view line) { return line.find(separator) != std::string_view::npos; }) >
            std::ssize(lines))
            return separator;
    return ' ';
}

std::string plainId(const std::string& cell) {
    const bool mayBeRewritten = cell.find_first_of(".eE") != std::string::npos;
    const std::optional<double> number = mayBeRewritten ? parseReal(cell) : std::nullopt;
    if (const std::optional<std::uint64_t> whole = parseUnsigned(cell)) return std::to_string(*whole);
    return number ? formatReal(*number) : cell;
}

class EdgeListReader {
public:
    EdgeListReader(const std::string& file, std::string_view text, const Model& model, const AgentType& link)
        : file_(file), model_(model), link_(link), rows_(text, separatorOfEdges(text)) {
        for (const Heading& heading : headingsOf(link))
            if (!heading.required && !heading.type.is(Type::Kind::Agent)) fields_.push_back(heading);
    }

    Dataset read() {
        findColumns();
        Dataset data{file_};
        std::vector<WordColumn> ends;
        for (const std::size_t field : link_.ends.value())
            ends.emplace_back(columnOfField(link_.fields[field].name, 0));
        for (CsvRow row; next(rows_, row); ++data.rows) {
            if (row.cells.size() <= std::ranges::max(ends_) || row.cells[ends_[0]].empty() ||
                row.cells[ends_[1]].empty())
                refuse(row, "a link needs the ids of its two ends");
            for (const std::size_t end : {0U, 1U}) ends[end].add(plainId(row.cells[ends_[end]]));
            readFields(row, data.rows);
        }
        if (data.rows == 0) data.notes.push_back(file_ + " has no links");
        for (const auto& [column, field] : fieldOfColumn_)
            if (hasHeader_ && data.rows > 0 && !values_.contains(field))
                data.notes.push_back(fmt::format("the column '{}' of {} is empty, so every link has its default",
                                                 fields_[field].name, file_));
        for (WordColumn& end : ends) data.columns.push_back(std::move(end.column));
        for (auto& [number, values] : values_) {
            if (values.size() < data.rows)
                throw InputError(fmt::format("in {}, link {} has no '{}', though others have", file_, values.size() + 1,
                                             fields_[number].name));
            data.columns.push_back(
                {columnOfField(fields_[number].field, fields_[number].component), std::move(values)});
        }
        return data;
    }

private:
    [[noreturn]] void refuse(const CsvRow& row, const std::string& problem) const {
        throw InputError(fmt::format("{}, line {}: {}", file_, row.line, problem));
    }

    bool next(CsvRows& rows, CsvRow& row) const {
        while (rows.read(row)) {
            if (row.isUnclosed && !isEdgeComment(row.text)) refuse(row, "a quote is never closed");
            if (row.width() > 0 && !isEdgeComment(row.text)) return true;
        }
        return false;
    }

    // Words above numbers are a header. So are the usual names of two ends, unless other links have them as ids.
    bool isHeader(const CsvRow& top, CsvRows below) const {
        if (top.cells.size() < 2) return false;
        if (top.cells.size() > 2 && top.cells[0].empty()) return true;
        const std::string a = lowerCase(top.cells[0]), b = lowerCase(top.cells[1]);
        const bool namesEnds = std::ranges::count(usualEnds, std::array<std::string_view, 2>{a, b}) > 0 ||
                               (top.cells[0] == link_.fields[link_.ends.value()[0]].name &&
                                top.cells[1] == link_.fields[link_.ends.value()[1]].name);
        bool namesField = false, recurs = false;
        for (const std::string& cell : std::span(top.cells).subspan(2))
            namesField = namesField || findNamed(fields_, cell);
        std::vector<bool> hasOnlyNumbers(top.cells.size(), true);
        std::size_t rows = 0;
        for (CsvRow row; next(below, row) && (rows < 100 || namesEnds); ++rows)
            for (std::size_t column = 0; column < std::min(row.cells.size(), top.cells.size()); ++column) {
                hasOnlyNumbers[column] = hasOnlyNumbers[column] && isNumeric(row.cells[column]);
                recurs =
                    recurs || (column < 2 && (row.cells[column] == top.cells[0] || row.cells[column] == top.cells[1]));
            }
        for (std::size_t column = 0;
             column < top.cells.size() && rows > 0 && top.text.find('{') == std::string_view::npos; ++column)
            if (hasOnlyNumbers[column] && !isNumeric(top.cells[column]) && !isMissing(top.cells[column]) && !recurs)
                return true;
        return namesField || (namesEnds && !recurs);
    }

    // The ends are the columns that are plainly named so, or else the first two but for an index, which has no heading.
    void findColumns() {
        CsvRows below = rows_;
        CsvRow top;
        if (!next(below, top)) return;
        if (!isHeader(top, below)) {
            const std::size_t weight = findNamed(fields_, "weight").value_or(0);
            for (std::size_t number = 0; number < fields_.size(); ++number)
                fieldOfColumn_[2 + number] = top.width() == 3 ? weight : number;
            return;
        }
        rows_ = below;
        hasHeader_ = true;
        const auto& [a, b] = link_.ends.value();
        const auto isAmong = [&](std::array<std::string_view, 2> names) {
            for (const std::size_t end : {0U, 1U})
                ends_[end] = static_cast<std::size_t>(std::ranges::find(top.cells, lowerCase(names[end]), lowerCase) -
                                                      top.cells.begin());
            return std::ranges::max(ends_) < top.cells.size();
        };
        const std::size_t first = top.cells[0].empty() ? 1 : 0;
        const auto endsAmong = [&](std::array<std::string_view, 2> names) {
            return !fieldNamed(std::string(names[0])) && isAmong(names);
        };
        if (!isAmong({link_.fields[a].name, link_.fields[b].name}) &&
            std::ranges::none_of(std::span(usualEnds).first(2), endsAmong))
            ends_ = {first, first + 1};
        for (std::size_t column = 0; column < top.cells.size(); ++column)
            if (const auto field = fieldNamed(top.cells[column]); field && std::ranges::count(ends_, column) == 0)
                fieldOfColumn_[column] = *field;
    }

    std::optional<std::size_t> fieldNamed(const std::string& heading) const {
        if (const auto exact = findNamed(fields_, heading)) return exact;
        const auto found = std::ranges::find(fields_, plainHeading(heading),
                                             [](const Heading& field) { return lowerCase(field.name); });
        return found == fields_.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - fields_.begin()));
    }

    void readFields(const CsvRow& row, std::size_t number) {
        const std::size_t brace = row.text.find('{');
        if (brace == std::string_view::npos) {
            for (const auto& [column, field] : fieldOfColumn_)
                if (column < row.width()) store(row, number, field, row.cells[column]);
            return;
        }
        const auto unquoted = [](std::string_view text) {
            std::string plain(trim(text));
            std::erase_if(plain, [](char letter) { return letter == '\'' || letter == '"'; });
            return plain;
        };
        for (const std::string& entry : split(row.text.substr(brace + 1, row.text.rfind('}') - brace - 1), ',')) {
            const std::size_t colon = entry.find(':');
            if (colon == std::string::npos) continue;
            std::string value = unquoted(entry.substr(colon + 1));
            if (value.starts_with("np.") && value.ends_with(')'))
                value = value.substr(0, value.size() - 1).substr(value.find('(') + 1);
            if (const auto field = fieldNamed(unquoted(entry.substr(0, colon)))) store(row, number, *field, value);
        }
    }

    void store(const CsvRow& row, std::size_t number, std::size_t field, const std::string& cell) {
        const Heading& heading = fields_[field];
        std::vector<double>& values = values_[field];
        if (values.size() != number)
            refuse(row, fmt::format("this link has '{}' twice, or one above it has none", heading.name));
        std::optional<double> value = numberWithEitherMark(cell);
        const std::vector<std::string> choices = model_.choicesOf(heading.type);
        if (const auto found = std::ranges::find(choices, lowerCase(cell), lowerCase); found != choices.end())
            value = static_cast<double>(found - choices.begin());
        const std::string refusal = value ? refusalOf(model_, heading.type, *value, Precision::Double)
                                          : fmt::format("'{:.40}' is not {}", cell,
                                                        choices.empty() ? "a number" : "one of " + join(choices, ", "));
        if (!refusal.empty()) refuse(row, fmt::format("for '{}', {}", heading.name, refusal));
        values.push_back(value.value());
    }

    const std::string& file_;
    const Model& model_;
    const AgentType& link_;
    CsvRows rows_;
    std::vector<Heading> fields_;            // but for the position and the references
    std::array<std::size_t, 2> ends_{0, 1};  // their columns
    bool hasHeader_ = false;
    std::map<std::size_t, std::size_t> fieldOfColumn_;
    std::map<std::size_t, std::vector<double>> values_;  // by field
};

}  // namespace

Dataset readEdgeList(const std::string& file, std::string_view text, const Model& model, std::size_t type) {
    return EdgeListReader(file, text, model, model.agents[type]).read();
}

}  // namespace warren
