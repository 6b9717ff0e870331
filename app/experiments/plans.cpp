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

constexpr int largestPopulation = 10'000, mostGenerations = 1'000'000, mostTrialRepeats = 1000, mostSamples = 1 << 20;

std::int32_t countOf(const ExperimentSpec& spec, const std::string& key, int greatest, int least) {
    return smallNumber(spec.value(key), "--" + key, greatest, least);
}

double shareOf(const ExperimentSpec& spec, const std::string& key) {
    const std::optional<double> share = parseReal(spec.value(key));
    if (!share || *share < 0 || *share > 1)
        throw InputError(fmt::format("--{} must be a number in 0..1, not '{}'", key, spec.value(key)));
    return *share;
}

template <class Choice, std::size_t count>
Choice choiceOf(const ExperimentSpec& spec, const std::string& key, const std::array<const char*, count>& names) {
    return static_cast<Choice>(requireName(key, spec.value(key), {names.begin(), names.end()}));
}

void requireOnce(const ExperimentSpec& spec, const std::vector<std::string>& varied) {
    std::set<std::string> seen;
    for (const std::string& name : varied)
        if (!seen.insert(name).second) throw InputError(fmt::format("{} is varied twice", name));
    for (const std::string& entry : spec.values("set"))
        if (const std::string name = nameAndValues(entry).first; seen.contains(name))
            throw InputError(fmt::format("{} is both set and varied", name));
}

void requireFromWithin(const Protocol& protocol) {
    if (protocol.from > protocol.steps)
        throw InputError(fmt::format("--from {} comes after the last step, {}", protocol.from, protocol.steps));
}

SensitivityDesign designOf(const ExperimentSpec& spec, const Sweep& sweep) {
    if (sweep.factors.empty())
        throw InputError("a sensitivity analysis needs something to vary, as in --vary NAME=LOW:HIGH");
    if (sweep.factors.size() > SensitivityDesign::mostFactors)
        throw InputError(fmt::format("at most {} things can be varied", SensitivityDesign::mostFactors));
    for (const Factor& factor : sweep.factors)
        if (factor.valueAtShare(0) == factor.valueAtShare(1))
            throw InputError(fmt::format("{0} has only one value; give it a range, as in {0}=LOW:HIGH", factor.name()));
    return {choiceOf<SensitivityDesign::Method>(spec, "method", SensitivityDesign::methodNames), sweep.factors.size(),
            static_cast<std::uint64_t>(countOf(spec, "samples", mostSamples, 2)), sweep.protocol.settings.seed};
}

void planObjective(Calibration& plan, const ExperimentSpec& spec) {
    const auto isGiven = [&](const char* key) { return spec.has(key); };
    if (std::ranges::count_if(objectiveKeys, isGiven) != 1)
        throw InputError(
            "a calibration needs one objective: --maximise EXPRESSION, --minimise EXPRESSION or --target FILE.csv");
    const std::string key = *std::ranges::find_if(objectiveKeys, isGiven);
    Protocol& protocol = plan.protocol;
    plan.maximises = key == "maximise";
    plan.summary = choiceOf<Summary::Kind>(spec, "summary", Summary::names);
    protocol.summarises = key != "target" && plan.summary != Summary::Final;
    if (key != "target") {
        protocol.questions = {{"--" + key, spec.value(key)}};
        return;
    }
    TargetSeries& target = plan.target.emplace(readTargetSeries(spec, protocol));
    target.distance = choiceOf<TargetSeries::Distance>(spec, "distance", TargetSeries::distanceNames);
    target.tolerance = shareOf(spec, "tolerance");
    protocol.keepsSeries = true;
    if (!spec.has("steps")) protocol.steps = static_cast<std::int32_t>(std::ceil(target.steps.back()));
    const auto early = std::ranges::lower_bound(target.steps, protocol.from) - target.steps.begin();
    target.steps.erase(target.steps.begin(), target.steps.begin() + early);
    target.values.erase(target.values.begin(), target.values.begin() + early);
    if (target.steps.empty() || (target.steps[0] > protocol.steps && !plan.variesSteps()))
        throw InputError(
            fmt::format("{} has no row for the steps from {} to {}", spec.value(key), protocol.from, protocol.steps));
}

