#include "backends/backend.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/resources.h"
#include "core/text.h"
#include "language/storage.h"
#include "language/traversal.h"

namespace warren {
namespace {

std::size_t cellsOf(const Sides& sides) {
    return std::reduce(sides.begin(), sides.end(), std::size_t{1}, std::multiplies());
}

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

Backend::Backend(std::shared_ptr<const Model> model, Dialect dialect, Precision precision)
    : model_(std::move(model)),
      precision_(precision),
      kernels_(generateKernels(*model_, dialect, precision)),
      uniforms_(*model_, kernels_, precision),
      counts_(model_->populations()),
      memory_(memoryLimit()),
      globals_(*model_),
      rowBytes_(counts_.size()) {
    for (std::size_t population = 0; population < rowBytes_.size(); ++population)
        for (const Storage storage : storageOf(*model_, population, precision))
            rowBytes_[population] += widthOf(storage);
}

void Backend::configure(const Inputs& inputs, const Method& method) {
    inputs_ = inputs;
    method_ = method;
    demands_.clear();
    for (std::size_t phase = 0; phase < model_->phases.size(); ++phase)
        demands_.push_back(demandsOf(*model_, inputs, method, phase));
    sides_.clear();
    for (const Grid& grid : model_->grids) sides_.push_back(evaluateSides(*model_, grid, inputs.parameters));
    uniforms_.setInputs(inputs, sides_);
    methodChanged();
}

void Backend::makeRoom(Counts rooms, const Counts& counts, std::int32_t number) {
    makeRoom(std::move(rooms), counts, number, number, 0);
}

void Backend::makeRoom(Counts rooms, const Counts& counts, std::int32_t number, std::int32_t clock,
                       std::uint64_t salt) {
    requireMemoryFor(starting_ ? rooms : counts);
    rooms_ = std::move(rooms);
    bases_.assign(1, 0);
    for (const std::size_t room : rooms_) bases_.push_back(bases_.back() + room);
    uniforms_.setStep(number, clock, counts, bases_, globals_.values());
    uniforms_.setDraws(inputs_.seed ^ salt);
    uniforms_.placeLinks(counts, rooms_, starting_);
    // A target is twice a slot, in an int.
    if (bases_.back() >= INT32_MAX / 2 || uniforms_.links >= INT32_MAX)
        throw RunError("there are too many agents, cells and possible births for one step");
    prepare();
}

// The system would promise the memory, and kill the process when it came to be used.
void Backend::requireMemoryFor(const Counts& rows) const {
    const std::size_t needed = 2 * std::inner_product(rows.begin(), rows.end(), rowBytes_.begin(), std::size_t{0});
    if (needed > memory_)
        throw RunError(fmt::format("{}: these agents and cells need at least {} MB of memory, and there are {} MB",
                                   model_->file, needed >> 20U, memory_ >> 20U));
}

void Backend::requireWithinLimit(const Counts& counts, std::string_view when) const {
    const std::span agents = std::span(counts).first(types());
    if (std::reduce(agents.begin(), agents.end()) <= inputs_.agentLimit) return;
    const auto type = static_cast<std::size_t>(std::ranges::max_element(agents) - agents.begin());
    std::string place = model_->file;
    for (const AgentType& agent : model_->agents)
        forEachStatement(agent, [&](const Statement& statement) {
            if (statement.kind == Statement::Kind::Spawn && statement.index == type && countInAll(type) > 0)
                place = fmt::format("{}:{}", model_->file, statement.where.line);
        });
    throw RunError(fmt::format("{}: {} there would be {} of {}, past the limit of {} agents in all", place, when,
                               counts[type], model_->agents[type].name, inputs_.agentLimit));
}

void Backend::requireNoFault(std::uint32_t site, std::string_view when) const {
    if (site == noFault) return;
    FaultSite found = kernels_.faults[site];
    if (found.formula != nullptr) {
        const Expression& culprit = *evaluate(*found.formula, {inputs_.parameters}).fault;
        found.where = culprit.where;
        found.problem = faultOf(culprit.op);
    }
    throw RunError(render({found.where, fmt::format("{} in {}, {}", found.problem, found.subject, when), ""},
                          model_->file, model_->text));
}

void Backend::start(std::int32_t clock) {
    Counts totals(types());
    for (const Sides& sides : sides_) totals.push_back(cellsOf(sides));
    const Globals before = globals_;
    starting_ = true;
    try {
        globals_.start(inputs_);
        startAgents(totals, clock);
    } catch (...) {
        starting_ = false;
        globals_ = before;
        throw;
    }
    starting_ = false;
    counts_ = totals;
    adoptNext();
}

void Backend::startAgents(Counts& totals, std::int32_t clock) {
    Counts made = totals;
    Counts sizes;
    std::size_t agents = 0;
    for (const Creation& creation : model_->creations) {
        const double count = creation.site ? 0 : evaluateNumber(*model_, creation.count, inputs_.parameters);
        if (count < 0 || count + static_cast<double>(agents) > static_cast<double>(inputs_.agentLimit))
            throw ModelError(
                {{creation.count.where,
                  fmt::format("cannot create {} of {}: a run holds from 0 up to a limit of {} agents in all",
                              formatReal(count), model_->agents[creation.type].name, inputs_.agentLimit),
                  ""}},
                model_->file, model_->text);
        totals[creation.type] += shareOf(sizes.emplace_back(static_cast<std::size_t>(count))).count;
        agents += sizes.back();
    }
    makeRoom(totals, made, 0, clock, 0);
    for (std::size_t grid = 0; grid < sides_.size(); ++grid) launch({Job::Fill, grid}, 0, totals[types() + grid], {});
    requireNoFault(fault(), "at the start");
    Counts madeInAll(types());
    for (std::size_t number = 0; number < sizes.size(); ++number) {
        const std::size_t type = model_->creations[number].type, row = made[type];
        const Share share = shareOf(sizes[number]);
        uniforms_.setCreation(row, share.first, madeInAll[type] + share.first);
        makeRoom(totals, made, 0, clock, 0);
        launch({Job::Create, number}, row, row + share.count, {});
        requireNoFault(fault(), "at the start");
        made[type] += share.count;
        madeInAll[type] += sizes[number];
    }
}

Population Backend::blank(std::size_t type, std::size_t count, std::uint64_t salt, std::int32_t clock) {
    Counts rooms = counts_;
    rooms[type] = std::max(rooms[type], count);
    uniforms_.setCreation(0, 0, 0);
    makeRoom(rooms, counts_, 0, clock, salt);
    launch({Job::Blank, type}, 0, count, {});
    requireNoFault(fault(), "at the start");
    return readNext(type, count);
}

std::optional<StepReport> Backend::step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched) {
    // One phase that is not in place changes nothing until it commits.
    const bool piecemeal = model_->phases.size() > 1 || isInPlace(inputs_.order);
    const Globals globals = globals_;
    const Counts counts = counts_;
    const auto undo = [&] {
        globals_ = globals;
        counts_ = counts;
        if (piecemeal) restore();
    };
    if (piecemeal) backUp();
    StepReport report;
    report.watched = watched;
    try {
        if (runPhases(number, stop, report)) return report;
    } catch (const DeviceError&) {
        throw;
    } catch (...) {
        undo();
        throw;
    }
    undo();
    return std::nullopt;
}

void Backend::rehearse(std::int32_t number) {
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

bool Backend::runPhases(std::int32_t number, const Stop& stop, StepReport& report) {
    report.acted.resize(types());
    for (const AgentType& agent : model_->agents) report.fired.emplace_back(agent.rules.size());
    uniforms_.setCreation(0, 0, 0);
    Globals::Births births;
    if (globals_.hasEventAt(inputs_, number)) {
        globals_.refreshSees(inputs_, number, measurer(number));
        births = globals_.runEvents(inputs_, number, measurer(number));
    }
    const Globals::Births none;
    for (std::size_t phase = 0; phase < model_->phases.size(); ++phase)
        if (!runPhase(phase, number, phase + 1 == model_->phases.size() ? births : none, stop, report)) return false;
    finishReport(report);
    return true;
}

// There are no loops, so each spawn statement bears at most one child for each turn that an agent has.
Backend::Counts Backend::roomsFor(std::size_t phase, const Globals::Births& births) const {
    const std::size_t everyone = std::reduce(counts_.data(), counts_.data() + types());
    Counts rooms = counts_;
    for (std::size_t type = 0; type < types(); ++type)
        forEachStatement(model_->agents[type], phase, [&](const Statement& statement) {
            if (statement.kind == Statement::Kind::Spawn)
                rooms[statement.index] += inputs_.order == Order::MonteCarlo ? everyone : counts_[type];
        });
    for (std::size_t creation = 0; creation < births.size(); ++creation)
        rooms[model_->creations[creation].type] += shareOf(births[creation]).count;
    for (std::size_t type = 0; type < types(); ++type) rooms[type] += rooms[type] > counts_[type] ? spareBirths_ : 0;
    return rooms;
}

void Backend::link() {
    for (std::size_t type = 0; type < types(); ++type)
        if (model_->agents[type].referredTo) launch({Job::Enrol, type}, 0, counts_[type], {});
    for (std::size_t chain = 0; chain < model_->chains.size(); ++chain)
        launch({Job::Join, chain}, 0, counts_[model_->chains[chain].type], {});
}

// Returns whether there were contests.
bool Backend::act(std::size_t phase, std::int32_t number, const Stop& stop) {
    for (std::size_t type = 0; type < types(); ++type) launch({Job::Update, type, phase}, 0, counts_[type], stop);
    if (stop() || std::ranges::none_of(model_->agents, [&](const AgentType& agent) { return contests(agent, phase); }))
        return false;
    settleContests(phase, portable::keyOfStep(inputs_.seed, static_cast<std::uint32_t>(number)) + phase);
    for (std::size_t type = 0; type < types(); ++type)
        if (contests(model_->agents[type], phase)) launch({Job::Finish, type, phase}, 0, counts_[type], stop);
    return true;
}

void Backend::actInPlace(std::size_t /*phase*/, std::int32_t /*number*/, const Stop& /*stop*/, StepReport& /*report*/) {
    throw std::logic_error("an in-place order was given to a parallel back end");
}

// Returns the populations of the grids that have new cells.
Backend::Counts Backend::spreadGrids(std::size_t phase) {
    std::vector<bool> changes;
    for (const Grid& grid : model_->grids)
        changes.push_back(phase + 1 == model_->phases.size() && (grid.diffuse || grid.update));
    for (const AgentType& agent : model_->agents)
        forEachStatement(agent, phase, [&](const Statement& statement) {
            if (statement.kind == Statement::Kind::Deposit) changes[model_->deposits[statement.index].grid] = true;
        });
    Counts changed;
    for (std::size_t grid = 0; grid < changes.size(); ++grid)
        if (changes[grid]) launch({Job::Spread, grid}, 0, counts_[changed.emplace_back(types() + grid)], {});
    return changed;
}

void Backend::noteChoice(StepReport& report) {
    const auto [type, id] = *report.watched;
    if (type >= types() || model_->agents[type].rules.empty()) return;
    const std::optional<std::size_t> row = readColumns(type, std::array{std::size_t{0}}).rowOf(id);
    if (!row) return;
    const auto [chosen, target] = ruleAndTargetOf(bases_[type] + *row);
    if (const auto rule = static_cast<std::size_t>(chosen); chosen >= 0)
        report.choices.push_back({rule, model_->agents[type].rules[rule].target && target != wonContest});
}

bool Backend::runPhase(std::size_t phase, std::int32_t number, const Globals::Births& births, const Stop& stop,
                       StepReport& report) {
    StageClock clock(report);
    globals_.refreshSees(inputs_, number, measurer(number));
    uniforms_.integers[Places::lastPhase] = phase + 1 == model_->phases.size() ? 1 : 0;
    meetNeighbours(demands_[phase]);
    makeRoom(roomsFor(phase, births), counts_, number);
    index(demands_[phase]);
    link();
    clock.end(0);

    const bool inPlace = isInPlace(inputs_.order);
    if (inPlace) actInPlace(phase, number, stop, report);
    const bool contested = !inPlace && act(phase, number, stop);
    if (stop()) return false;
    if (report.watched) noteChoice(report);
    const Counts grids = spreadGrids(phase);
    for (std::size_t creation = 0; creation < births.size(); ++creation) {
        const Share share = shareOf(births[creation]);
        launch({Job::Create, creation}, share.first, share.first + share.count, {});
    }
    clock.end(1);

    const Review outcome = review(contested);
    const std::string when = fmt::format("in step {}", number + 1);
    requireNoFault(outcome.fault, when);
    requireWithinLimit(outcome.survivorsInAll.value_or(outcome.survivors), when);
    for (std::size_t type = 0; type < types(); ++type)
        report.acted[type] = std::max(report.acted[type], countInAll(type));
    commit();
    for (const std::size_t grid : grids) commitGrid(grid);
    for (std::size_t type = 0; type < types(); ++type) {
        if (!inPlace)
            std::ranges::transform(report.fired[type], outcome.fired[type], report.fired[type].begin(), std::plus());
        counts_[type] = outcome.survivors[type];
    }
    clock.end(2);
    return true;
}

void Backend::write(State state) {
    Counts counts;
    for (std::size_t population = 0; population < model_->populations(); ++population)
        counts.push_back(state[population].count);
    requireWithinLimit(counts, "with these agents");
    globals_.takeFrom(state);
    store(std::move(state));
    counts_ = std::move(counts);
}

std::vector<std::size_t> Backend::agentCounts() const {
    Counts counts(types());
    for (std::size_t type = 0; type < types(); ++type) counts[type] = countInAll(type);
    return counts;
}

Population Backend::readWhole(std::size_t population) {
    Counts columns(storageOf(*model_, population, precision_).size());
    std::iota(columns.begin(), columns.end(), 0);
    return readColumns(population, columns);
}

State Backend::read() {
    State state;
    for (std::size_t population = 0; population < counts_.size(); ++population) state.push_back(readWhole(population));
    globals_.addTo(state);
    return state;
}

std::uint64_t Backend::sumOfRows(std::size_t population) { return readWhole(population).sumOfRows(); }

std::uint64_t Backend::hash() {
    std::vector<std::uint64_t> sums(counts_.size());
    for (std::size_t population = 0; population < sums.size(); ++population) sums[population] = sumOfRows(population);
    State stored;
    globals_.addTo(stored);
    for (const Population& population : stored) sums.push_back(population.sumOfRows());
    return hashOfSums(sums);
}

}  // namespace warren
