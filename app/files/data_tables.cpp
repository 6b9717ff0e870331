#include "files/data_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "files/cell_text.h"
#include "files/csv_reader.h"

namespace warren {
namespace {

constexpr std::size_t mostTableValues = std::size_t{1} << 28U;

// A heading such as "Rain (mm)" is known to the model as rain.
std::string nameOfHeading(const std::string& heading) {
    const auto isOfName = [](unsigned char letter) {
        return letter < 0x80 && (std::isalnum(letter) != 0 || letter == '_');
    };
    return std::ranges::all_of(heading, isOfName) ? heading : plainHeading(heading);
}

void requireFewValues(const Dataset& data) {
    if (data.rows * std::max<std::size_t>(data.columns.size(), 1) > mostTableValues)
        throw InputError(fmt::format("{} is too large: it has more than {} values", data.file, mostTableValues));
}

}  // namespace

void WordColumn::add(const std::string& word) {
    if (word.empty()) {
        column.values.push_back(NAN);
        return;
    }
    const auto [entry, isNew] = places_.try_emplace(word, column.words.size());
    if (isNew) column.words.push_back(word);
    column.values.push_back(static_cast<double>(entry->second));
}

Dataset readDataTable(const std::string& file, std::string text) {
    CsvReader table(file, std::move(text), {});
    Dataset data{file};
    std::vector<std::optional<WordColumn>> worded(table.headings().size());
    for (const std::string& heading : table.headings()) data.columns.push_back({nameOfHeading(heading), {}, {}, true});
    const auto addWord = [&](std::size_t number, const std::string& word) {
        DataColumn& column = data.columns[number];
        if (!worded[number]) {
            WordColumn& words = worded[number].emplace(column.name);
            for (const double value : column.values) words.add(std::isnan(value) ? "" : formatReal(value));
        }
        worded[number]->add(word);
    };
    const auto addGap = [&](std::size_t number) {
        DataColumn& column = data.columns[number];
        if (column.firstGap.empty()) column.firstGap = table.describeCell(number);
        worded[number] ? addWord(number, "") : column.values.push_back(NAN);
    };
    for (; table.next(); ++data.rows, requireFewValues(data)) {
        // In a single column, a blank line is all that a gap leaves.
        const std::size_t gaps =
            table.passed().emptyRows + (data.columns.size() == 1 && data.rows > 0 ? table.passed().blankLines : 0);
        for (std::size_t gap = 0; gap < gaps; ++gap, ++data.rows, requireFewValues(data))
            for (std::size_t number = 0; number < data.columns.size(); ++number) {
                const bool isFirst = data.columns[number].firstGap.empty();
                addGap(number);
                if (isFirst) data.columns[number].firstGap += ", in the row above";
            }
        for (std::size_t number = 0; number < data.columns.size(); ++number) {
            DataColumn& column = data.columns[number];
            const std::string& cell = table.text(number);
            if (isMissing(cell)) {
                addGap(number);
                continue;
            }
            if (!worded[number]) try {
                    column.values.push_back(table.number(number));
                    column.isWhole = column.isWhole && cell.find_first_of(".,eE") == std::string::npos;
                    continue;
                } catch (const InputError& error) {
                    column.firstWord = error.what();
                }
            addWord(number, cell);
        }
    }
    if (data.rows == 0) throw InputError(file + " has a header, but no rows");
    for (std::size_t number = 0; number < data.columns.size(); ++number) {
        if (!worded[number]) continue;
        data.columns[number].values = std::move(worded[number]->column.values);
        data.columns[number].words = std::move(worded[number]->column.words);
    }

    return data;
}

Dataset readAgentData(const std::string& file, std::string text, const Model& model, std::size_t type) {
    AgentSheet sheet({type, file, {}, std::move(text)}, model);
    if (std::ranges::any_of(std::span(sheet.sources).first(model.dimensions()),
                            [](const auto& source) { return source.has_value(); }))
        sheet.requirePositions();
    Dataset data{file};
    std::vector<std::size_t> valued;                         // headings
    std::vector<std::pair<std::size_t, WordColumn>> worded;  // each with its column of the file
    for (std::size_t number = 0; number < sheet.headings.size(); ++number) {
        const Heading& heading = sheet.headings[number];
        if (!sheet.sources[number]) continue;
        const std::string name = columnOfField(heading.field, heading.component);
        if (heading.type.is(Type::Kind::Agent)) {
            worded.emplace_back(*sheet.sources[number], WordColumn(name));
        } else {
            valued.push_back(number);
            data.columns.push_back({name});
        }
    }
    if (sheet.ids) worded.emplace_back(*sheet.ids, WordColumn("id"));
    for (; sheet.hasRow(); sheet.next(), ++data.rows, requireFewValues(data)) {
        for (std::size_t i = 0; i < valued.size(); ++i)
            data.columns[i].values.push_back(sheet.value(valued[i], Precision::Double));
        for (auto& [column, words] : worded) words.add(sheet.idIn(column));
    }
    for (auto& [column, words] : worded) data.columns.push_back(std::move(words.column));
    for (const auto& [field, near] : sheet.nearMisses())
        data.notes.push_back(
            fmt::format("{} has no column '{}', so that field keeps its default. If '{}' is meant, rename one of them",
                        file, field, near));
    return data;
}

}  // namespace warren
