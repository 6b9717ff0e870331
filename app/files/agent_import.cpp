#include "files/agent_import.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "files/agent_columns.h"
#include "files/csv_reader.h"
#include "files/xml_reader.h"
#include "run/value_text.h"

namespace warren {
namespace {

std::unique_ptr<TableReader> readerFor(const std::filesystem::path& path, const Model& model, const AgentType& agent) {
    std::string text = readTable(path);
    if (isXml(text)) return readStatesXml(path, text, agent.name);
    if (!CsvReader::isCounted(text)) return std::make_unique<CsvReader>(path, std::move(text), axisNames[0]);
    return std::make_unique<CsvReader>(
        path, std::move(text), std::vector<std::string>(axisNames.begin(), axisNames.begin() + model.dimensions()));
}

double readCell(const TableReader& reader, std::size_t column, const Model& model, Type type, Precision precision) {
    if (type.is(Type::Kind::Enum)) {
        const std::vector<std::string>& members = model.enumerations[type.of].members;
        auto found = std::ranges::find(members, reader.text(column));
        if (const std::string lower = lowerCase(reader.text(column));
            found == members.end() && std::ranges::count(members, lower, lowerCase) == 1)
            found = std::ranges::find(members, lower, lowerCase);
        if (found == members.end())
            reader.refuse(column, fmt::format("'{}' is not one of {}", reader.text(column), join(members, ", ")));
        return static_cast<double>(found - members.begin());
    }
    if (type.is(Type::Kind::Agent)) {
        const std::optional<std::uint64_t> id = parseUnsigned(reader.text(column));
        if (!reader.text(column).empty() && !(id && *id <= INT32_MAX))
            reader.refuse(column, "a reference is an agent's number from 0, in its file or at the start, or is empty");
        return id ? static_cast<double>(*id + 1) : 0;
    }
    if (type == boolType) {
        const std::string word = lowerCase(reader.text(column));
        if (word != "true" && word != "false" && word != "1" && word != "0")
            reader.refuse(column, "this field is true or false, or 1 or 0");
        return word == "true" || word == "1" ? 1 : 0;
    }
    const double value = reader.number(column);
    if (const std::string refusal = refusalOf(model, type, value, precision); !refusal.empty())
        reader.refuse(column, refusal);
    return value;
}

}  // namespace

AgentTable readAgents(const std::filesystem::path& path, const Model& model, std::size_t type, const Settings& settings,
                      const Progress& progress) {
    const AgentType& agent = model.agents[type];
    const std::unique_ptr<TableReader> opened = readerFor(path, model, agent);
    TableReader& reader = *opened;
    AgentTable table;
    std::vector<std::pair<std::size_t, Type>> sources;

    for (const Heading& heading : headingsOf(agent)) {
        const std::optional<std::size_t> source = reader.column(heading.name);
        if (!source && heading.required)
            throw InputError(fmt::format("{} has no column '{}', which the position of {} needs", path.string(),
                                         heading.name, agent.name));
        if (!source) continue;
        sources.emplace_back(*source, heading.type);
        table.columns.emplace_back(heading.column, std::vector<double>());
    }
    for (; reader.next(); ++table.count) {
        if (table.count == settings.agentLimit)
            throw InputError(fmt::format("{} has more agents than the limit of {}, which --max-agents raises",
                                         path.string(), settings.agentLimit));
        if (table.count % 10'000 == 0) progress(reader.shareRead());
        for (std::size_t i = 0; i < sources.size(); ++i)
            table.columns[i].second.push_back(
                readCell(reader, sources[i].first, model, sources[i].second, settings.precision));
    }
    return table;
}

}  // namespace warren
