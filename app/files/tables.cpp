#include "files/tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <future>
#include <numeric>

#include "core/text.h"
#include "files/agent_columns.h"
#include "language/interpreter/globals.h"
#include "run/value_text.h"

namespace warren {
namespace {

constexpr std::size_t rowsPerReport = 10'000;

std::string numberAt(const Column& column, std::size_t row) {
    return formatNumber(column.get(row), column.storage() == Storage::Float ? Precision::Single : Precision::Double);
}

std::string cellAt(const Column& column, std::size_t row, const Model& model, Type type) {
    if (type.is(Type::Kind::Enum))
        return model.enumerations[type.of].members[static_cast<std::size_t>(column.get(row))];
    if (type.is(Type::Kind::Agent))
        return column.data<std::uint64_t>()[row] > 0 ? std::to_string(column.data<std::uint64_t>()[row] - 1) : "";
    return numberAt(column, row);
}

Column livingReferences(const Column& stored, std::size_t count, const Population& targets, bool compacts) {
    Column living = stored.copy(count);
    const std::span references(living.data<std::uint64_t>(), count);
    const std::vector<std::int32_t> rows = targets.rowsOf(references);
    std::vector<std::uint64_t> compact(compacts ? targets.count : 0);  // by row
    if (std::uint64_t next = 0; compacts)
        for (const std::int32_t row : targets.rowsById()) compact[static_cast<std::size_t>(row)] = ++next;
    for (std::size_t row = 0; row < count; ++row)
        references[row] = rows[row] < 0 ? 0 : compacts ? compact[static_cast<std::size_t>(rows[row])] : references[row];
    return living;
}

}  // namespace

Population agentsToExport(const Snapshot& snapshot, std::size_t type, const std::vector<std::size_t>& compacted) {
    const auto isCompacted = [&](std::size_t some) { return std::ranges::count(compacted, some) > 0; };
    const Population& stored = snapshot.state[type];
    // Among many agents, following the references takes as long as sorting, so the two are done side by side.
    auto following = std::async(stored.count > 10'000 ? std::launch::async : std::launch::deferred, [&] {
        std::map<std::size_t, Column> followed;  // by column
        for (const Field& field : snapshot.model->agents[type].fields)
            if (field.type.is(Type::Kind::Agent))
                followed.emplace(field.column,
                                 livingReferences(stored.columns[field.column], stored.count,
                                                  snapshot.state[field.type.of], isCompacted(field.type.of)));
        return followed;
    });
    const std::vector<std::int32_t> order = stored.rowsById();
    Population agents = stored.picked(order);
    for (const auto& [column, references] : following.get()) agents.columns[column].gather(references, order);
    if (auto* const ids = agents.columns[0].data<std::uint64_t>(); isCompacted(type))
        std::iota(ids, ids + agents.count, 0);
    return agents;
}

std::vector<Heading> headingsInUse(const Snapshot& snapshot, std::size_t type) {
    std::vector<Heading> headings = headingsOf(snapshot.model->agents[type]);
    const std::vector<bool> used = fieldsInUse(*snapshot.model, type, snapshot.state);
    std::erase_if(headings, [&](const Heading& heading) { return !used[heading.number]; });
    return headings;
}

std::vector<std::size_t> allTypesIf(bool all, const Model& model) {
    std::vector<std::size_t> types(all ? model.agents.size() : 0);
    std::iota(types.begin(), types.end(), 0);
    return types;
}

void writeAgents(OutputFile& file, const Snapshot& snapshot, std::size_t type,
                 const std::vector<std::size_t>& compacted, const Progress& progress) {
    const Model& model = *snapshot.model;
    const Population population = agentsToExport(snapshot, type, compacted);
    const std::vector<Heading> headings = headingsInUse(snapshot, type);
    file.write("id," + headingRow(namesOf(headings)));
    for (std::size_t row = 0; row < population.count; ++row) {
        if ((row + 1) % rowsPerReport == 0) progress(static_cast<double>(row) / static_cast<double>(population.count));
        std::string line = std::to_string(population.ids()[row]);
        for (const Heading& heading : headings)
            (line += ',') += cellAt(population.columns[heading.column], row, model, heading.type);
        file.write(line += '\n');
    }
}

