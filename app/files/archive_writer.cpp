// Writes a .wrun file.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/text.h"
#include "files/archive_format.h"
#include "files/run_archive.h"
#include "files/zip.h"
#include "language/front_end.h"
#include "run/edit_text.h"

namespace warren {
namespace {

using OrderedJson = nlohmann::ordered_json;
using Parts = std::vector<std::string_view>;

template <class Values>
std::string_view bytesOf(const Values& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(values[0])};
}

void addColumns(Parts& parts, const Population& population) {
    for (const Column& column : population.columns)
        parts.emplace_back(column.data<char>(), population.count * widthOf(column.storage()));
}

OrderedJson rulesJson(const AgentType& agent, const RuleList& rules) {
    OrderedJson list = OrderedJson::array();
    for (const RuleChoice& choice : rules)
        list.push_back({{"rule", agent.rules[choice.rule].name}, {"on", choice.enabled}});
    return list;
}

class ArchiveWriter {
public:
    explicit ArchiveWriter(const SavedRun& run)
        : record_(run.capture.record), now_(*run.capture.now.snapshot), models_{now_.model.get()} {
        addLog();
        OrderedJson manifest = manifestJson();
        addData(manifest);
        manifest["version"] = manifest.contains("data") || setsCells_ ? archive::version : 1;
        if (const std::optional<View>& view = run.view)
            manifest["camera"] = {{"low", view->low},   {"high", view->high}, {"shift", view->shift},
                                  {"zoom", view->zoom}, {"yaw", view->yaw},   {"pitch", view->pitch}};
        zip.addCopy(archive::manifest, within(archive::mostJsonBytes, "description", dump(manifest, 2)));
        for (std::size_t number = 0; number < models_.size(); ++number)
            zip.add(archive::modelPart(number), {models_[number]->text});
        Parts state, series;
        for (const Population& population : now_.state) addColumns(state, population);
        for (const std::string& name : seriesNames()) series.push_back(bytesOf(record_.series.column(name)));
        zip.add(archive::state, within(archive::mostDataBytes, "state", state));
        zip.add(archive::series, within(archive::mostSeriesBytes, "series", series));
        if (!run.thumbnail.empty()) zip.add(archive::thumbnail, {run.thumbnail});
        if (run.draft) zip.addCopy(archive::draft, within(maxModelBytes, "code in the editor", *run.draft));
    }

    ZipWriter zip;

private:
    // What could not be opened again is never written.
    template <class Bytes>
    static Bytes within(std::size_t limit, std::string_view what, Bytes bytes) {
        std::size_t size = bytes.size();
        if constexpr (std::is_same_v<Bytes, Parts>) {
            size = 0;
            for (const std::string_view part : bytes) size += part.size();
        }
        if (size > limit)
            throw RunError(
                fmt::format("the run cannot be saved: its {} has {} bytes, past the limit of {}", what, size, limit));
        return bytes;
    }

    static std::string dump(const OrderedJson& json, int indent) {
        return json.dump(indent, ' ', false, OrderedJson::error_handler_t::replace) + '\n';
    }

    OrderedJson behaviourJson(const Model& model, const std::vector<double>& parameters,
                              const std::vector<RuleList>& rules) {
        const auto number = static_cast<std::size_t>(std::ranges::find(models_, &model) - models_.begin());
        if (number == models_.size()) models_.push_back(&model);
        OrderedJson json = {{"model", number}, {"parameters", OrderedJson::object()}, {"rules", OrderedJson::object()}};
        for (std::size_t i = 0; i < parameters.size(); ++i)
            json["parameters"][model.parameters[i].name] = parameters[i];
        for (std::size_t type = 0; type < rules.size(); ++type)
            json["rules"][model.agents[type].name] = rulesJson(model.agents[type], rules[type]);
        return json;
    }

    OrderedJson settingsJson(const Model& model, const Settings& settings) {
        OrderedJson json = behaviourJson(model, settings.parameters, settings.rules);
        json["order"] = orderNames[static_cast<std::size_t>(settings.order)];
        return json;
    }

    // A plot that only a dropped future had is left out.
    std::vector<std::string> seriesNames() const {
        std::vector<std::string> names = record_.series.names;
        std::erase_if(names, [this](const std::string& name) {
            return std::ranges::none_of(models_,
                                        [&](const Model* model) { return findNamed(model->plots, name).has_value(); });
        });
        return names;
    }

