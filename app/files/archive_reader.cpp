// Reads a .wrun file. Nothing in it is trusted: kernels index memory by positions and choices, so every value is
// checked to be one that a run could hold.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/text.h"
#include "files/archive_format.h"
#include "files/run_archive.h"
#include "files/zip.h"
#include "language/front_end.h"
#include "language/ir/storage.h"
#include "run/checks.h"
#include "run/edit_text.h"
#include "run/refit.h"
#include "run/rule_orders.h"
#include "run/value_text.h"

namespace warren {
namespace {

using Json = nlohmann::json;

// What is wrong, when a part has unpacked but makes no sense.
struct Damage : std::runtime_error {
    using std::runtime_error::runtime_error;
};

void require(bool holds, std::string_view problem) {
    if (!holds) throw Damage(std::string(problem));
}

Json parsed(std::string_view text) {
    constexpr int deepest = 16;
    return Json::parse(text, [](int depth, Json::parse_event_t, Json&) {
        require(depth <= deepest, "its description nests too deeply");
        return true;
    });
}

std::size_t whole(const Json& object, const char* key, std::size_t greatest) {
    const Json& value = object.at(key);
    require(value.is_number_unsigned() && value.get<std::size_t>() <= greatest,
            fmt::format("'{}' is not a whole number in 0..{}", key, greatest));
    return value.get<std::size_t>();
}

std::uint64_t wideNumber(const Json& object, const char* key) {
    const std::optional<std::uint64_t> number = parseUnsigned(object.at(key).get<std::string>());
    require(number.has_value(), fmt::format("'{}' is not a whole number", key));
    return *number;
}

template <class Range>
std::size_t named(const Range& items, const Json& name) {
    const std::optional<std::size_t> found = findNamed(items, name.get<std::string>());
    require(found.has_value(), fmt::format("its model has nothing named '{:.60}'", name.get<std::string>()));
    return *found;
}

double parameterValue(const Parameter& parameter, const Json& value) {
    const std::string refusal = refusalOf(parameter, value.get<double>());
    require(refusal.empty(), refusal);
    return value.get<double>();
}

RuleList rulesOf(const AgentType& agent, const Json& list) {
    RuleList rules;
    for (const Json& choice : list)
        rules.push_back({named(agent.rules, choice.at("rule")), choice.at("on").get<bool>()});
    requireValid(agent, rules);
    return rules;
}

void requireValues(const Model& model, Type type, const Column& column, std::size_t rows, std::string_view name) {
    for (std::size_t row = 0; row < rows && !type.is(Type::Kind::Agent); ++row)
        if (const std::string refusal = refusalOf(model, type, column.get(row), Precision::Double); !refusal.empty())
            throw Damage(fmt::format("{}: {}", name, refusal));
}

void requireGlobal(const Model& model, const Global& global, const Column& column) {
    const double value = column.get(0);
    if (global.value.type != intType || value != std::floor(value) || std::abs(value) > largestGlobalInteger)
        requireValues(model, global.value.type, column, 1, global.name);
}

View viewOf(const Json& json) {
    const View view{json.at("low"),  json.at("high"), json.at("shift"),
                    json.at("zoom"), json.at("yaw"),  json.at("pitch")};
    require(view.zoom > 0 && view.low[0] < view.high[0] && view.low[1] < view.high[1], "its camera shows nothing");
    return view;
}

class ArchiveReader {
public:
    ArchiveReader(const std::filesystem::path& path, std::size_t agentLimit, const Progress& progress)
        : zip_(path, progress), agentLimit_(agentLimit), progress_(progress) {}

