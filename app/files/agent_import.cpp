#include "files/agent_import.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "core/portable.h"
#include "core/text.h"

namespace warren {
namespace {

// A file's agents, with their references as the file names them.
struct Loaded {
    struct References {
        Heading heading;
        std::vector<std::string> ids;
    };

    const AgentFile* file;
    AgentTable table{};
    std::vector<References> references{};
    std::optional<std::unordered_map<std::string, std::size_t>> rowOfId{};  // if the file has ids, and they matter
    bool keepsItsIds = true;                                                // each is the number of its row
};

class Importer {
public:
    Importer(const Model& model, const Settings& settings, Arrival arrival, std::vector<std::string>& notes)
        : model_(model), settings_(settings), arrival_(arrival), notes_(notes) {}

    std::vector<NewAgents> run(std::span<const AgentFile> files, const Progress& progress) {
        std::vector<AgentSheet> sheets;
        sheets.reserve(files.size());
        for (const AgentFile& file : files) {
            const AgentSheet& sheet = sheets.emplace_back(file, model_);
            sheet.requirePositions();
            for (std::size_t number = 0; number < sheet.headings.size(); ++number)
                if (const Type type = sheet.headings[number].type; sheet.sources[number] && type.is(Type::Kind::Agent))
                    referredTo_.insert(type.of);
        }
        for (std::size_t number = 0; number < files.size(); ++number) {
            noteColumns(files[number], sheets[number]);
            loaded_.push_back(read(files[number], sheets[number], progress));
        }
        std::vector<NewAgents> all;
        for (Loaded& some : loaded_) {
            for (const Loaded::References& references : some.references) resolve(some, references);
            std::ranges::move(
                notesOnMoves(some.table, evaluateWorld(model_, settings_.parameters), some.file->path.string()),
                std::back_inserter(notes_));
            noteRenumbering(some);
        }
        all.reserve(loaded_.size());
        for (Loaded& some : loaded_)
            all.push_back({some.file->type, std::move(some.table), arrival_ == Arrival::Replace});
        return all;
    }

private:
    template <class... Values>
    void note(fmt::format_string<Values...> pattern, Values&&... values) {
        notes_.push_back(fmt::format(pattern, std::forward<Values>(values)...));
    }

    const Loaded* loadedAs(std::size_t type) const {
        const auto found = std::ranges::find(loaded_, type, [](const Loaded& some) { return some.file->type; });
        return found == loaded_.end() ? nullptr : &*found;
    }

    void noteColumns(const AgentFile& file, const AgentSheet& sheet) {
        if (!sheet.table().hasHeader() && file.columns.empty())
            note("{} has no header, so its columns are taken as the position", file.path.string());
        for (const auto& [name, near] : sheet.nearMisses())
            if (!file.columns.contains(name))
                note(
                    "{0} has no column '{1}', so that field keeps its default. If '{2}' is meant, use --columns "
                    "{1}={2}",
                    file.path.string(), name, near);
    }

