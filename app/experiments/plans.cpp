#include "experiments/plans.h"

#include <algorithm>
#include <set>

#include "experiments/target_file.h"
#include "files/agent_columns.h"
#include "files/flag_text.h"
#include "files/tables.h"
#include "run/edit_text.h"

namespace warren {
namespace {

constexpr int largestPopulation = 10'000, mostGenerations = 1'000'000, mostTrialRepeats = 1000;

std::int32_t countOf(const Recipe& recipe, const std::string& key, int greatest, int least) {
    return smallNumber(recipe.value(key), "--" + key, greatest, least);
}

double shareOf(const Recipe& recipe, const std::string& key) {
    const std::optional<double> share = parseReal(recipe.value(key));
    if (!share || *share < 0 || *share > 1)
        throw InputError(fmt::format("--{} must be a number in 0..1, not '{}'", key, recipe.value(key)));
    return *share;
}

template <class Choice, std::size_t count>
Choice choiceOf(const Recipe& recipe, const std::string& key, const std::array<const char*, count>& names) {
    return static_cast<Choice>(requireName(key, recipe.value(key), {names.begin(), names.end()}));
}

void requireOnce(const Recipe& recipe, const std::vector<std::string>& varied) {
    std::set<std::string> seen;
    for (const std::string& name : varied)
        if (!seen.insert(name).second) throw InputError(fmt::format("{} is varied twice", name));
    for (const std::string& entry : recipe.values("set"))
        if (const std::string name = nameAndValues(entry).first; seen.contains(name))
            throw InputError(fmt::format("{} is both set and varied", name));
}

void requireFromWithin(const Protocol& protocol) {
    if (protocol.from > protocol.steps)
        throw InputError(fmt::format("--from {} comes after the last step, {}", protocol.from, protocol.steps));
}

void planObjective(Calibration& plan, const Recipe& recipe) {
    const auto isGiven = [&](const char* key) { return recipe.has(key); };
    if (std::ranges::count_if(objectiveKeys, isGiven) != 1)
        throw InputError(
            "a calibration needs one objective: --maximise EXPRESSION, --minimise EXPRESSION or --target FILE.csv");
    const std::string key = *std::ranges::find_if(objectiveKeys, isGiven);
    Protocol& protocol = plan.protocol;
    plan.maximises = key == "maximise";
    plan.summary = choiceOf<Summary::Kind>(recipe, "summary", Summary::names);
    protocol.summarises = key != "target" && plan.summary != Summary::Final;
    if (key != "target") {
        protocol.questions = {{"--" + key, recipe.value(key)}};
        return;
    }
    TargetSeries& target = plan.target.emplace(readTargetSeries(recipe, protocol));
    target.distance = choiceOf<TargetSeries::Distance>(recipe, "distance", TargetSeries::distanceNames);
    target.tolerance = shareOf(recipe, "tolerance");
    protocol.keepsSeries = true;
    if (!recipe.has("steps")) protocol.steps = static_cast<std::int32_t>(std::ceil(target.steps.back()));
    const auto early = std::ranges::lower_bound(target.steps, protocol.from) - target.steps.begin();
    target.steps.erase(target.steps.begin(), target.steps.begin() + early);
    target.values.erase(target.values.begin(), target.values.begin() + early);
    if (target.steps.empty() || (target.steps[0] > protocol.steps && !plan.variesSteps()))
        throw InputError(
            fmt::format("{} has no row for the steps from {} to {}", recipe.value(key), protocol.from, protocol.steps));
}

Breeding breedingOf(const Recipe& recipe, const Model& model, const std::vector<Gene>& genes) {
    Breeding breeding{choiceOf<Breeding::Selection>(recipe, "selection", Breeding::selectionNames),
                      static_cast<std::size_t>(countOf(recipe, "k-best", largestPopulation, 0)),
                      choiceOf<Breeding::Crossover>(recipe, "crossover", Breeding::crossoverNames),
                      shareOf(recipe, "crossed"),
                      shareOf(recipe, "mutation"),
                      shareOf(recipe, "rule-mutation"),
                      shareOf(recipe, "mutation-size")};
    for (const Gene& gene : genes)
        breeding.unordered.push_back(gene.parameter && !model.parameters[*gene.parameter].choices.empty());
    RuleTables named{{}, recipe.value("rule-count"), "", ""};
    for (const std::string& table : split(recipe.value("rule-tables"), ','))
        if (!trim(table).empty()) named.tables.emplace_back(trim(table));
    if (recipe.has("rule-depends")) {
        const std::string depends = recipe.value("rule-depends");
        std::tie(named.tested, named.caused) = cut(depends, '=', "--rule-depends TABLE=TABLE");
    }
    if (named.tables.empty() && breeding.crossover == Breeding::Crossover::RulePreserving)
        throw InputError("rule-preserving crossover needs --rule-tables, to know which genes are rules");
    breeding.rules = ruleGenesOf(model, genes, named);
    return breeding;
}

}  // namespace

std::pair<std::string, std::string> nameAndValues(std::string_view entry) {
    if (entry.find('=') == std::string_view::npos) return {std::string(trim(entry)), ""};
    return std::pair<std::string, std::string>(cut(entry, '=', ""));
}

Protocol protocolOf(const Recipe& recipe, const std::shared_ptr<const Model>& model) {
    Edits edits = startingEdits(*model, recipe.value("preset"), recipe.values("set"), recipe.values("rules"));
    for (const char* key : {"order", "structure", "backend", "device", "threads"})
        if (recipe.has(key)) edits.push_back(parseMethodEdit(key, recipe.value(key)));
    Protocol protocol{model, edited(Settings(*model), edits)};
    Settings& settings = protocol.settings;
    settings.seed = wholeNumber(recipe.value("seed"), "--seed", UINT64_MAX);
    settings.precision = precisionNamed(recipe.value("precision"));
    settings.agentLimit = wholeNumber(recipe.value("max-agents"), "--max-agents", INT32_MAX);
    validate(*model, settings);
    const std::vector<AgentFile> files = agentFiles(*model, recipe.values("load"), recipe.value("columns"));
    if (recipe.has("columns") && files.empty()) throw InputError("--columns is for the files of --load");
    protocol.agents = importAgents(files, *model, settings, Arrival::Replace, protocol.notes);
    protocol.steps = countOf(recipe, "steps", INT32_MAX, 0);
    protocol.from = countOf(recipe, "from", INT32_MAX, 0);
    protocol.stop = trim(recipe.value("stop"));
    return protocol;
}

Sweep sweepOf(const Recipe& recipe, const std::shared_ptr<const Model>& model) {
    Sweep sweep{protocolOf(recipe, model)};
    for (const Plot& plot : model->plots) sweep.protocol.questions.push_back({model->file, plot.name});
    std::vector<std::string> varied;
    for (const std::string& entry : recipe.values("vary")) {
        const auto [name, values] = nameAndValues(entry);
        sweep.factors.emplace_back(model, varied.emplace_back(name), values);
    }
    requireOnce(recipe, varied);
    requireFromWithin(sweep.protocol);
    sweep.seeds = wholeNumber(recipe.value("seeds"), "--seeds", INT64_MAX, 1);
    if (recipe.has("latin")) sweep.latin = countOf(recipe, "latin", INT32_MAX, 1);
    sweep.runs();
    sweep.protocol.askedModel();
    return sweep;
}

Calibration calibrationOf(const Recipe& recipe, const std::shared_ptr<const Model>& model) {
    Calibration plan{protocolOf(recipe, model)};
    for (const std::string& entry : recipe.values("vary")) {
        const auto [name, range] = nameAndValues(entry);
        std::ranges::move(genesOf(*model, name, range), std::back_inserter(plan.genes));
    }
    if (plan.genes.empty()) throw InputError("a calibration needs something to vary, as in --vary NAME=LOW:HIGH");
    requireOnce(recipe, namesOf(plan.genes));
    planObjective(plan, recipe);
    if (!plan.variesSteps()) requireFromWithin(plan.protocol);
    plan.method = choiceOf<Calibration::Method>(recipe, "method", Calibration::methodNames);
    plan.size = {
        plan.genes.size(), static_cast<std::size_t>(countOf(recipe, "population", largestPopulation, leastPopulation)),
        static_cast<std::size_t>(countOf(recipe, "generations", mostGenerations, 1)), plan.protocol.settings.seed};
    plan.repeats = static_cast<std::uint64_t>(countOf(recipe, "repeats", mostTrialRepeats, 1));
    if (plan.method == Calibration::Method::Genetic) plan.breeding = breedingOf(recipe, *model, plan.genes);
    plan.protocol.askedModel();
    return plan;
}

void addStart(Recipe& recipe, const Model& model, const Settings& settings) {
    std::set<std::string> varied;
    for (const std::string& entry : recipe.values("vary")) varied.insert(nameAndValues(entry).first);
    for (const Edit& edit : difference(Settings(model), settings)) {
        const std::string text = describe(model, edit);
        const auto [name, value] = nameAndValues(text);
        if (varied.contains(name) || varied.contains(split(name, '[')[0])) continue;
        if (std::holds_alternative<SetParameter>(edit)) recipe.add("set", text);
        if (std::holds_alternative<SetRules>(edit)) recipe.add("rules", text.substr(text.find('.') + 1));
        if (std::holds_alternative<SetOrder>(edit)) recipe.add("order", value);
    }
    if (settings.precision != Precision::Single) recipe.add("precision", nameOf(settings.precision));
}

void addMethod(Recipe& recipe, const Settings& settings) {
    recipe.add("backend", nameOf(settings.backend));
    recipe.add("device", nameOf(settings.device));
    recipe.add("threads", std::to_string(settings.threads));
}

std::vector<NewAgents> agentsAsTheyAre(const Snapshot& snapshot, const std::vector<std::size_t>& types) {
    std::vector<NewAgents> all;
    for (const std::size_t type : types) {
        const Population agents = agentsToExport(snapshot, type, types);
        AgentTable& table = all.emplace_back(NewAgents{type, {agents.count, {}}, true}).table;
        for (const Heading& heading : headingsOf(snapshot.model->agents[type])) {
            const Column& column = agents.columns[heading.column];
            if (heading.type.is(Type::Kind::Agent)) {
                const std::span references(column.data<std::uint64_t>(), agents.count);
                table.references.emplace_back(heading.column, std::vector(references.begin(), references.end()));
                continue;
            }
            std::vector<double>& values = table.columns.emplace_back(heading.column, std::vector<double>()).second;
            for (std::size_t row = 0; row < agents.count; ++row) values.push_back(column.get(row));
        }
    }
    return all;
}

}  // namespace warren
