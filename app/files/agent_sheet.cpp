#include "files/agent_sheet.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "files/cell_text.h"
#include "files/csv_reader.h"
#include "files/xml_reader.h"
#include "run/value_text.h"

namespace warren {
namespace {

using Names = std::vector<std::string>;

// Its own name first, and then those that NetLogo, Mesa and others give it.
Names namesFor(const Heading& heading) {
    if (!heading.required) return {heading.name};
    return {heading.name, heading.name + "cor", "pos_" + heading.name, "position_" + heading.name};
}

// Of a column whose cells hold all components, as "(3, 4)".
Names namesOfWhole(const Heading& heading) {
    if (heading.required) return {"pos", "position", "coordinate", "coordinates", "location"};
    return heading.type.is(Type::Kind::Vector) ? Names{heading.field} : Names();
}

std::unique_ptr<TableReader> readerFor(const AgentFile& file, const Model& model, const Heading& x) {
    std::string text = file.text ? *file.text : readTable(file.path);
    if (isXml(text)) return readStatesXml(file.path, text, model.agents[file.type].name);
    if (CsvReader::isCounted(text))
        return CsvReader::counted(file.path, std::move(text),
                                  {axisNames.begin(), axisNames.begin() + model.dimensions()});
    Names keys = namesFor(x);
    std::ranges::copy(namesOfWhole(x), std::back_inserter(keys));
    for (const std::string& name : {x.field, x.name})
        if (file.columns.contains(name)) keys = {file.columns.at(name)};
    std::erase_if(keys, isNumeric);
    return std::make_unique<CsvReader>(file.path, std::move(text), keys);
}

double choiceIn(const TableReader& table, std::size_t column, const Names& members) {
    std::string word = table.text(column);
    std::erase(word, '"');  // NetLogo quotes a text twice
    auto found = std::ranges::find(members, word);
    if (const std::string lower = lowerCase(word);
        found == members.end() && std::ranges::count(members, lower, lowerCase) == 1)
        found = std::ranges::find(members, lower, lowerCase);
    if (found == members.end())
        table.refuse(column, fmt::format("'{:.40}' is not one of {}", word, join(members, ", ")));
    return static_cast<double>(found - members.begin());
}

double truthIn(const TableReader& table, std::size_t column) {
    const std::string word = lowerCase(table.text(column));
    const std::optional<double> number = numberWithEitherMark(word);
    if (word == "true" || word == "t" || word == "yes" || number == 1) return 1;
    if (word == "false" || word == "f" || word == "no" || number == 0) return 0;
    table.refuse(column, "this field is true or false, or 1 or 0");
}

}  // namespace

AgentSheet::AgentSheet(const AgentFile& file, const Model& model)
    : headings(headingsOf(model.agents[file.type])),
      model_(model),
      typeName_(model.agents[file.type].name),
      table_(readerFor(file, model, headings[0])) {
    findSources(file);
}

std::optional<std::size_t> AgentSheet::chosenColumn(const std::string& choice) const {
    if (choice.empty()) return std::nullopt;
    const std::uint64_t number = parseUnsigned(choice).value_or(0);
    const bool isPlace = number >= 1 && number <= table_->headings().size() && !table_->column(choice);
    return isPlace ? number - 1 : table_->requireColumn(choice);
}

void AgentSheet::findSources(const AgentFile& file) {
    const bool isBarePositions = !table_->hasHeader() && table_->headings().size() == model_.dimensions();
    std::vector<std::optional<std::size_t>> wholes;
    for (const Heading& heading : headings) {
        auto chosen = file.columns.find(heading.name);
        if (chosen == file.columns.end() && !namesOfWhole(heading).empty()) chosen = file.columns.find(heading.field);
        const bool isChosen = chosen != file.columns.end();
        sources.push_back(isChosen ? chosenColumn(chosen->second) : table_->firstColumnOf(namesFor(heading)));
        if (!isChosen && isBarePositions && heading.required) sources.back() = heading.component;
        wholes.push_back(isChosen || sources.back() ? std::nullopt : table_->firstColumnOf(namesOfWhole(heading)));
    }
    ids = file.columns.contains("id") ? chosenColumn(file.columns.at("id"))
                                      : table_->firstColumnOf(Names{"id", "who", "AgentID", "agent_id", "unique_id"});
    next();
    for (std::size_t number = 0; number < headings.size(); ++number)
        if (const auto whole = wholes[number];
            whole && (!hasRow_ || headings[number].type.size == 1 || !partsOfTuple(table_->text(*whole)).empty()))
            sources[number] = whole;
}

void AgentSheet::requirePositions() const {
    for (std::size_t axis = 0; axis < model_.dimensions(); ++axis) {
        if (sources[axis]) continue;
        const std::string remedy = fmt::format("The position of {} needs it: say which it is with --columns {}=COLUMN",
                                               typeName_, headings[axis].name);
        table_->requireColumn(headings[axis].name, remedy);
        throw InputError(fmt::format("the position of {} needs a column for {}", typeName_, headings[axis].name));
    }
}

std::vector<std::pair<std::string, std::string>> AgentSheet::nearMisses() const {
    Names unused;
    for (std::size_t column = 0; column < table_->headings().size(); ++column)
        if (std::ranges::count(sources, column) == 0 && ids != column) unused.push_back(table_->headings()[column]);
    std::vector<std::pair<std::string, std::string>> misses;
    for (std::size_t number = 0; number < headings.size() && unused.size() < 100; ++number) {
        const std::string& name = headings[number].name;
        if (sources[number] || name.size() < 4) continue;
        if (const std::optional<std::string> near = closestName(name, unused)) misses.emplace_back(name, *near);
    }
    return misses;
}

double AgentSheet::numberIn(std::size_t heading) const {
    const Heading& wanted = headings[heading];
    const std::size_t column = sources[heading].value();
    const Names parts = wanted.type.is(Type::Kind::Vector) ? partsOfTuple(table_->text(column)) : Names();
    if (parts.size() == wanted.type.size) return parseReal(parts[wanted.component]).value();
    if (!parts.empty() || (wanted.component > 0 && sources[heading - 1] == column))
        table_->refuse(column, fmt::format("'{:.40}' is not {} numbers in brackets, which '{}' needs",
                                           table_->text(column), wanted.type.size, wanted.field));
    return table_->number(column);
}

double AgentSheet::value(std::size_t heading, Precision precision) const {
    const Type type = headings[heading].type;
    const std::size_t column = sources[heading].value();
    if (type.is(Type::Kind::Enum)) return choiceIn(*table_, column, model_.enumerations[type.of].members);
    if (type == boolType) return truthIn(*table_, column);
    const double number = numberIn(heading);
    if (const std::string refusal = refusalOf(model_, type, number, precision); !refusal.empty())
        table_->refuse(column, refusal);
    return number;
}

std::string AgentSheet::idIn(std::size_t column) const {
    std::string_view text = table_->text(column);
    // NetLogo writes {turtle 3}.
    if (text.starts_with('{') && text.ends_with('}'))
        text = text.substr(0, text.size() - 1).substr(text.rfind(' ') + 1);
    if (isMissing(text) || lowerCase(text) == "nobody") return "";
    if (const std::optional<std::uint64_t> whole = parseUnsigned(text)) return std::to_string(*whole);
    const std::optional<double> number = numberWithEitherMark(text);
    if (number >= 0x1p53)
        table_->refuse(
            column, fmt::format("the id {} has lost digits, as long ids do in pandas, R and spreadsheets. Export the "
                                "agents again with compact ids (--compact-ids)",
                                text));
    return number == -1 ? "" : number ? formatReal(*number) : std::string(text);
}

}  // namespace warren