void writeVtk(OutputFile& file, const Snapshot& snapshot, std::size_t type, const std::vector<std::size_t>& compacted,
              const Progress& progress) {
    const AgentType& agent = snapshot.model->agents[type];
    const Population agents = agentsToExport(snapshot, type, compacted);
    const char* const real = snapshot.settings.precision == Precision::Double ? "double" : "float";
    const auto eachRow = [&](const auto& line) {
        for (std::size_t row = 0; row < agents.count; ++row) {
            if (row % rowsPerReport == 0) progress(-1);
            file.write(line(row) + '\n');
        }
    };
    // Vectors are filled up to three components, which is what ParaView draws as arrows.
    const auto components = [&](std::size_t first, std::size_t have, std::size_t want) {
        eachRow([&](std::size_t row) {
            std::vector<std::string> numbers(want, "0");
            for (std::size_t i = 0; i < std::min(have, want); ++i)
                numbers[i] = numberAt(agents.columns[first + i], row);
            return join(numbers, " ");
        });
    };
    file.write(fmt::format(
        "# vtk DataFile Version 3.0\nWarren: {:.100} at step {}, seed {}\nASCII\nDATASET POLYDATA\nPOINTS {} {}\n",
        agent.name, snapshot.steps, snapshot.settings.seed, agents.count, real));
    components(Population::firstAxis, snapshot.model->dimensions(), 3);
    if (agents.count == 0) return;
    file.write(fmt::format("VERTICES {} {}\n", agents.count, 2 * agents.count));
    eachRow([](std::size_t row) { return fmt::format("1 {}", row); });
    const std::vector<bool> used = fieldsInUse(*snapshot.model, type, snapshot.state);
    file.write(fmt::format("POINT_DATA {0}\nFIELD fields {1}\n{2} 1 {0} long\n", agents.count,
                           std::ranges::count(used, true) + 1, findNamed(agent.fields, "id") ? "agent.id" : "id"));
    eachRow([&](std::size_t row) { return std::to_string(static_cast<std::int64_t>(agents.ids()[row])); });
    for (std::size_t number = 0; const Field& field : agent.fields) {
        if (!used[number++]) continue;
        const bool refers = field.type.is(Type::Kind::Agent);
        const std::size_t size = field.type.is(Type::Kind::Vector) ? std::max<std::size_t>(field.type.size, 3) : 1;
        file.write(fmt::format("{} {} {} {}\n", field.name, size, agents.count,
                               refers                    ? "long"
                               : field.type.holdsReals() ? real
                                                         : "int"));
        if (refers)
            eachRow([&](std::size_t row) {
                return std::to_string(agents.columns[field.column].data<std::int64_t>()[row] - 1);
            });
        else
            components(field.column, field.type.size, size);
    }
}

void writeSeries(OutputFile& file, const Series& series) {
    std::vector<std::string> headings = series.names;
    headings.insert(headings.begin(), "step");
    file.write(headingRow(headings));
    std::vector<double> row(series.columns.size());
    for (std::size_t step = 0; step < series.samples; ++step) {
        std::ranges::transform(series.columns, row.begin(), [step](const std::vector<double>& column) {
            return step < column.size() ? column[step] : std::nan("");
        });
        file.write(seriesRow(static_cast<double>(step), row));
    }
}

void writeHistogram(OutputFile& file, std::span<const Bin> bins) {
    file.write("low,high,count\n");
    for (const Bin& bin : bins) file.write(seriesRow(bin.low, std::array{bin.high, static_cast<double>(bin.count)}));
}

std::string textCell(const std::string& text) {
    const bool formula = text.find_first_of("=+-@\t\r") == 0;
    const bool plain = !formula && text.find_first_of(",;\t\"\n") == std::string::npos;
    return plain ? text : fmt::format("\"{}{}\"", formula ? "'" : "", join(split(text, '"'), "\"\""));
}

std::string headingRow(const std::vector<std::string>& headings) {
    std::vector<std::string> cells(headings.size());
    std::ranges::transform(headings, cells.begin(), textCell);
    return join(cells, ",") + '\n';
}

std::string seriesRow(double first, std::span<const double> values) {
    std::string line = formatReal(first);
    for (const double value : values) (line += ',') += std::isnan(value) ? "" : formatReal(value);
    return line + '\n';
}

}  // namespace warren
