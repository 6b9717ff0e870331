#include "backends/kernel_backend.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/portable.h"
#include "language/interpreter/agent_limit.h"

namespace warren {
namespace {

// Adds the time since it was last asked to a stage of the report.
class StageClock {
public:
    explicit StageClock(StepTimes& times) : times_(times) {}

    void end(std::size_t stage) {
        const auto now = std::chrono::steady_clock::now();
        times_.milliseconds[stage] += std::chrono::duration<double, std::milli>(now - last_).count();
        last_ = now;
    }

private:
    StepTimes& times_;
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace

KernelBackend::KernelBackend(std::shared_ptr<const Model> model, Dialect dialect, Precision precision)
    : Backend(std::move(model), precision),
      kernels_(generateKernels(*model_, dialect, precision)),
      uniforms_(*model_, kernels_, precision),
      counts_(model_->populations()),
      resting_(types()),
      rowsAreIds_(types()),
      mayReferToDead_(types(), true) {}

void KernelBackend::configure(const Inputs& inputs, const Method& method) {
    inputs_ = inputs;
    method_ = method;
    requirements_.clear();
    for (std::size_t phase = 0; phase < model_->phases.size(); ++phase)
        requirements_.push_back(indexRequirementsOf(*model_, inputs, method, phase));
    sides_.clear();
    for (const Grid& grid : model_->grids) sides_.push_back(evaluateSides(*model_, grid, inputs.parameters));
    uniforms_.setInputs(inputs, sides_);
    methodChanged();
}

void KernelBackend::makeRoom(Counts rooms, const Counts& counts, std::int32_t number) {
    makeRoom(std::move(rooms), counts, number, number, 0);
}

void KernelBackend::makeRoom(Counts rooms, const Counts& counts, std::int32_t number, std::int32_t clock,
                             std::uint64_t salt) {
    requireMemoryFor(starting_ || turnsOfRoom_ > firstTurnsOfRoom ? rooms : counts);
    rooms_ = std::move(rooms);
    bases_.assign(1, 0);
    for (const std::size_t room : rooms_) bases_.push_back(bases_.back() + room);
    uniforms_.setStep(number, clock, counts, bases_, globals_.values());
    uniforms_.setDraws(inputs_.seed ^ salt);
    uniforms_.placeLinks(counts, rooms_, starting_, rowsAreIds_, std::exchange(pool_, 0), spareBirths_);
    // A target is up to four times a slot, in an int.
    if (bases_.back() >= INT32_MAX / 4 || uniforms_.links >= INT32_MAX)
        throw RunError("there are too many agents, cells and possible births for one step");
    prepare();
}

void KernelBackend::requireNoFault(std::uint32_t site) const {
    if (site == noFault) return;
    const FaultSite& found = kernels_.faults[site];
    Fault fault = found.formula != nullptr ? evaluate(*found.formula, {inputs_.parameters}).fault.value() : found.fault;
    fault.subject = found.fault.subject;
    throw Fault(fault);
}

void KernelBackend::start(std::int32_t clock) {
    Counts totals;
    forgetRows(false);
    const Globals before = globals_;
    starting_ = true;
    try {
        globals_.start(inputs_);
        const auto partly = [&](const StartPlan& plan, std::size_t creations, std::size_t type) {
            return readNext(type, startAgents(plan, creations, clock)[type]);
        };
        totals = reportingFaults(*model_, atStart, [&] {
            return startAgents(planStart(*model_, inputs_, partly), model_->creations.size(), clock);
        });
    } catch (...) {
        starting_ = false;
        globals_ = before;
        throw;
    }
    starting_ = false;
    counts_ = totals;
    adoptNext();
    forgetRows(true);
}

// Returns how many it has made of each population.
KernelBackend::Counts KernelBackend::startAgents(const StartPlan& plan, std::size_t creations, std::int32_t clock) {
    Counts totals(types());
    for (const Sides& sides : sides_) totals.push_back(cellsOf(sides));
    Counts made = totals;
    const Counts& sizes = plan.sizes;
    for (std::size_t number = 0; number < sizes.size(); ++number)
        totals[model_->creations[number].type] += shareOf(sizes[number]).count;
    makeRoom(totals, made, 0, clock, 0);
    for (std::size_t grid = 0; grid < sides_.size(); ++grid) fill(grid);
    requireNoFault(fault());
    Counts madeInAll(types());
    for (std::size_t number = 0; number < creations; ++number) {
        if (model_->creations[number].wiring) uniforms_.setLists({{BufferLayout::linkEnds, plan.ends[number]}});
        const std::size_t type = model_->creations[number].type, row = made[type];
        const Share share = shareOf(sizes[number]);
        uniforms_.setCreation(row, share.first, madeInAll[type] + share.first);
        makeRoom(totals, made, 0, clock, 0);
        launch({KernelKind::Create, number}, row, row + share.count, {});
        requireNoFault(fault());
        made[type] += share.count;
        madeInAll[type] += sizes[number];
    }
    return made;
}

Population KernelBackend::blank(std::size_t type, std::size_t count, std::uint64_t salt, std::int32_t clock) {
    Counts rooms = counts_;
    rooms[type] = std::max(rooms[type], count);
    uniforms_.setCreation(0, 0, 0);
    makeRoom(rooms, counts_, 0, clock, salt);
    launch({KernelKind::Blank, type}, 0, count, {});
    reportingFaults(*model_, atStart, [&] { requireNoFault(fault()); });
    return readNext(type, count);
}

bool KernelBackend::isPiecemeal() const {
    return model_->phases.size() > 1 || isInPlace(inputs_.order) || std::ranges::any_of(model_->grids, &Grid::isRoute);
}

std::optional<StepReport> KernelBackend::step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched) {
    const bool piecemeal = isPiecemeal();
    const Globals globals = globals_;
    const Counts counts = counts_;
    const auto undo = [&] {
        globals_ = globals;
        counts_ = counts;
        if (piecemeal) forgetRows(false);
        if (piecemeal) restore();
    };
    if (piecemeal) backUp();
    StepReport report = emptyReport(watched);
    try {
        if (runPhases(number, stop, report)) return report;
    } catch (const OutOfRoom&) {
        undo();
        const std::size_t before = std::exchange(turnsOfRoom_, 2 * turnsOfRoom_);
        try {
            return KernelBackend::step(number, stop, watched);
        } catch (...) {
            turnsOfRoom_ = before;
            throw;
        }
    } catch (const DeviceError&) {
        throw;
    } catch (...) {
        undo();
        throw;
    }
    undo();
    return std::nullopt;
}

void KernelBackend::rehearse(std::int32_t number) {
    State state = read();
    for (std::size_t type = 0; type < types(); ++type) counts_[type] = std::min<std::size_t>(counts_[type], 300);
    try {
        step(number, {}, {});
    } catch (const DeviceError&) {
        throw;
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): if the model is at fault, the real step will
                                           // say so
    }
    write(std::move(state));
}

bool KernelBackend::runPhases(std::int32_t number, const Stop& stop, StepReport& report) {
    uniforms_.setCreation(0, 0, 0);
    const Births births = globals_.runEvents(inputs_, number, measurer(number));
    const Births none;
    for (std::size_t phase = 0; phase < model_->phases.size(); ++phase)
        if (!runPhase(phase, number, phase + 1 == model_->phases.size() ? births : none, stop, report)) return false;
    followRoutes(number);
    finishReport(report);
    return true;
}

// Under monte-carlo, every turn could fall to one type.
KernelBackend::Counts KernelBackend::roomsFor(std::size_t phase, const Births& births) const {
    const std::size_t everyone = std::reduce(counts_.data(), counts_.data() + types());
    Counts rooms = counts_;
    for (std::size_t type = 0; type < types(); ++type)
        for (const auto& [child, most] : model_->agents[type].effects[phase].most.children)
            rooms[child] += most * (model_->agents[type].effects[phase].has(Effect::GrowsInLoop) ? turnsOfRoom_ : 1) *
                            (inputs_.order == Order::MonteCarlo ? everyone : counts_[type]);
    for (std::size_t creation = 0; creation < births.size(); ++creation)
        rooms[model_->creations[creation].type] += shareOf(births[creation]).count;
    for (std::size_t type = 0; type < types(); ++type) rooms[type] += rooms[type] > counts_[type] ? spareBirths_ : 0;
    return rooms;
}

std::size_t KernelBackend::poolFor(std::size_t phase) const {
    std::size_t pool = 0;
    for (std::size_t type = 0; type < types(); ++type) {
        const Effects& effects = model_->agents[type].effects[phase];
        const std::size_t changes = changeSize * effects.most.changes, deposits = depositSize * effects.most.deposits;
        pool += counts_[type] * (effects.has(Effect::GrowsInLoop) ? (changes + deposits) * turnsOfRoom_ : changes);
    }
    return pool;
}

void KernelBackend::requireRoom(std::size_t phase) {
    if (anyHas(*model_, phase, Effect::GrowsInLoop) && fault() == outOfRoom) throw OutOfRoom();
}

// Returns whether there were contests.
bool KernelBackend::act(std::size_t phase, std::int32_t number, const Stop& stop) {
    for (std::size_t type = 0; type < types(); ++type)
        if (!resting_[type]) launch({KernelKind::Update, type, phase}, 0, counts_[type], stop);
    if (stop() || !anyHas(*model_, phase, Effect::Contests)) return false;
    settleContests(phase, portable::keyOfStep(inputs_.seed, static_cast<std::uint32_t>(number)) + phase);
    for (std::size_t type = 0; type < types(); ++type)
        if (contests(model_->agents[type], phase)) launch({KernelKind::Finish, type, phase}, 0, counts_[type], stop);
    return true;
}

void KernelBackend::deliverChanges() {
    for (std::size_t type = 0; type < types(); ++type) {
        if (resting_[type]) continue;
        const std::size_t summed = model_->agents[type].summedFields.size();
        if (summed > 0) launch({KernelKind::Collect, type}, 0, counts_[type], {});
        if (model_->agents[type].changedFields.size() > summed)
            launch({KernelKind::Receive, type}, 0, counts_[type], {});
    }
}

void KernelBackend::actInPlace(std::size_t /*phase*/, std::int32_t /*number*/, const Stop& /*stop*/,
                               StepReport& /*report*/) {
    throw std::logic_error("an in-place order was given to a parallel back end");
}

// Returns the populations of the grids that have new cells.
KernelBackend::Counts KernelBackend::spreadGrids(std::size_t phase) {
    std::vector<bool> changes;
    for (const Grid& grid : model_->grids)
        changes.push_back(phase + 1 == model_->phases.size() && (grid.diffuse || grid.update));
    for (const AgentType& agent : model_->agents)
        for (const std::size_t grid : agent.effects[phase].grids) changes[grid] = true;
    Counts changed;
    for (std::size_t number = 0; number < kernels_.stencils.size(); ++number) {
        const Counts& group = kernels_.stencils[number];
        if (std::ranges::none_of(group, [&](std::size_t grid) { return changes[grid]; })) continue;
        launch({KernelKind::Stencil, number}, 0, counts_[types() + group[0]], {});
        for (const std::size_t grid : group)
            if (changes[grid]) changed.push_back(types() + grid);
    }
    for (std::size_t grid = 0; grid < changes.size() && kernels_.stencils.empty(); ++grid)
        if (changes[grid]) launch({KernelKind::Spread, grid}, 0, counts_[changed.emplace_back(types() + grid)], {});
    return changed;
}

void KernelBackend::noteChoice(StepReport& report) {
    const auto [type, id] = *report.watched;
    if (type >= types() || model_->agents[type].rules.empty() || resting_[type]) return;
    const std::optional<std::size_t> row = readColumns(type, std::array{std::size_t{0}}).rowOf(id);
    if (!row) return;
    const auto [chosen, target] = ruleAndTargetOf(bases_[type] + *row);
    if (const auto rule = static_cast<std::size_t>(chosen); chosen >= 0)
        report.choices.push_back({rule, model_->agents[type].rules[rule].target && target != wonContest});
}

void KernelBackend::noteFiredRules(std::vector<FiredRules>& byType) {
    for (std::size_t type = 0; type < types(); ++type) {
        if (model_->agents[type].rules.empty() || resting_[type] || counts_[type] == 0) continue;
        const Population agents = readColumns(type, std::array{std::size_t{0}});
        const std::vector<int> rules = rulesOf(bases_[type], counts_[type]);
        for (std::size_t row = 0; row < rules.size(); ++row) {
            if (rules[row] < 0) continue;
            byType[type].references.push_back(agents.ids()[row] + 1);
            byType[type].rules.push_back(rules[row]);
        }
    }
}

bool KernelBackend::runPhase(std::size_t phase, std::int32_t number, const Births& births, const Stop& stop,
                             StepReport& report) {
    StageClock clock(report);
    followRoutes(number);
    globals_.refreshSees(inputs_, number, measurer(number));
    uniforms_.integers[BufferLayout::lastPhase] = phase + 1 == model_->phases.size() ? 1 : 0;
    meetNeighbours(requirements_[phase]);
    pool_ = poolFor(phase);
    Counts rooms = roomsFor(phase, births);
    findResting(phase, rooms);
    makeRoom(std::move(rooms), counts_, number);
    index(phase);
    link();
    listAdjacencies(phase);
    updateTallies(phase);
    writeRosters(phase);
    clock.end(0);

    const bool inPlace = isInPlace(inputs_.order);
    if (inPlace) actInPlace(phase, number, stop, report);
    const bool contested = !inPlace && act(phase, number, stop);
    if (stop()) return false;
    requireRoom(phase);
    if (!inPlace && anyHas(*model_, phase, Effect::ChangesOthers)) deliverChanges();
    if (report.watched) noteChoice(report);
    if (report.firedByAgent) noteFiredRules(*report.firedByAgent);
    const Counts grids = spreadGrids(phase);
    for (std::size_t creation = 0; creation < births.size(); ++creation) {
        const Share share = shareOf(births[creation]);
        launch({KernelKind::Create, creation}, share.first, share.first + share.count, {});
    }
    requireRoom(phase);
    clock.end(1);

    const Review outcome = review(contested);
    const std::string when = inStep(number);
    reportingFaults(*model_, when, [&] { requireNoFault(outcome.fault); });
    requireWithinLimit(outcome.survivorsInAll.value_or(outcome.survivors), when);
    for (std::size_t type = 0; type < types(); ++type)
        report.acted[type] = std::max(report.acted[type], countInAll(type));
    commit();
    noteRows(phase, outcome.survivors);
    for (const std::size_t grid : grids) commitGrid(grid);
    for (std::size_t type = 0; type < types(); ++type) {
        if (!inPlace)
            std::ranges::transform(report.fired[type], outcome.fired[type], report.fired[type].begin(), std::plus());
        counts_[type] = outcome.survivors[type];
    }
    clock.end(2);
    return true;
}

void KernelBackend::replaceState(State state) {
    Counts counts;
    for (const Population& population : state) counts.push_back(population.count);
    forgetRows(false);
    for (std::size_t type = 0; type < types() && letsTypesRest(); ++type) {
        const std::span ids(state[type].ids(), counts[type]);
        rowsAreIds_[type] = ids.empty() || (ids.back() + 1 == ids.size() && std::ranges::is_sorted(ids));
    }
    store(std::move(state));
    counts_ = std::move(counts);
}

}  // namespace warren