    SavedRun read() {
        if (!zip_.has(archive::manifest))
            throw InputError(fmt::format("it is not a saved run: it has no {}", archive::manifest));
        const Json manifest = parsed(zip_.text(archive::manifest, archive::mostJsonBytes));
        if (manifest.value("format", "") != archive::format)
            throw InputError("it is not a saved run, but another kind of archive");
        if (const std::size_t version = whole(manifest, "version", SIZE_MAX);
            version == 0 || version > archive::version) {
            require(version > archive::version, "its version is 0");
            throw InputError(
                fmt::format("it was saved by a newer Warren, in format version {}; this one reads up to version {}",
                            version, archive::version));
        }
        readModels(manifest.at("models"), manifest.value("data", Json::array()));
        const Json& precision = manifest.at("precision");
        require(precision == "single" || precision == "double", "its precision is neither single nor double");
        precision_ = precision == "double" ? Precision::Double : Precision::Single;

        SavedRun run;
        Record& record = run.capture.record;
        std::tie(record.model, record.settings) = settingsOf(manifest, "start");
        record.end = static_cast<std::int32_t>(whole(manifest, "end", INT32_MAX));
        if (!manifest.contains("results") || manifest["results"] != archive::results) record.doubt = Doubt{record.end};
        readLog(record);
        readSeries(record, manifest.at("series"));
        run.capture.now = readNow(manifest, record);
        if (manifest.contains("camera")) run.view = viewOf(manifest["camera"]);
        if (zip_.has(archive::thumbnail)) run.thumbnail = zip_.text(archive::thumbnail, archive::mostThumbnailBytes);
        if (zip_.has(archive::draft)) run.draft = zip_.text(archive::draft, maxModelBytes);
        return run;
    }

private:
    void readModels(const Json& files, const Json& uses) {
        std::map<std::size_t, std::shared_ptr<const Dataset>> parts;
        std::map<std::size_t, Datasets> data;  // by model
        for (const Json& use : uses) {
            const std::size_t part = whole(use, "part", SIZE_MAX);
            const auto* const kind = std::ranges::find(archive::dataKinds, use.at("kind").get<std::string>());
            require(kind != archive::dataKinds.end(), "it holds data of an unknown kind");
            if (!parts.contains(part))
                parts[part] = std::make_shared<const Dataset>(
                    unpackedDataset(zip_.text(archive::dataPart(part), archive::mostDataBytes)));
            const DataKey key{static_cast<DataKey::Kind>(kind - archive::dataKinds.begin()), use.at("path"),
                              use.at("for")};
            const bool isRaster = key.kind == DataKey::Kind::Raster || key.kind == DataKey::Kind::FirstValues;
            require(isRaster == (parts[part]->width > 0), "it holds a table for a raster, or a raster for a table");
            data[whole(use, "model", SIZE_MAX)][key] = parts[part];
        }
        for (const Json& file : files) {
            const std::string name = std::filesystem::path(file.get<std::string>()).filename();
            models_.push_back(checkModel(zip_.text(archive::modelPart(models_.size()), maxModelBytes), name,
                                         heldData(data[models_.size()])));
        }
        require(!models_.empty(), "it names no model");
    }

    SetModel behaviourOf(const Json& json) const {
        SetModel behaviour{models_[whole(json, "model", models_.size() - 1)], {}, {}};
        for (const Parameter& parameter : behaviour.model->parameters)
            behaviour.parameters.push_back(parameterValue(parameter, json.at("parameters").at(parameter.name)));
        for (const AgentType& agent : behaviour.model->agents)
            behaviour.rules.push_back(rulesOf(agent, json.at("rules").at(agent.name)));
        return behaviour;
    }

    std::pair<std::shared_ptr<const Model>, Settings> settingsOf(const Json& manifest, const char* key) const {
        const SetModel behaviour = behaviourOf(manifest.at(key));
        Settings settings =
            edited(Settings(*behaviour.model),
                   Edits{behaviour, parseMethodEdit("order", manifest[key].at("order").get<std::string>())});
        settings.seed = wideNumber(manifest, "seed");
        settings.precision = precision_;
        return {behaviour.model, settings};
    }

    // From the open part.
    Population readColumns(std::span<const Storage> layout, std::size_t rows) {
        const std::size_t width =
            std::transform_reduce(layout.begin(), layout.end(), std::size_t{0}, std::plus(), widthOf);
        require(rows <= zip_.left() / width, "it holds fewer agents or cells than it says");
        Population population(layout, rows);
        for (Column& column : population.columns) zip_.read(column.data(), rows * widthOf(column.storage()));
        return population;
    }

    void requireWithinLimit(std::size_t agents) const {
        if (agents > agentLimit_)
            throw InputError(
                fmt::format("it is too large: it holds {} agents, past the limit of {}, which --max-agents raises",
                            agents, agentLimit_));
    }