    Loaded read(const AgentFile& file, AgentSheet& sheet, const Progress& progress) {
        Loaded loaded{&file};
        std::vector<std::size_t> values, references, used;  // the first two are headings, and the last columns
        for (std::size_t number = 0; number < sheet.headings.size(); ++number) {
            const Heading& heading = sheet.headings[number];
            if (!sheet.sources[number]) continue;
            used.push_back(*sheet.sources[number]);
            (heading.type.is(Type::Kind::Agent) ? references : values).push_back(number);
            if (heading.type.is(Type::Kind::Agent))
                loaded.references.push_back({heading, {}});
            else
                loaded.table.columns.emplace_back(heading.column, std::vector<double>());
        }
        if (sheet.ids && referredTo_.contains(file.type)) loaded.rowOfId.emplace();
        // Mesa's tables hold every step of a run, and NetLogo's every breed.
        std::map<std::size_t, std::set<std::string>> groups;
        for (const auto column : {sheet.table().clockColumn(used), sheet.table().column("breed")})
            if (column && std::ranges::count(used, *column) == 0) groups[*column];

        for (std::size_t& row = loaded.table.count; sheet.hasRow(); sheet.next(), ++row) {
            if (row == settings_.agentLimit)
                throw InputError(fmt::format("{} has more agents than the limit of {}, which --max-agents raises",
                                             file.path.string(), settings_.agentLimit));
            if (row % 10'000 == 0) progress(sheet.table().shareRead());
            for (std::size_t i = 0; i < values.size(); ++i)
                loaded.table.columns[i].second.push_back(sheet.value(values[i], settings_.precision));
            for (std::size_t i = 0; i < references.size(); ++i)
                loaded.references[i].ids.push_back(sheet.idIn(*sheet.sources[references[i]]));
            for (auto& [column, seen] : groups)
                if (seen.size() < 2) seen.insert(sheet.table().text(column));
            if (sheet.ids && model_.agents[file.type].referredTo) takeId(loaded, sheet);
        }
        for (const auto& [column, seen] : groups)
            if (seen.size() > 1)
                note(
                    "the rows of {} differ in '{}', and all {} are loaded as agents. If only some are meant, remove "
                    "the rest",
                    file.path.string(), sheet.table().headings()[column], loaded.table.count);
        return loaded;
    }

    static void takeId(Loaded& loaded, const AgentSheet& sheet) {
        const std::size_t row = loaded.table.count;
        loaded.keepsItsIds =
            loaded.keepsItsIds && parseReal(sheet.table().text(*sheet.ids)) == static_cast<double>(row);
        if (!loaded.rowOfId) return;
        if (const std::string id = sheet.idIn(*sheet.ids); !id.empty() && !loaded.rowOfId->emplace(id, row).second)
            sheet.table().refuse(
                *sheet.ids, fmt::format("an earlier row has the id {:.40} too, so references to it are unclear", id));
    }

    void resolve(Loaded& loaded, const Loaded::References& references) {
        const Heading& heading = references.heading;
        const Loaded* const target = loadedAs(heading.type.of);
        const std::string path = loaded.file->path.string(), typeName = model_.agents[heading.type.of].name;
        const bool leadsToRun = target == nullptr || arrival_ == Arrival::Join;
        std::vector<std::uint64_t>& resolved =
            loaded.table.references.emplace_back(heading.column, std::vector<std::uint64_t>()).second;
        std::size_t lost = 0, outside = 0;
        for (const std::string& id : references.ids) {
            std::uint64_t& reference = resolved.emplace_back();
            if (id.empty()) continue;
            const bool hasIds = target != nullptr && target->rowOfId;
            if (hasIds && target->rowOfId->contains(id)) {
                reference = target->rowOfId->at(id) + (arrival_ == Arrival::Join ? AgentTable::rowMark : 1);
                continue;
            }
            const std::optional<std::uint64_t> number = parseUnsigned(id);
            if ((leadsToRun || !hasIds) && !(number && *number < AgentTable::rowMark - 1))
                throw InputError(fmt::format(
                    "in {}, '{}' refers to '{:.40}'. Load a file of {} with it that has this in a column 'id'", path,
                    heading.name, id, typeName));
            if (leadsToRun || (!hasIds && *number < target->table.count)) reference = *number + 1;
            (leadsToRun ? outside : lost) += leadsToRun || reference == 0 ? 1 : 0;
        }
        if (lost > 0)
            note("in {}, '{}' refers {} to a {} that is not in {}, and there becomes nobody", path, heading.name,
                 lost == 1 ? "once" : fmt::format("{} times", lost), typeName, target->file->path.string());
        if (outside > 0)
            note(
                "in {}, '{}' refers to {} agents that are not loaded with it, so those are looked for by id among the "
                "run's own",
                path, heading.name, typeName);
    }

    void noteRenumbering(const Loaded& loaded) {
        if (loaded.keepsItsIds || arrival_ == Arrival::Join) return;
        const std::size_t type = loaded.file->type;
        for (std::size_t other = 0; other < model_.agents.size(); ++other)
            if (loadedAs(other) == nullptr &&
                std::ranges::count(model_.agents[other].fields, agentType(type), &Field::type) > 0)
                note(
                    "the agents of {0} are numbered anew from 0, so a {1} may now refer to another {2}. Load both "
                    "types together "
                    "to keep them linked",
                    loaded.file->path.string(), model_.agents[other].name, model_.agents[type].name);
    }

    const Model& model_;
    const Settings& settings_;
    Arrival arrival_;
    std::vector<std::string>& notes_;
    std::set<std::size_t> referredTo_;  // the types, by the files
    std::vector<Loaded> loaded_;
};

}  // namespace

std::vector<std::string> notesOnMoves(const AgentTable& table, const World& world, std::string_view source) {
    using Maths = portable::Arithmetic<double>;
    std::vector<bool> isOutside(table.count), isBetween(table.count);
    for (const auto& [column, values] : table.columns) {
        const std::size_t axis = column - Population::firstAxis;
        for (std::size_t row = 0; row < values.size() && axis < world.dimensions; ++row) {
            const double place = world.lattice ? Maths::realRound(values[row]) : values[row];
            if (place != values[row]) isBetween[row] = true;
            if (place != Maths::confine(place, world.extent[axis], world.lattice, world.edge == Edge::Walls,
                                        world.edge == Edge::Wrap))
                isOutside[row] = true;
        }
    }
    std::size_t between = 0;
    for (std::size_t row = 0; row < table.count; ++row) between += isBetween[row] && !isOutside[row] ? 1 : 0;
    std::vector<std::string> sides(world.dimensions), notes;
    std::ranges::transform(std::span(world.extent).first(sides.size()), sides.begin(), formatReal);
    if (const auto outside = std::ranges::count(isOutside, true); outside > 0)
        notes.push_back(fmt::format(
            "{} of the {} agents of {} stood outside the world, which is {} from 0, and were {}", outside, table.count,
            source, join(sides, " by "), world.edge == Edge::Walls ? "moved onto its walls" : "moved round its edges"));
    if (between > 0)
        notes.push_back(fmt::format("{} of the {} agents of {} stood between cells, and were moved to the nearest",
                                    between, table.count, source));
    return notes;
}

std::vector<NewAgents> importAgents(std::span<const AgentFile> files, const Model& model, const Settings& settings,
                                    Arrival arrival, std::vector<std::string>& notes, const Progress& progress) {
    for (const AgentFile& file : files)
        if (std::ranges::count(files, file.type, &AgentFile::type) > 1)
            throw InputError(
                fmt::format("{} is loaded twice; put its agents in one file", model.agents[file.type].name));
    return Importer(model, settings, arrival, notes).run(files, progress);
}

}  // namespace warren