    OrderedJson manifestJson() {
        OrderedJson json = {{"format", archive::format},
                            {"version", archive::version},
                            {"written_by", "Warren " WARREN_VERSION},
                            {"step", now_.steps},
                            {"end", record_.end},
                            {"hash", formatHash(hashOf(now_.state))},
                            {"seed", std::to_string(now_.settings.seed)},
                            {"precision", nameOf(now_.settings.precision)},
                            {"now", settingsJson(*now_.model, now_.settings)},
                            {"start", settingsJson(*record_.model, record_.settings)},
                            {"counts", OrderedJson::object()},
                            {"series", seriesNames()}};
        if (!record_.doubt && !record_.isInexact) json["results"] = archive::results;
        for (std::size_t type = 0; type < now_.model->agents.size(); ++type)
            json["counts"][now_.model->agents[type].name] = now_.state[type].count;
        for (const Model* model : models_)
            json["models"].push_back(std::filesystem::path(model->file).filename().string());
        return json;
    }

    // Versions of a model share the data that they have in common.
    void addData(OrderedJson& manifest) {
        std::vector<const Dataset*> parts;
        for (std::size_t number = 0; number < models_.size(); ++number)
            for (const auto& [key, data] : models_[number]->data) {
                const auto part = static_cast<std::size_t>(std::ranges::find(parts, data.get()) - parts.begin());
                if (part == parts.size())
                    zip.addCopy(archive::dataPart(part),
                                within(archive::mostDataBytes, "data", packed(*parts.emplace_back(data.get()))));
                manifest["data"].push_back({{"model", number},
                                            {"kind", archive::dataKinds.at(static_cast<std::size_t>(key.kind))},
                                            {"path", key.path},
                                            {"for", key.subject},
                                            {"part", part}});
            }
    }

    OrderedJson editJson(const Model& model, const Edit& edit) {
        if (const auto* set = std::get_if<SetCells>(&edit)) {
            setsCells_ = true;
            logData_.insert(logData_.end(), {bytesOf(set->cells), bytesOf(*set->values)});
            OrderedJson json = {{"kind", "cells"},
                                {"grid", model.grids[set->grid].name},
                                {"sides", set->sides},
                                {"cells", set->cells.size()}};
            if (const auto& place = set->place)
                json["place"] = {place->west, place->south, place->cellWidth, place->cellHeight};
            return json;
        }
        if (const auto* set = std::get_if<SetParameter>(&edit))
            return {{"kind", "parameter"}, {"name", model.parameters[set->parameter].name}, {"value", set->value}};
        if (const auto* set = std::get_if<SetRules>(&edit))
            return {{"kind", "rules"},
                    {"type", model.agents[set->type].name},
                    {"rules", rulesJson(model.agents[set->type], set->rules)}};
        if (const auto* set = std::get_if<SetField>(&edit)) {
            const AgentType& agent = model.agents[set->agent.type];
            const Field& field = agent.fields[set->field];
            return {{"kind", "field"},
                    {"type", agent.name},
                    {"id", std::to_string(set->agent.id)},
                    {"name", field.name},
                    {"value", std::vector(set->value.data(), set->value.data() + field.type.size)}};
        }
        if (const auto* change = std::get_if<ChangeAgents>(&edit)) {
            logData_.push_back(bytesOf(change->removed));
            if (change->added) addColumns(logData_, *change->added);
            return {{"kind", "agents"},
                    {"type", model.agents[change->type].name},
                    {"removes_all", change->removesAll},
                    {"removed", change->removed.size()},
                    {"added", change->added ? change->added->count : 0}};
        }
        if (const auto* swap = std::get_if<SetModel>(&edit)) {
            OrderedJson json = {{"kind", "model"}};
            json.update(behaviourJson(*swap->model, swap->parameters, swap->rules));
            return json;
        }
        const std::string text = describe(model, edit);
        return {
            {"kind", "setting"}, {"name", text.substr(0, text.find('='))}, {"value", text.substr(text.find('=') + 1)}};
    }

    void addLog() {
        std::string lines;
        const Model* model = record_.model.get();
        for (const LogEntry& entry : record_.log) {
            OrderedJson line = {{"step", entry.step}, {"edits", OrderedJson::array()}};
            for (const Edit& edit : entry.edits) line["edits"].push_back(editJson(*model, edit));
            if (const auto* swap = std::get_if<SetModel>(entry.edits.data())) model = swap->model.get();
            lines += within(archive::mostJsonBytes, "largest edit", dump(line, -1));
        }
        zip.addCopy(archive::log, within(archive::mostLogBytes, "edit log", std::move(lines)));
        zip.add(archive::logData, within(archive::mostDataBytes, "edit log", logData_));
    }

    const Record& record_;
    const Snapshot& now_;
    std::vector<const Model*> models_;
    Parts logData_;
    bool setsCells_ = false;
};

}  // namespace

void saveRun(const std::filesystem::path& path, const SavedRun& run, const Progress& progress) {
    OutputFile file(path);
    ArchiveWriter(run).zip.write(file, progress);
    file.commit();
}

}  // namespace warren
