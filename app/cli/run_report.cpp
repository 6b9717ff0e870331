#include "cli/run_report.h"

#include <nlohmann/json.hpp>

#include "files/flag_text.h"
#include "run/inspector.h"

namespace warren::cli {
namespace {

using Json = nlohmann::ordered_json;

void addClusters(Simulation& simulation, const ClusterQuery& query, Json& json, std::string& text) {
    const std::vector<std::size_t> sizes = simulation.frame({false, query}).clusterSizes.value();
    const auto count = std::ranges::count_if(sizes, [](std::size_t size) { return size > 1; });
    json["clusters"] = {{"count", count},
                        {"alone", std::ssize(sizes) - count},
                        {"sizes", std::vector(sizes.begin(), sizes.begin() + count)}};
    text += fmt::format("{} cluster{}, the largest of {}; {} alone\n", count, count == 1 ? "" : "s",
                        count > 0 ? sizes[0] : 0, std::ssize(sizes) - count);
}

void addInspection(Simulation& simulation, AgentKey agent, Json& json, std::string& text) {
    const Snapshot now = simulation.snapshot();
    const Inspection found = inspect(now, agent);
    const std::string& type = now.model->agents[agent.type].name;
    Json& about = json["agent"] = {{"type", type}, {"id", std::to_string(agent.id)}, {"alive", found.alive}};
    text += fmt::format("{} {}{}\n", type, agent.id, found.alive ? "" : " is not alive");
    for (const Inspection::Reading& field : found.fields) {
        if (!field.isInUse) continue;
        about["fields"][field.name] = field.text;
        text += fmt::format("  {} = {}\n", field.name, field.text);
    }
    for (const Inspection::Reading& see : found.sees) {
        about["sees"][see.name] = see.text;
        if (see.reach) about["radii"][see.name] = describeReach(found, see);
        text += fmt::format("  see {} = {}{}\n", see.name, see.text,
                            see.reach ? ", within " + describeReach(found, see) : "");
    }
    if (!found.choices) return;
    about["rule"] = describeChoices(found);
    text += fmt::format("  rule: {}\n", describeChoices(found));
}

}  // namespace

Questions::Questions(const RunOptions& options, const Model& model) {
    if (!options.inspect.empty()) {
        const auto [type, id] = cut(options.inspect, '=', "--inspect TYPE=ID");
        inspected = {typeNamed(model, type), wholeNumber(id, "an id", UINT64_MAX)};
    }
    if (options.clusters.empty()) return;
    const std::vector<std::string> parts = split(options.clusters, '=');
    clusters = {parts.size() > 1 ? std::optional(typeNamed(model, parts[0])) : std::nullopt,
                parseReal(parts.back()).value_or(0), options.colourByCluster};
    if (!(clusters->reach > 0) || parts.size() > 2)
        throw InputError(
            fmt::format("--clusters takes a positive distance, or TYPE=DISTANCE, not '{}'", options.clusters));
}

void report(Simulation& simulation, const Effort& effort, const Questions& questions, bool asJson) {
    const Settings& settings = simulation.settings();
    const double milliseconds = effort.steps > 0 ? 1000 * effort.seconds / effort.steps : 0;
    const double rate = effort.seconds > 0 ? static_cast<double>(effort.updates) / effort.seconds : 0;
    const std::string hash = formatHash(simulation.hash());
    Json counts = Json::object();
    std::vector<std::string> phrases;
    for (std::size_t type = 0; type < simulation.counts().size(); ++type) {
        const std::string& name = simulation.model()->agents[type].name;
        counts[name] = simulation.counts()[type];
        phrases.push_back(fmt::format("{} {}", simulation.counts()[type], name));
    }
    if (phrases.empty()) phrases.emplace_back("no agents");
    std::string text =
        fmt::format("step {}: {}\nhash {}\n{:.3f} ms a step, {:.0f} updates a second ({})\n", simulation.steps(),
                    join(phrases, ", "), hash, milliseconds, rate, simulation.structure());
    Json json = {{"step", simulation.steps()},
                 {"hash", hash},
                 {"counts", counts},
                 {"ms_per_step", milliseconds},
                 {"updates_per_second", rate},
                 {"seed", settings.seed},
                 {"structure", simulation.structure()},
                 {"order", orderNames[static_cast<std::size_t>(settings.order)]},
                 {"backend", nameOf(backendInUse(settings))},
                 {"threads", isInPlace(settings.order) ? 1 : settings.threads}};
    if (simulation.model()->stop) json["stopped"] = effort.stopped;
    if (effort.stopped) text += "The run has ended here, as the model's 'stop when' holds.\n";
    if (effort.ranks > 1) {
        const std::size_t bytes = effort.bytesExchanged / static_cast<std::size_t>(std::max(effort.steps, 1));
        json.update(
            Json{{"ranks", effort.ranks}, {"bytes_per_step", bytes}, {"most_held", simulation.report().mostHeld}});
        text += fmt::format("{} ranks exchanged {} bytes a step, and the fullest held {} agents in the last\n",
                            effort.ranks, bytes, simulation.report().mostHeld);
    }
    if (questions.clusters) addClusters(simulation, *questions.clusters, json, text);
    if (questions.inspected) addInspection(simulation, *questions.inspected, json, text);
    fmt::print("{}", asJson ? json.dump() + '\n' : text);
}

}  // namespace warren::cli