    Population readAgents(const Model& model, std::size_t type, std::size_t count) {
        requireWithinLimit(count);
        Population agents = readColumns(storageOf(model, type, precision_), count);
        for (const Field& field : model.agents[type].fields)
            for (std::size_t i = 0; i < field.type.size; ++i)
                requireValues(model, field.type, agents.columns[field.column + i], count, field.name);
        std::vector<std::uint64_t> ids(agents.ids(), agents.ids() + count);
        progress_(-1);
        std::ranges::sort(ids);
        require(std::ranges::adjacent_find(ids) == ids.end(), "two agents have one id");
        tidyRanks(agents, model.agents[type]);
        return agents;
    }

    template <class Value>
    std::vector<Value> readValues(std::size_t count) {
        require(count <= zip_.left() / sizeof(Value), "it holds fewer cells than it says");
        std::vector<Value> values(count);
        zip_.read(values.data(), count * sizeof(Value));
        return values;
    }

    SetCells cellsEditOf(const Model& model, const Json& json) {
        SetCells edit{named(model.grids, json.at("grid")), json.at("sides"),
                      readValues<std::uint32_t>(whole(json, "cells", SIZE_MAX))};
        std::size_t cells = 1;
        for (const std::size_t side : edit.sides)
            require(side >= 1 && side <= mostRasterCells && (cells *= side) <= mostRasterCells,
                    "an edit is of too many cells");
        edit.values = std::make_shared<const std::vector<double>>(
            readValues<double>(edit.cells.empty() ? cells : edit.cells.size()));

        if (json.contains("place"))
            edit.place = {json["place"].at(0), json["place"].at(1), json["place"].at(2), json["place"].at(3)};
        return edit;
    }

    Edit editOf(const Model& model, const Json& json) {
        const std::string kind = json.at("kind");
        if (kind == "cells") return cellsEditOf(model, json);
        if (kind == "model") return behaviourOf(json);
        if (kind == "setting")
            return parseMethodEdit(json.at("name").get<std::string>(), json.at("value").get<std::string>());
        if (kind == "parameter") {
            const std::size_t parameter = named(model.parameters, json.at("name"));
            return SetParameter{parameter, parameterValue(model.parameters[parameter], json.at("value"))};
        }
        const std::size_t type = named(model.agents, json.at("type"));
        if (kind == "rules") return SetRules{type, rulesOf(model.agents[type], json.at("rules"))};
        if (kind == "field") {
            SetField edit{{type, wideNumber(json, "id")}, named(model.agents[type].fields, json.at("name"))};
            for (std::size_t i = 0; i < model.agents[type].fields[edit.field].type.size; ++i)
                edit.value[i] = json.at("value").at(i);
            return edit;
        }
        require(kind == "agents", "an edit is of an unknown kind");
        ChangeAgents edit{type, json.at("removes_all")};
        edit.removed = readValues<std::uint64_t>(whole(json, "removed", zip_.left() / sizeof(std::uint64_t)));
        edit.added = std::make_shared<const Population>(readAgents(model, type, whole(json, "added", SIZE_MAX)));
        return edit;
    }

    void readLog(Record& record) {
        const std::string lines = zip_.text(archive::log, archive::mostLogBytes);
        zip_.open(archive::logData, archive::mostDataBytes);
        const Model* model = record.model.get();
        for (std::size_t begin = 0, end = 0; begin < lines.size(); begin = end + 1) {
            end = std::min(lines.find('\n', begin), lines.size());
            require(end - begin <= archive::mostJsonBytes, "a line of its edit log is too long");
            const Json line = parsed(std::string_view(lines).substr(begin, end - begin));
            LogEntry entry{
                static_cast<std::int32_t>(whole(line, "step", static_cast<std::size_t>(record.end))), {}, ""};
            for (const Json& edit : line.at("edits"))
                requireValid(*model, precision_, entry.edits.emplace_back(editOf(*model, edit)));
            const auto swaps =
                std::ranges::count_if(entry.edits, [](const Edit& e) { return std::holds_alternative<SetModel>(e); });
            require(!entry.edits.empty() && (swaps == 0 || entry.edits.size() == 1) &&
                        (record.log.empty() || record.log.back().step <= entry.step),
                    "its edit log is out of order");
            entry.text = describe(*model, entry.edits);
            if (swaps > 0) model = std::get<SetModel>(entry.edits[0]).model.get();
            record.log.push_back(std::move(entry));
            progress_(static_cast<double>(end) / static_cast<double>(lines.size()));
        }
        zip_.close();
    }

