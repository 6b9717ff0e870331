#include "cli/run_plan.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "backends/mpi/split_backend.h"
#include "experiments/experiment_file.h"
#include "files/data_folder.h"
#include "files/flag_text.h"
#include "files/model_library.h"
#include "files/rasters/grid_files.h"
#include "run/carry_over.h"
#include "run/edit_text.h"

namespace warren::cli {
namespace {

Edits editsOf(const Model& model, const RunOptions& options) {
    Edits edits = startingEdits(model, options.preset, options.set, options.rules);
    const std::initializer_list<std::pair<const char*, std::string>> methods = {
        {"order", options.order},    {"structure", options.structure}, {"partition", options.partition},
        {"depth", options.depth},    {"backend", options.backend},     {"device", options.device},
        {"threads", options.threads}};
    for (const auto& [key, value] : methods)
        if (!value.empty()) edits.push_back(parseMethodEdit(key, value));
    return edits;
}

void requireFitForRanks(const Model& model, const Settings& settings) {
    requireSplittable(model, settings.order);
    if (settings.backend != BackendKind::Cpu) throw InputError("a run that is split among ranks uses the CPU back end");
}

void noteIfIdle(const Model& model, const Edits& edits, const std::string& flag) {
    for (const Edit& edit : edits)
        if (const auto* set = std::get_if<SetParameter>(&edit);
            set != nullptr && model.parameters[set->parameter].needsRestart)
            note(fmt::format("{} changes nothing, because only the start block reads {}", flag,
                             model.parameters[set->parameter].name));
}

void noteAbsentAgents(Simulation& simulation, const Edits& edits) {
    std::vector<AgentKey> named;
    for (const Edit& edit : edits) {
        if (const auto* set = std::get_if<SetField>(&edit)) named.push_back(set->agent);
        if (const auto* change = std::get_if<ChangeAgents>(&edit))
            for (const std::uint64_t id : change->removed) named.push_back({change->type, id});
    }
    if (named.empty()) return;
    const Snapshot now = simulation.snapshot();
    for (const AgentKey& agent : named)
        if (!now.state[agent.type].rowOf(agent.id))
            note(fmt::format("at step {} there is no {} {} to edit", now.steps, now.model->agents[agent.type].name,
                             agent.id));
}

}  // namespace

std::vector<std::string> filesLoadedBy(const RunOptions& options) {
    std::vector<std::string> files;
    for (const std::vector<std::string>* flags : {&options.load, &options.loadGrid, &options.at})
        for (const std::string& flag : *flags) files.emplace_back(cut(flag, '=', "KEY=VALUE").second);
    return files;
}

std::size_t agentsOf(const Simulation& simulation) {
    const std::vector<std::size_t> counts = simulation.counts();
    return std::reduce(counts.begin(), counts.end());
}

void showStep(ProgressLine& progress, const Simulation& simulation, std::int32_t last) {
    if (progress.isDue())
        progress.show(fmt::format("step {} of {}, {} agents", simulation.steps(), last, agentsOf(simulation)));
}

RunPlan::RunPlan(const RunOptions& options, Cluster* cluster) : cluster_(cluster) {
    open(options);
    last = first + smallNumber(options.steps, "--steps", INT32_MAX - first);
    planOpening(options);
    planChanges(options);
    reach(last);
}

BackendMaker RunPlan::maker() const {
    if (cluster_ == nullptr) return {};
    return [cluster = cluster_](std::shared_ptr<const Model> split, const Settings& under) {
        return makeSplitBackend(std::move(split), under.precision, Compiling::Optimised, *cluster);
    };
}

Scenario RunPlan::scenario() const {
    Scenario whole = saved ? Scenario::of(saved->capture.record, settings) : Scenario{model, settings};
    whole.last = last;
    bool branched = false;
    const auto add = [&](std::int32_t step, const std::vector<Change>& due) {
        for (const Change& change : due) {
            const Edits* const edits = std::get_if<Edits>(&change);
            if (edits != nullptr && std::ranges::none_of(*edits, changesResult) && saved) continue;
            // As in the run itself, the first new edit drops the saved ones that came later.
            if (!std::exchange(branched, true))
                whole.changes.erase(whole.changes.upper_bound(step), whole.changes.end());
            whole.changes[step].push_back(change);
        }
    };
    add(first, opening);
    for (const auto& [step, due] : changes) add(step, due);
    return whole;
}

std::unique_ptr<Timeline> RunPlan::begin(bool keepsSeries) {
    const Timeline::Options keeping{0, keepsSeries, maker()};
    auto timeline = saved ? std::make_unique<Timeline>(std::move(saved->capture), settings, keeping)
                          : std::make_unique<Timeline>(model, settings, keeping);
    ProgressLine progress;
    Simulation& simulation = timeline->simulation();
    if (!timeline->seek(first, interrupted(), [&](std::int32_t) { showStep(progress, simulation, first); }))
        throw RunError("interrupted while rewinding; nothing was written");
    for (const Change& change : opening) timeline->apply(simulation.editsFor(change));
    warn(simulation.inexactness());
    return timeline;
}

void RunPlan::editNow(Timeline& timeline, const std::function<void()>& stateChanged) const {
    Simulation& simulation = timeline.simulation();
    const auto due = changes.find(simulation.steps());
    if (due == changes.end()) return;
    for (const Change& change : due->second) {
        const Edits edits = simulation.editsFor(change);
        noteAbsentAgents(simulation, edits);
        const std::string inexactness = simulation.inexactness();
        timeline.apply(edits);
        if (simulation.inexactness() != inexactness) warn(simulation.inexactness());
        if (std::ranges::any_of(edits, changesState)) stateChanged();
    }
}

void RunPlan::open(const RunOptions& options) {
    const std::size_t limit =
        options.maxAgents.empty() ? defaultAgentLimit : wholeNumber(options.maxAgents, "--max-agents", INT32_MAX);
    if (isExperiment(options.model))
        throw InputError(options.model + " is an experiment, for 'sweep', 'calibrate' or 'sensitivity'");
    if (isSavedRun(options.model)) {
        const Capture& capture = saved.emplace(openRun(options.model, limit)).capture;
        first = options.from.empty() ? capture.now.snapshot->steps
                                     : smallNumber(options.from, "--from", capture.record.end);
        std::tie(model, settings) = capture.record.at(first);
        plots = capture.record.series.names;
    } else {
        if (!options.from.empty()) throw InputError("--from rewinds a saved run, and " + options.model + " is a model");
        Datasets firstValues;
        for (const std::string& flag : options.loadGrid) {
            const auto [name, path] = cut(flag, '=', "--load-grid NAME=FILE");
            firstValues[{DataKey::Kind::FirstValues, "", std::string(name)}] = readRasterFile(path);
        }
        model = openModel(options.model, firstValues);
        for (const auto& [key, raster] : firstValues) gridNamed(*model, key.subject);
        settings = Settings(*model);
    }
    warnAbout(*model);
    const Settings before = settings;
    if (options.seed) settings.seed = wholeNumber(*options.seed, "--seed", UINT64_MAX);
    if (options.precision) settings.precision = precisionNamed(*options.precision);
    if (saved && settings != before)
        throw InputError(
            fmt::format("a saved run keeps its seed ({}) and its precision ({}); to change them, start from the model",
                        before.seed, nameOf(before.precision)));
    settings.agentLimit = limit;
    if (cluster_ != nullptr) settings.threads = cluster_->cores();
}

void RunPlan::planOpening(const RunOptions& options) {
    lastModel = model;
    later_ = settings;
    const Edits edits = difference(settings, edited(settings, editsOf(*model, options)));
    expect(edits);
    if (saved) noteIfIdle(*model, edits, "that setting");
    if (saved) opening.emplace_back(edits);
    settings = later_;
    for (NewAgents& agents : imported(agentFiles(*model, options.load, options.columns), Arrival::Replace))
        expect(opening.emplace_back(std::move(agents)));
    for (const std::string& flag : saved ? options.loadGrid : std::vector<std::string>()) {
        const auto [name, path] = cut(flag, '=', "--load-grid NAME=FILE");
        expect(opening.emplace_back(gridFrom(name, path)));
    }
}

Edits RunPlan::gridFrom(std::string_view name, std::string_view path) const {
    std::vector<std::string> notes;
    const SetCells edit = importGrid(path, *lastModel, gridNamed(*lastModel, name), later_, notes);
    std::ranges::for_each(notes, note);
    return {edit};
}

std::vector<NewAgents> RunPlan::imported(const std::vector<AgentFile>& files, Arrival arrival) {
    std::vector<std::string> notes;
    std::vector<NewAgents> agents = importAgents(files, *lastModel, later_, arrival, notes);
    std::ranges::for_each(notes, note);
    readsAgents_ = readsAgents_ || !files.empty();
    return agents;
}

// Loads that follow each other at one step are read together, as their agents may refer to each other.
std::vector<Change> RunPlan::changesOf(TimedFlags::const_iterator& next, TimedFlags::const_iterator end,
                                       const std::string& columns) {
    const auto partsOf = [](const std::string& flag) {
        return cut(cut(flag, ':', "").second, '=', "KEY=VALUE, in --at " + flag);
    };
    std::vector<AgentFile> files;
    for (; next != end && partsOf(*next->second).first.starts_with("load."); ++next) {
        const auto [key, path] = partsOf(*next->second);
        AgentFile file = agentFile(*lastModel, key.substr(key.find('.') + 1), path, columns);
        if (std::ranges::count(files, file.type, &AgentFile::type) > 0) break;
        files.push_back(std::move(file));
    }
    const Arrival arrival = files.empty() ? Arrival::Join : Arrival::Replace;
    if (files.empty()) {
        const auto [key, value] = partsOf(*next++->second);
        if (!key.starts_with("add.")) return {changeOf(key, value)};
        files.push_back(agentFile(*lastModel, key.substr(key.find('.') + 1), value, columns));
    }
    std::vector<NewAgents> agents = imported(files, arrival);
    return {std::make_move_iterator(agents.begin()), std::make_move_iterator(agents.end())};
}

Change RunPlan::changeOf(std::string_view key, std::string_view value) const {
    const Model& now = *lastModel;
    const std::vector<std::string> words = split(key, '.');
    if (key == "model" && !findNamed(now.parameters, key)) {
        std::shared_ptr<const Model> next = openModel(std::string(value));
        warnAbout(*next);
        return next;
    }
    if (words.size() == 2 && words[0] == "grid") return gridFrom(words[1], value);
    if (words.size() == 2 && words[0] == "erase") {
        ChangeAgents edit{typeNamed(now, words[1])};
        for (const std::string& id : split(value, ','))
            edit.removed.push_back(wholeNumber(trim(id), "an id", UINT64_MAX));
        return Edits{edit};
    }
    if (words.size() == 4 && words[0] == "field") {
        const AgentKey agent{typeNamed(now, words[1]), wholeNumber(words[2], "an id", UINT64_MAX)};
        const std::size_t field = requireName("field", words[3], namesOf(now.agents[agent.type].fields));
        return Edits{parseFieldEdit(now, agent, field, value, settings.precision)};
    }
    return Edits{parseEdit(now, key, value)};
}

void RunPlan::planChanges(const RunOptions& options) {
    TimedFlags flags;
    for (const std::string& flag : options.at)
        flags.emplace(smallNumber(cut(flag, ':', "--at STEP:KEY=VALUE").first, "the step in --at"), &flag);
    bool overruled = false;
    const auto check = [&] {
        validate(*lastModel, later_);
        if (cluster_ != nullptr) requireFitForRanks(*lastModel, later_);
        overruled = overruled || (isInPlace(later_.order) && (later_.backend == BackendKind::OpenCl ||
                                                              (!options.threads.empty() && later_.threads > 1)));
    };
    check();
    for (auto next = flags.cbegin(); next != flags.end();) {
        const auto [step, flag] = *next;
        if (step < first)
            throw InputError(fmt::format(
                "--at {} is in the past: steps count from the run's start, and it goes on from step {}", *flag, first));
        reach(std::min(step, last));
        std::vector<Change> made = changesOf(next, flags.upper_bound(step), options.columns);
        if (step > last) {
            note(fmt::format("--at {} comes after the last step", *flag));
            continue;
        }
        for (Change& change : made) schedule(step, std::move(change), *flag);
        if (next == flags.end() || next->first != step) check();
    }
    if (overruled) note("an in-place order is sequential, so it runs on one CPU thread");
    if (!options.columns.empty() && !readsAgents_) throw InputError("--columns is for the files of --load");
}

// Edits that follow each other apply as one, so that they need be valid only together.
void RunPlan::schedule(std::int32_t step, Change change, const std::string& flag) {
    expect(change);
    std::vector<Change>& due = changes[step];
    Edits* const before = due.empty() ? nullptr : std::get_if<Edits>(&due.back());
    const Edits* const edits = std::get_if<Edits>(&change);
    if (edits != nullptr) noteIfIdle(*lastModel, *edits, "--at " + flag);
    if (before != nullptr && edits != nullptr)
        before->push_back(edits->front());
    else
        due.push_back(std::move(change));
}

// Until a change branches off, a saved run follows its own log.
void RunPlan::reach(std::int32_t step) {
    if (!saved || branched_) return;
    const auto [then, settingsThen] = saved->capture.record.at(step);
    lastModel = then;
    const Settings method = std::exchange(later_, computedAs(later_, *then, settingsThen));
    if (later_.structure != method.structure)
        throw InputError(fmt::format("the structure {} cannot serve this run at step {}: {}", method.structure, step,
                                     structureRefusal(*then, later_, method.structure)));
}

void RunPlan::expect(const Change& change) {
    const Edits* const edits = std::get_if<Edits>(&change);
    branched_ = branched_ || edits == nullptr || std::ranges::any_of(*edits, changesResult);
    if (edits != nullptr) later_ = edited(later_, *edits);
    if (const auto* next = std::get_if<std::shared_ptr<const Model>>(&change)) {
        later_ = edited(later_, Edits{swapTo(*next, *lastModel, later_)});
        lastModel = *next;
    }
    for (const Plot& plot : lastModel->plots)
        if (std::ranges::count(plots, plot.name) == 0) plots.push_back(plot.name);
}

}  // namespace warren::cli
