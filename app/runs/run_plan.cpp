#include "runs/run_plan.h"

#include <algorithm>
#include <utility>

#include "backends/mpi/split_backend.h"
#include "experiments/experiment_file.h"
#include "files/data_folder.h"
#include "files/flag_text.h"
#include "files/model_library.h"
#include "files/rasters/grid_files.h"
#include "run/carry_over.h"
#include "run/edit_text.h"

namespace warren {
namespace {

Edits editsOf(const Model& model, const RunRequest& request) {
    Edits edits = startingEdits(model, request.preset, request.set, request.rules);
    const std::initializer_list<std::pair<const char*, std::string>> methods = {
        {"order", request.order},    {"structure", request.structure}, {"partition", request.partition},
        {"depth", request.depth},    {"backend", request.backend},     {"device", request.device},
        {"threads", request.threads}};
    for (const auto& [key, value] : methods)
        if (!value.empty()) edits.push_back(parseMethodEdit(key, value));
    return edits;
}

void requireFitForRanks(const Model& model, const Settings& settings) {
    requireSplittable(model, settings.order);
    if (settings.backend != BackendKind::Cpu) throw InputError("a run that is split among ranks uses the CPU back end");
}

}  // namespace

void noteIdleEdits(const Model& model, const Edits& edits, std::string_view source, const Tell& tell) {
    for (const Edit& edit : edits)
        if (const auto* set = std::get_if<SetParameter>(&edit);
            set != nullptr && model.parameters[set->parameter].needsRestart)
            tell(Remark::Note, fmt::format("{} changes nothing, because only the start block reads {}", source,
                                           model.parameters[set->parameter].name));
}

void tellWarningsOf(const Model& model, const Tell& tell) {
    if (!model.warnings.empty()) tell(Remark::Diagnostics, renderAll(model.warnings, model.file, model.text));
}

std::vector<std::string> filesLoadedBy(const RunRequest& request) {
    std::vector<std::string> files;
    for (const std::vector<std::string>* flags : {&request.load, &request.loadGrid, &request.at})
        for (const std::string& flag : *flags) files.emplace_back(cut(flag, '=', "KEY=VALUE").second);
    return files;
}

RunPlan::RunPlan(const RunRequest& request, Tell teller, Cluster* cluster)
    : tell(std::move(teller)), cluster_(cluster) {
    open(request);
    last = first + smallNumber(request.steps, "--steps", INT32_MAX - first);
    planOpening(request);
    planChanges(request);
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

void RunPlan::tellAll(const std::vector<std::string>& notes) const {
    for (const std::string& note : notes) tell(Remark::Note, note);
}

void RunPlan::open(const RunRequest& request) {
    const std::size_t limit =
        request.maxAgents.empty() ? defaultAgentLimit : wholeNumber(request.maxAgents, "--max-agents", INT32_MAX);
    if (!request.checked && isExperiment(request.model))
        throw InputError(request.model + " is an experiment, for 'sweep', 'calibrate' or 'sensitivity'");
    if (!request.checked && isSavedRun(request.model)) {
        const Capture& capture = saved.emplace(openRun(request.model, limit)).capture;
        first = request.from.empty() ? capture.now.snapshot->steps
                                     : smallNumber(request.from, "--from", capture.record.end);
        std::tie(model, settings) = capture.record.at(first);
        plots = capture.record.series.names;
    } else {
        if (!request.from.empty()) throw InputError("--from rewinds a saved run, and " + request.model + " is a model");
        FirstValues firstValues;
        for (const std::string& flag : request.loadGrid) {
            const auto [name, path] = cut(flag, '=', "--load-grid NAME=FILE");
            firstValues[std::string(name)] = readRasterFile(path);
        }
        model = request.checked ? request.checked : openModel(request.model, firstValues);
        settings = Settings(*model);
    }
    if (!request.checked) tellWarningsOf(*model, tell);
    const Settings before = settings;
    if (request.seed) settings.seed = wholeNumber(*request.seed, "--seed", UINT64_MAX);
    if (request.precision) settings.precision = precisionNamed(*request.precision);
    if (saved && settings != before)
        throw InputError(
            fmt::format("a saved run keeps its seed ({}) and its precision ({}); to change them, start from the model",
                        before.seed, nameOf(before.precision)));
    settings.agentLimit = limit;
    if (cluster_ != nullptr) settings.threads = cluster_->cores();
}

void RunPlan::planOpening(const RunRequest& request) {
    lastModel = model;
    later_ = settings;
    const Edits edits = difference(settings, edited(settings, editsOf(*model, request)));
    expect(edits);
    if (saved) noteIdleEdits(*model, edits, "that setting", tell);
    if (saved) opening.emplace_back(edits);
    settings = later_;
    for (NewAgents& agents : imported(agentFiles(*model, request.load, request.columns), Arrival::Replace))
        expect(opening.emplace_back(std::move(agents)));
    for (const std::string& flag : saved ? request.loadGrid : std::vector<std::string>()) {
        const auto [name, path] = cut(flag, '=', "--load-grid NAME=FILE");
        expect(opening.emplace_back(gridFrom(name, path)));
    }
}

Edits RunPlan::gridFrom(std::string_view name, std::string_view path) const {
    std::vector<std::string> notes;
    const SetCells edit = importGrid(path, *lastModel, gridNamed(*lastModel, name), later_, notes);
    tellAll(notes);
    return {edit};
}

std::vector<NewAgents> RunPlan::imported(const std::vector<AgentFile>& files, Arrival arrival) {
    std::vector<std::string> notes;
    std::vector<NewAgents> agents = importAgents(files, *lastModel, later_, arrival, notes);
    tellAll(notes);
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
        tellWarningsOf(*next, tell);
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

void RunPlan::planChanges(const RunRequest& request) {
    TimedFlags flags;
    for (const std::string& flag : request.at)
        flags.emplace(smallNumber(cut(flag, ':', "--at STEP:KEY=VALUE").first, "the step in --at"), &flag);
    bool overruled = false;
    const auto check = [&] {
        validate(*lastModel, later_);
        if (cluster_ != nullptr) requireFitForRanks(*lastModel, later_);
        overruled = overruled || (isInPlace(later_.order) && (later_.backend == BackendKind::OpenCl ||
                                                              (!request.threads.empty() && later_.threads > 1)));
    };
    check();
    for (auto next = flags.cbegin(); next != flags.end();) {
        const auto [step, flag] = *next;
        if (step < first)
            throw InputError(fmt::format(
                "--at {} is in the past: steps count from the run's start, and it goes on from step {}", *flag, first));
        reach(std::min(step, last));
        std::vector<Change> made = changesOf(next, flags.upper_bound(step), request.columns);
        if (step > last) {
            tell(Remark::Note, fmt::format("--at {} comes after the last step", *flag));
            continue;
        }
        for (Change& change : made) schedule(step, std::move(change), *flag);
        if (next == flags.end() || next->first != step) check();
    }
    if (overruled) tell(Remark::Note, "an in-place order is sequential, so it runs on one CPU thread");
    if (!request.columns.empty() && !readsAgents_) throw InputError("--columns is for the files of --load");
}

// Edits that follow each other apply as one, so that they need be valid only together.
void RunPlan::schedule(std::int32_t step, Change change, const std::string& flag) {
    expect(change);
    std::vector<Change>& due = changes[step];
    Edits* const before = due.empty() ? nullptr : std::get_if<Edits>(&due.back());
    const Edits* const edits = std::get_if<Edits>(&change);
    if (edits != nullptr) noteIdleEdits(*lastModel, *edits, "--at " + flag, tell);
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

}  // namespace warren