    void readSeries(Record& record, const Json& names) {
        Series& series = record.series;
        series.samples = static_cast<std::size_t>(record.end) + 1;
        series.names = names.get<std::vector<std::string>>();
        require(zip_.open(archive::series, archive::mostSeriesBytes) ==
                    series.names.size() * series.samples * sizeof(double),
                "its series do not have one sample for each step");
        series.columns.resize(series.names.size());
        for (std::vector<double>& column : series.columns) {
            column.resize(series.samples);
            zip_.read(column.data(), column.size() * sizeof(double));
            require(std::ranges::none_of(column, [](double x) { return std::isinf(x); }), "a series is not finite");
        }
        zip_.close();
    }

    State readState(const Model& model, const Settings& settings, const Json& counts) {
        std::size_t agents = 0;
        for (const AgentType& agent : model.agents) agents += whole(counts, agent.name.c_str(), SIZE_MAX >> 24U);
        requireWithinLimit(agents);
        zip_.open(archive::state, archive::mostDataBytes);
        State state;
        for (const AgentType& agent : model.agents)
            confine(state.emplace_back(readAgents(model, state.size(), counts[agent.name])),
                    evaluateWorld(model, settings.parameters));
        for (const Grid& grid : model.grids) {
            const Sides sides = evaluateSides(model, grid, settings.parameters);
            state.push_back(
                readColumns(storageOf(model, state.size(), precision_), sides[0] * sides[1] * sides[2] * sides[3]));
            requireValues(model, grid.type, state.back().columns[1], state.back().count, grid.name);
        }
        if (const auto stored = static_cast<std::size_t>(std::ranges::count(model.globals, true, &Global::stored));
            stored > 0) {
            auto column = state.emplace_back(readColumns(std::vector(stored * maxDimensions, Storage::Double), 1))
                              .columns.begin();
            for (const Global& global : model.globals)
                for (std::size_t i = 0; global.stored && i < maxDimensions; ++i)
                    requireGlobal(model, global, *column++);
        }
        zip_.close();
        return state;
    }

    Keyframe readNow(const Json& manifest, const Record& record) {
        const auto step = static_cast<std::int32_t>(whole(manifest, "step", static_cast<std::size_t>(record.end)));
        const auto [model, settings] = settingsOf(manifest, "now");
        require(record.at(step) == std::pair(model, settings), "its settings do not follow from its edit log");
        Snapshot now{model, settings, step, readState(*model, settings, manifest.at("counts"))};
        require(manifest.at("hash") == formatHash(hashOf(now.state)), "its state does not have the hash that it says");
        const auto later = std::ranges::upper_bound(record.log, step, {}, &LogEntry::step);
        return {std::make_shared<const Snapshot>(std::move(now)), static_cast<std::size_t>(later - record.log.begin())};
    }

    ZipReader zip_;
    std::size_t agentLimit_;
    const Progress& progress_;
    std::vector<std::shared_ptr<const Model>> models_;
    Precision precision_ = Precision::Single;
};

}  // namespace

bool isSavedRun(const std::filesystem::path& path) {
    if (lowerCase(path.extension().string()) == ".wrun") return true;
    std::error_code ignored;
    std::string start(4, '\0');
    return std::filesystem::is_regular_file(path, ignored) &&
           std::ifstream(path, std::ios::binary).read(start.data(), 4) && start == "PK\3\4";
}

SavedRun openRun(const std::filesystem::path& path, std::size_t agentLimit, const Progress& progress) {
    std::string problem;
    try {
        return ArchiveReader(path, agentLimit, progress).read();
    } catch (const ModelError& error) {
        problem = fmt::format("its model has mistakes:\n{}", error.what());
    } catch (const InputError& error) {
        problem = error.what();
    } catch (const Damage& damage) {
        problem = fmt::format("it is damaged: {}", damage.what());
    } catch (const Json::exception& error) {
        const std::string_view text = error.what();
        problem = fmt::format("it is damaged: {:.200}", text.substr(text.find(' ') + 1));
    } catch (const std::bad_alloc&) {
        problem = "it is too large for the memory that is free";
    }
    throw InputError(fmt::format("cannot open {}: {}", path.string(), problem));
}

}  // namespace warren