Breeding breedingOf(const ExperimentSpec& spec, const Model& model, const std::vector<Gene>& genes) {
    Breeding breeding{choiceOf<Breeding::Selection>(spec, "selection", Breeding::selectionNames),
                      static_cast<std::size_t>(countOf(spec, "k-best", largestPopulation, 0)),
                      choiceOf<Breeding::Crossover>(spec, "crossover", Breeding::crossoverNames),
                      shareOf(spec, "crossed"),
                      shareOf(spec, "mutation"),
                      shareOf(spec, "rule-mutation"),
                      shareOf(spec, "mutation-size")};
    for (const Gene& gene : genes)
        breeding.unordered.push_back(gene.parameter && !model.parameters[*gene.parameter].choices.empty());
    RuleTables named{{}, spec.value("rule-count"), "", ""};
    for (const std::string& table : split(spec.value("rule-tables"), ','))
        if (!trim(table).empty()) named.tables.emplace_back(trim(table));
    if (spec.has("rule-depends")) {
        const std::string depends = spec.value("rule-depends");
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

Protocol protocolOf(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model) {
    Edits edits = startingEdits(*model, spec.value("preset"), spec.values("set"), spec.values("rules"));
    for (const char* key : {"order", "structure", "backend", "device", "threads"})
        if (spec.has(key)) edits.push_back(parseMethodEdit(key, spec.value(key)));
    Protocol protocol{model, edited(Settings(*model), edits)};
    Settings& settings = protocol.settings;
    settings.seed = wholeNumber(spec.value("seed"), "--seed", UINT64_MAX);
    if (spec.has("precision")) settings.precision = precisionNamed(spec.value("precision"));
    settings.agentLimit = wholeNumber(spec.value("max-agents"), "--max-agents", INT32_MAX);
    validate(*model, settings);
    const std::vector<AgentFile> files = agentFiles(*model, spec.values("load"), spec.value("columns"));
    if (spec.has("columns") && files.empty()) throw InputError("--columns is for the files of --load");
    protocol.agents = importAgents(files, *model, settings, Arrival::Replace, protocol.notes);
    protocol.steps = countOf(spec, "steps", INT32_MAX, 0);
    protocol.from = countOf(spec, "from", INT32_MAX, 0);
    protocol.stop = trim(spec.value("stop"));
    return protocol;
}

Sweep sweepOf(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model) {
    Sweep sweep{protocolOf(spec, model)};
    for (const Plot& plot : model->plots) sweep.protocol.questions.push_back({model->file, plot.name});
    std::vector<std::string> varied;
    for (const std::string& entry : spec.values("vary")) {
        const auto [name, values] = nameAndValues(entry);
        sweep.factors.emplace_back(model, varied.emplace_back(name), values);
    }
    requireOnce(spec, varied);
    requireFromWithin(sweep.protocol);
    sweep.seeds = wholeNumber(spec.value("seeds"), "--seeds", INT64_MAX, 1);
    if (spec.has("latin")) sweep.latin = countOf(spec, "latin", INT32_MAX, 1);
    if (spec.kind == ExperimentKind::Sensitivity) sweep.design = designOf(spec, sweep);
    sweep.runs();
    sweep.protocol.askedModel();
    return sweep;
}

Calibration calibrationOf(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model) {
    Calibration plan{protocolOf(spec, model)};
    for (const std::string& entry : spec.values("vary")) {
        const auto [name, range] = nameAndValues(entry);
        std::ranges::move(genesOf(*model, name, range), std::back_inserter(plan.genes));
    }
    if (plan.genes.empty()) throw InputError("a calibration needs something to vary, as in --vary NAME=LOW:HIGH");
    requireOnce(spec, namesOf(plan.genes));
    planObjective(plan, spec);
    if (!plan.variesSteps()) requireFromWithin(plan.protocol);
    plan.method = choiceOf<Calibration::Method>(spec, "method", Calibration::methodNames);
    plan.size = {
        plan.genes.size(), static_cast<std::size_t>(countOf(spec, "population", largestPopulation, leastPopulation)),
        static_cast<std::size_t>(countOf(spec, "generations", mostGenerations, 1)), plan.protocol.settings.seed};
    plan.repeats = static_cast<std::uint64_t>(countOf(spec, "repeats", mostTrialRepeats, 1));
    if (plan.method == Calibration::Method::Genetic) plan.breeding = breedingOf(spec, *model, plan.genes);
    plan.protocol.askedModel();
    return plan;
}

void addStart(ExperimentSpec& spec, const Model& model, const Settings& settings) {
    std::set<std::string> varied;
    for (const std::string& entry : spec.values("vary")) varied.insert(nameAndValues(entry).first);
    for (const Edit& edit : difference(Settings(model), settings)) {
        const std::string text = describe(model, edit);
        const auto [name, value] = nameAndValues(text);
        if (varied.contains(name) || varied.contains(split(name, '[')[0])) continue;
        if (std::holds_alternative<SetParameter>(edit)) spec.add("set", text);
        if (std::holds_alternative<SetRules>(edit)) spec.add("rules", text.substr(text.find('.') + 1));
        if (std::holds_alternative<SetOrder>(edit)) spec.add("order", value);
    }
    if (settings.precision != model.precision) spec.add("precision", nameOf(settings.precision));
}

void addMethod(ExperimentSpec& spec, const Settings& settings) {
    spec.add("backend", nameOf(settings.backend));
    spec.add("device", nameOf(settings.device));
    spec.add("threads", std::to_string(settings.threads));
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
