#include "run/simulation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "backends/cpu/cpu_backend.h"
#include "backends/opencl/opencl_backend.h"
#include "backends/reference_backend.h"
#include "backends/self_test.h"
#include "core/portable.h"
#include "language/ir/storage.h"
#include "run/agent_edits.h"
#include "run/carry_over.h"
#include "run/checks.h"
#include "run/frame_clusters.h"
#include "run/refit.h"
#include "run/rule_orders.h"

namespace warren {
namespace {

using Clock = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

Method methodOf(const Settings& settings, const std::string& structure) {
    return {structure, settings.threads, settings.partition, settings.depth, settings.structure != structure};
}

}  // namespace

std::unique_ptr<Backend> makeBackend(std::shared_ptr<const Model> model, const Settings& settings) {
    if (backendInUse(settings) == BackendKind::Cpu)
        return makeCpuBackend(std::move(model), settings.precision, Compiling::Optimised);
    if (settings.backend == BackendKind::Reference) return makeReferenceBackend(std::move(model), settings.precision);
    return makeOpenClBackend(std::move(model), settings.precision, settings.device);
}

std::unique_ptr<Backend> makeBackendQuickly(std::shared_ptr<const Model> model, const Settings& settings) {
    if (backendInUse(settings) != BackendKind::Cpu) return makeBackend(std::move(model), settings);
    return makeCpuBackend(std::move(model), settings.precision, Compiling::QuickAtFirst);
}

std::string inexactnessOf(const Settings& settings) {
    if (settings.backend == BackendKind::Reference) return "";
    const bool onCpu = backendInUse(settings) == BackendKind::Cpu;
    const std::string failed =
        onCpu ? inexactnessOfCpu(settings.precision) : inexactnessOfDevice(settings.device, settings.precision);
    if (failed.empty()) return "";
    return fmt::format(
        "{} is not exact, so results will differ from those of other machines. It fails the tests of {}{}",
        onCpu ? "the code that the C++ compiler makes" : "this OpenCL device", failed,
        onCpu ? ". Name a plain compiler in WARREN_CXX, such as g++" : "");
}

bool needsOwnBackend(const Settings& from, const Settings& to) {
    return backendInUse(from) != backendInUse(to) || from.precision != to.precision ||
           (backendInUse(to) == BackendKind::OpenCl && from.device != to.device);
}

Simulation::Simulation(const std::shared_ptr<const Model>& model, const Settings& settings, BackendMaker maker)
    : maker_(maker ? std::move(maker) : makeBackend) {
    restart(model, settings);
}

Simulation::Simulation(const Snapshot& snapshot, const Settings& method, BackendMaker maker)
    : maker_(maker ? std::move(maker) : makeBackend) {
    restore(snapshot, method);
}

Simulation::~Simulation() = default;

std::unique_ptr<Backend> Simulation::warmBackend(const Snapshot& snapshot, const Settings& method, BackendMaker maker) {
    Simulation trial(snapshot, method, std::move(maker));
    for (const bool pretends : {true, false}) {
        trial.backend_->pretendLarge(pretends);
        try {
            if (trial.isOnDevice() && trial.step()) trial.plots();
        } catch (const DeviceError&) {
            throw;
        } catch (const RunError&) {  // NOLINT(bugprone-empty-catch): the real step will report the model's fault
        }
    }
    return std::move(trial.backend_);
}

Snapshot Simulation::snapshot() {
    Snapshot now{model_, settings_, steps_, state(), report_};
    now.report.firedByAgent.reset();
    return now;
}

State Simulation::state(const std::function<bool(std::size_t)>& isWanted) { return backend_->read(isWanted); }
std::uint64_t Simulation::hash() { return backend_->hash(); }
std::vector<std::size_t> Simulation::counts() const { return backend_->agentCounts(); }

Population Simulation::columns(std::size_t type, std::span<const std::size_t> numbers) {
    requireIndex("agent type or grid", type, model_->populations());
    const std::size_t count = storageOf(*model_, type, settings_.precision).size();
    for (const std::size_t number : numbers) requireIndex("column", number, count);
    return backend_->readColumns(type, numbers);
}

void Simulation::watch(std::optional<AgentKey> agent) {
    if (agent) requireIndex("agent type", agent->type, model_->agents.size());
    watched_ = agent;
}

void Simulation::overwrite(State state) {
    backend_->write(std::move(state));
    ++revision_;
}

// Takes on a model and settings, with another back end if they need one. `fill` gives it its state.
void Simulation::adopt(const std::shared_ptr<const Model>& model, const Settings& settings,
                       const std::function<void(Backend&)>& fill) {
    validate(*model, settings);
    const Inputs inputs = inputsOf(*model, settings);
    std::unique_ptr<Backend> fresh;
    std::string inexactness = inexactness_;
    if (model != model_ || needsOwnBackend(settings_, settings)) {
        fresh = maker_(model, settings);
        inexactness = inexactnessOf(settings);
    }
    Backend& backend = fresh ? *fresh : *backend_;
    const bool chosen = settings.structure != "auto" && settings.structure != "cycle";
    const std::string structure = chosen ? settings.structure : fresh ? "grid" : structure_;
    try {
        backend.configure(inputs, methodOf(settings, structure));
        fill(backend);
        if (fresh && backendInUse(settings) == BackendKind::OpenCl) backend.rehearse(steps_);
    } catch (...) {
        if (!fresh) use(structure_);
        throw;
    }
    if (fresh) backend_ = std::move(fresh);
    model_ = model;
    settings_ = settings;
    inputs_ = inputs;
    inexactness_ = inexactness;
    structure_ = structure;
    const std::vector<std::size_t> agents = counts();
    chooser_.configure(*model_, settings_, std::reduce(agents.begin(), agents.end()));
    if (structure_ != chooser_.structureFor(steps_)) use(chooser_.structureFor(steps_));
}

void Simulation::use(const std::string& structure) {
    backend_->configure(inputs_, methodOf(settings_, structure));
    structure_ = structure;
}

void Simulation::restart(const std::shared_ptr<const Model>& model, const Settings& settings) {
    adopt(model, settings, [](Backend& backend) { backend.start(0); });
    ++revision_;
    steps_ = 0;
    report_ = {};
    layout_ = {};
}

void Simulation::restore(const Snapshot& snapshot, const Settings& method) {
    adopt(snapshot.model, computedAs(method, *snapshot.model, snapshot.settings),
          [&](Backend& backend) { backend.write(clone(snapshot.state)); });
    ++revision_;
    steps_ = snapshot.steps;
    report_ = snapshot.report;
}

Edit Simulation::swapModel(const SetModel& edit) {
    Edit back = SetModel{model_, settings_.parameters, settings_.rules};
    const State old = state();
    adopt(edit.model, edited(settings_, Edits{edit}), [&](Backend& fresh) {
        fresh.start(steps_);
        fresh.write(carriedOver(old, *model_, settings_.parameters, edit, fresh, steps_));
    });
    ++revision_;
    report_ = {};
    return back;
}

Edits Simulation::apply(std::span<const Edit> edits) {
    for (const Edit& edit : edits) {
        requireValid(*model_, settings_.precision, edit);
        if (edits.size() > 1 && std::holds_alternative<SetModel>(edit))
            throw InputError("a model cannot be swapped together with other edits");
    }
    if (const auto* swap = edits.empty() ? nullptr : std::get_if<SetModel>(edits.data());
        swap != nullptr && swap->model != model_)
        return {swapModel(*swap)};
    const Settings settings = edited(settings_, edits);
    validate(*model_, settings);
    Edits back = difference(settings, settings_);
    std::vector<std::size_t> reordered;  // the evolving types whose rules have been moved
    for (std::size_t type = 0; type < model_->agents.size(); ++type)
        if (model_->agents[type].firstRank &&
            !std::ranges::equal(settings.rules[type], settings_.rules[type], {}, &RuleChoice::rule, &RuleChoice::rule))
            reordered.push_back(type);
    const bool altersAgents = !reordered.empty() || std::ranges::any_of(edits, changesAgentsOrCells);
    const bool moves = needsOwnBackend(settings_, settings) || altersAgents;
    adopt(model_, settings, [&](Backend& backend) {
        const World world = evaluateWorld(*model_, settings.parameters);
        const auto sides = [&](const Grid& grid, const Settings& under) {
            return evaluateSides(*model_, grid, under.parameters);
        };
        const bool sameGrids = std::ranges::all_of(
            model_->grids, [&](const Grid& grid) { return sides(grid, settings) == sides(grid, settings_); });
        if (!moves && world == inputs_.world && sameGrids) return;
        State moved = state();
        for (const std::size_t type : reordered) {
            back.emplace_back(ChangeAgents{type, true, {}, std::make_shared<const Population>(moved[type].clone())});
            imposeOrder(moved[type], model_->agents[type], settings.rules[type]);
        }
        for (const Edit& edit : edits) {
            if (const auto* change = std::get_if<ChangeAgents>(&edit))
                back.insert(back.begin(), changeAgents(moved, *change));
            if (const auto* change = std::get_if<SetField>(&edit))
                back.insert(back.begin(), setField(moved, *model_, *change));
        }
        Population* population = moved.data();
        for (const AgentType& type : model_->agents) {
            tidyRanks(*population, type);
            confine(*population++, world);
        }
        for (const Grid& grid : model_->grids) {
            const Sides from = sides(grid, settings_), to = sides(grid, settings);
            const auto setCellsIf = [&](bool isResized) {
                for (const Edit& edit : edits) {
                    const auto* const change = std::get_if<SetCells>(&edit);
                    if (change == nullptr || &model_->grids[change->grid] != &grid ||
                        (change->sides != from) != isResized)
                        continue;
                    if (isResized && change->sides != to)
                        throw InputError(fmt::format("'{}' has been resized since those cells were chosen", grid.name));
                    back.insert(back.begin(), setCells(*population, *change));
                }
            };
            setCellsIf(false);
            if (!sameGrids) *population = resampled(*population, from, to);
            setCellsIf(true);
            ++population;
        }
        backend.write(std::move(moved));
    });
    if (altersAgents) ++revision_;
    return back;
}

Edits Simulation::editsFor(const Change& change) {
    if (const auto* agents = std::get_if<NewAgents>(&change)) return {editFor(*agents)};
    if (const auto* model = std::get_if<std::shared_ptr<const Model>>(&change)) {
        requireValid(*model_, settings_.precision, SetModel{*model, {}, {}});
        return {swapTo(*model, *model_, settings_)};
    }
    for (const Edit& edit : std::get<Edits>(change)) {
        if (std::holds_alternative<SetModel>(edit)) throw InputError("a new model is a change of its own");
        requireValid(*model_, settings_.precision, edit);
    }
    Edits edits = difference(settings_, edited(settings_, std::get<Edits>(change)));
    std::ranges::copy_if(std::get<Edits>(change), std::back_inserter(edits), changesAgentsOrCells);
    return edits;
}

Edit Simulation::editFor(const NewAgents& agents) {
    requireValid(*model_, settings_.precision, agents);
    const AgentTable& table = agents.table;
    if (table.count > settings_.agentLimit)
        throw InputError(fmt::format("{} agents are more than the limit of {}", table.count, settings_.agentLimit));
    // Those who join others are named after them and the step, which no later arrival can be.
    std::uint64_t salt = 0;
    if (!agents.replaces) {
        State ids;
        ids.push_back(backend_->readColumns(agents.type, std::array{std::size_t{0}}));
        salt = portable::keyOfStep(hashOf(ids), static_cast<std::uint32_t>(steps_));
    }
    Population added = backend_->blank(agents.type, table.count, salt, steps_);
    for (std::size_t row = 0; row < table.count && !agents.replaces; ++row)
        added.columns[0].data<std::uint64_t>()[row] = portable::childId(salt, 0, row);
    for (const auto& [column, values] : table.columns)
        for (std::size_t row = 0; row < table.count; ++row) added.columns[column].set(row, values[row]);
    for (const auto& [column, references] : table.references)
        std::ranges::transform(references, added.columns[column].data<std::uint64_t>(), [&](std::uint64_t reference) {
            return reference >= AgentTable::rowMark ? added.ids()[reference - AgentTable::rowMark] + 1 : reference;
        });
    return ChangeAgents{agents.type, agents.replaces, {}, std::make_shared<const Population>(std::move(added))};
}

bool Simulation::step(const Abandon& abandon) {
    if (steps_ == INT32_MAX) throw RunError(fmt::format("a run cannot go past step {}", steps_));
    backend_->noteRules(notesRules_);
    if (!tryAnotherStructure(abandon)) {
        if (structure_ != chooser_.structureFor(steps_)) use(chooser_.structureFor(steps_));
        std::optional<StepReport> report = backend_->step(steps_, {&abandon}, watched_);
        if (!report) return false;
        report_ = std::move(*report);
        chooser_.noteStep(report_.total());
    }
    ++steps_;
    return true;
}

// Returns whether a trial has made the step. That is safe, because every structure gives the same result.
bool Simulation::tryAnotherStructure(const Abandon& abandon) {
    const std::optional<StructureChooser::Trial> trial = chooser_.dueTrial();
    if (!trial || !backend_->canAbandon()) return false;
    use(trial->structure);
    const Clock::time_point started = Clock::now();
    std::optional<StepReport> report = backend_->step(
        steps_, {&abandon, started + std::chrono::duration_cast<Clock::duration>(Milliseconds(trial->milliseconds))},
        watched_);
    if (!abandon)
        chooser_.noteTrial(report ? report->total() : Milliseconds(Clock::now() - started).count(), report.has_value());
    if (report) report_ = std::move(*report);
    return report.has_value();
}

std::vector<double> Simulation::plots() { return backend_->plots(steps_); }

bool Simulation::hasEnded() { return backend_->hasEnded(steps_); }
std::vector<std::vector<Bin>> Simulation::histograms() { return backend_->histograms(steps_); }

Frame Simulation::frame(const FrameOptions& frameOptions) {
    if (frameOptions.clusters && frameOptions.clusters->type)
        requireIndex("agent type", *frameOptions.clusters->type, model_->agents.size());
    Frame frame{model_, settings_, inputs_.world, steps_, structure_, inexactness_, report_};
    fillFrame(frame, *backend_, frameOptions);
    if (frameOptions.partitions && steps_ > 0) frame.partitions = backend_->partitions();
    if (frameOptions.clusters) addClusters(frame, *backend_, *frameOptions.clusters);
    if (frameOptions.forceLayout.value_or(opensLaidOut(frame)) && hasLinks(*model_)) layout_.apply(frame);
    return frame;
}

}  // namespace warren
