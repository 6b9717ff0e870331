#include "backends/cpu/cpu_backend.h"

#include <algorithm>
#include <numeric>

#include "backends/cpu/cpu_stages.h"
#include "language/ir/storage.h"
#include "space/catalogue.h"

namespace warren {
namespace {

// Below this, copying rows is quicker than waking a thread.
constexpr std::size_t copyGrain = 8192;

// One at a time, threads would fight over the counter, and over the cache lines of the newborn.
constexpr int birthsTaken = 64;

std::size_t countOf(const int* values, std::size_t size, int wanted) {
    std::uint32_t count = 0;
    for (std::size_t i = 0; i < size; ++i) count += values[i] == wanted ? 1U : 0U;
    return count;
}

void addAddresses(State& state, std::vector<void*>& columns) {
    for (Population& population : state)
        for (Column& column : population.columns) columns.push_back(column.data());
}

}  // namespace

template <class Real>
CpuBackend<Real>::CpuBackend(std::shared_ptr<const Model> model, Precision precision, Compiling compiling)
    : KernelBackend(std::move(model), Dialect::Cpp, precision),
      compiling_(compiling),
      library_(std::make_unique<StagedLibrary>(kernels_.source, compiling)),
      searched_(types() + model_->subsets.size()),
      matrices_(searched_.size()),
      orders_(searched_.size()),
      births_(types()),
      allStay_(types()) {
    for (const Search& subset : model_->subsets) {
        std::vector<Storage> layout = storageOf(*model_, subset.seen, precision);
        layout.resize(1 + model_->dimensions());
        layout.insert(layout.end(), 2, Storage::Int32);
        subsets_.emplace_back(layout, 0);
    }
    for (std::size_t population = 0; population < counts_.size(); ++population) {
        std::vector<Storage> layout = storageOf(*model_, population, precision);
        if (population >= types() && kernels_.isNarrow(population - types())) layout[1] = Storage::Int8;
        for (State* state : {&state_, &next_, &backup_}) state->emplace_back(layout, 0);
    }
}

template <class Real>
Population CpuBackend<Real>::readColumns(std::size_t population, std::span<const std::size_t> columns) {
    Population copy({}, counts_[population]);
    for (const std::size_t column : columns)
        copy.columns.push_back(population < types() ? state_[population].columns[column].copy(copy.count)
                                                    : readCells(state_[population], column, copy.count));
    return copy;
}

template <class Real>
std::uint64_t CpuBackend<Real>::sumOfRows(std::size_t population) {
    if (population >= types()) return sumOfCells(population);
    state_[population].count = counts_[population];
    return state_[population].sumOfRows();
}

template <class Real>
Population CpuBackend<Real>::readNext(std::size_t type, std::size_t count) {
    next_[type].count = count;
    return next_[type].clone();
}

template <class Real>
std::vector<Bounds> CpuBackend<Real>::partitions() {
    std::vector<Bounds> boxes;
    for (std::size_t number = 0; number < built_.size(); ++number)
        if (built_[number]) structures_[number]->outline(boxes);
    return boxes;
}

template <class Real>
void CpuBackend<Real>::forEachChangingColumn(const std::function<void(std::size_t, std::size_t)>& visit) const {
    for (std::size_t type = 0; type < types(); ++type)
        for (std::size_t column = 0; column < state_[type].columns.size(); ++column) visit(type, column);
    for (std::size_t population = types(); const Grid& grid : model_->grids) {
        if (grid.spreads() || grid.isRoute) visit(population, 1);
        ++population;
    }
}

template <class Real>
void CpuBackend<Real>::backUp() {
    forEachChangingColumn([this](std::size_t population, std::size_t number) {
        Column& column = backup_[population].columns[number];
        column.reserve(counts_[population]);
        column.copyRows(state_[population].columns[number], 0, counts_[population]);
    });
}

template <class Real>
void CpuBackend<Real>::restore() {
    forEachChangingColumn([this](std::size_t population, std::size_t column) {
        std::swap(state_[population].columns[column], backup_[population].columns[column]);
    });
}

// Writing to the grids' second buffers gets their memory from the system, which would otherwise hold up the first step.
template <class Real>
void CpuBackend<Real>::adoptNext() {
    state_.swap(next_);
    forEachChangingColumn([this](std::size_t population, std::size_t column) {
        if (population >= types())
            next_[population].columns[column] = state_[population].columns[column].copy(counts_[population]);
    });
}

template <class Real>
void CpuBackend<Real>::methodChanged() {
    const int threads = isInPlace(inputs_.order) ? 1 : Workers::started(method_.threads);
    if (!workers_ || workers_->count() != threads) {
        workers_.reset();
        workers_ = std::make_unique<Workers>(threads);
        searchers_.clear();
        while (std::ssize(searchers_) < threads) searchers_.emplace_back(searched_);
        spareBirths_ = threads > 1 ? searchers_.size() * birthsTaken : 0;
    }
    makeStructures(method_.structure);
    ownRequirements_.clear();
    for (std::size_t phase = 0; phase < model_->phases.size(); ++phase)
        ownRequirements_.push_back(indexRequirementsOf(*model_, inputs_, method_, phase, !isInPlace(inputs_.order)));
}

template <class Real>
void CpuBackend<Real>::prepare() {
    if (library_->improve()) loaded_.clear();
    for (std::size_t population = 0; population < counts_.size(); ++population) {
        for (Column& column : next_[population].columns) column.reserve(rooms_[population]);
        // Sorting swaps the two, and in place the state takes the births.
        for (Column& column : state_[population].columns)
            column.reserve(starting_ ? 0 : rooms_[population], counts_[population]);
    }
    for (Column* slots : {&fates_, &rules_, &targets_, &terms_}) slots->reserve(bases_.back());
    const bool pairs = std::ranges::any_of(model_->agents, [](const AgentType& agent) {
        return std::ranges::any_of(agent.effects, [](const Effects& effects) { return effects.has(Effect::Pairs); });
    });
    claims_.reserve((pairs ? 2 : 1) * bases_.back());
    links_.reserve(uniforms_.links);
    std::fill_n(links_.data<int>(), uniforms_.clearedLinks, -1);
    std::size_t mostSearched = 0;
    for (const IndexRequirements& requirements : ownRequirements_)
        for (std::size_t number = 0; number < requirements.size(); ++number)
            if (const std::size_t type = number < types() ? number : model_->subsets[number - types()].seen;
                requirements[number])
                mostSearched = std::max(mostSearched, rooms_[type]);
    for (Searcher<Real>& searcher : searchers_) {
        searcher.reserve(mostSearched, model_->dimensions());
        searcher.births.reserve(2 * types() + 32);  // so that the next thread's are on another cache line
        searcher.births.assign(2 * types(), 0);
    }
    std::ranges::fill(births_, 0);
    fault_ = noFault;
}

template <class Real>
void CpuBackend<Real>::forEachType(const std::function<void(std::size_t)>& work) {
    if (types() == 0) return;
    workers_->forEachPiece(types(), bases_[types()] > copyGrain ? 1 : types(),
                           [&](std::size_t begin, std::size_t end, std::size_t) {
                               for (std::size_t type = begin; type < end; ++type) work(type);
                           });
}

template <class Real>
void CpuBackend<Real>::gatherRows(Population& to, const Population& from, std::span<const std::int32_t> rows) {
    workers_->forEachPiece(rows.size(), copyGrain, [&](std::size_t begin, std::size_t end, std::size_t) {
        for (std::size_t column = 0; column < to.columns.size(); ++column)
            to.columns[column].gather(from.columns[column], rows.subspan(begin, end - begin), begin);
    });
}

template <class Real>
CpuKernel<Real> CpuBackend<Real>::load(KernelId kernel) {
    CpuKernel<Real>& function = loaded_[kernel];
    if (function == nullptr) function = reinterpret_cast<CpuKernel<Real>>(library_->symbol(kernel.name()));
    return function;
}

template <class Real>
KernelEnvironment<Real> CpuBackend<Real>::environment() {
    stateColumns_.clear();
    nextColumns_.clear();
    addAddresses(starting_ ? next_ : state_, stateColumns_);
    addAddresses(subsets_, stateColumns_);
    addAddresses(next_, nextColumns_);
    return {stateColumns_.data(),
            nextColumns_.data(),
            uniforms_.integers.data(),
            uniforms_.reals.data<Real>(),
            births_.data(),
            fates_.data<int>(),
            rules_.data<int>(),
            targets_.data<int>(),
            terms_.data<long>(),
            links_.data<int>(),
            matrices_.data(),
            &anyMatrix_,
            searchers_.size() > 1 ? birthsTaken : 1};
}

template <class Real>
void CpuBackend<Real>::launch(KernelId kernel, std::size_t first, std::size_t last, const Stop& stop) {
    // Each piece has a cost of its own, so a kernel that took little time for a row gets long ones. Short ones let
    // threads share the work evenly, and a slow step be abandoned soon.
    constexpr double secondsOfPiece = 20e-6;
    auto& [rowsInSecond, goesBackwards] = lastLaunches_[kernel];
    const auto rows = static_cast<std::size_t>(secondsOfPiece * rowsInSecond);
    const std::size_t grain = kernel.kind == KernelKind::Stencil
                                  ? stencilGrain
                                  : std::clamp<std::size_t>(rows / kernelGrain, 1, 16) * kernelGrain;
    const auto started = std::chrono::steady_clock::now();
    const auto rowAt = [&](std::size_t piece) {
        return static_cast<std::int32_t>(std::min(last, first + piece * grain));
    };
    // One thread goes to and fro over the cells, so that it begins with those that are still in the cache.
    const bool isReversed = goesBackwards =
        kernel.kind == KernelKind::Stencil && searchers_.size() == 1 && !goesBackwards;
    const std::size_t pieces = (last - first + grain - 1) / grain;
    const auto rowsOf = [&](std::size_t turn) {
        const std::size_t piece = isReversed ? pieces - 1 - turn : turn;
        return Span{rowAt(piece), rowAt(piece + 1)};
    };
    launchPieces(kernel, pieces, rowsOf, stop);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
    rowsInSecond = static_cast<double>(last - first) / (1e-9 + taken.count() * static_cast<double>(searchers_.size()));
}

template <class Real>
void CpuBackend<Real>::launchPieces(KernelId kernel, std::size_t pieces, const std::function<Span(std::size_t)>& rowsOf,
                                    const Stop& stop) {
    const CpuKernel<Real> function = load(kernel);
    const KernelEnvironment<Real> shared = environment();
    workers_->forEachPiece(pieces, 1, [&](std::size_t piece, std::size_t, std::size_t worker) {
        if (stop()) return;
        const bool isTimed = kernel.kind == KernelKind::Update && searchers_.size() > 1;
        const auto started = isTimed ? std::chrono::steady_clock::now() : std::chrono::steady_clock::time_point();
        const Span rows = rowsOf(piece);
        KernelEnvironment<Real> own = shared;
        searchers_[worker].serve(own, rows.end);
        const std::uint32_t site = function(&own, rows.begin, rows.end);
        for (std::uint32_t lowest = fault_; site < lowest && !fault_.compare_exchange_weak(lowest, site);) {
        }
        if (isTimed) searchers_[worker].busy += std::chrono::steady_clock::now() - started;
    });
}

template <class Real>
void CpuBackend<Real>::settleContests(std::size_t phase, std::uint64_t key) {
    auto* const claims = claims_.data<std::uint64_t>();
    for (std::size_t type = 0; type < types(); ++type) std::fill_n(claims + bases_[type], counts_[type], unclaimed);
    const std::size_t slots = bases_.back();
    if (anyHas(*model_, phase, Effect::Pairs)) std::fill_n(claims + slots, bases_[types()], unclaimed);
    // Of the cells, which can be many, only those that are asked for are cleared.
    for (std::size_t type = 0; type < types() && slots > bases_[types()]; ++type)
        for (const int target :
             std::span(targets_.data<int>() + bases_[type], contests(model_->agents[type], phase) ? counts_[type] : 0))
            claims[std::max(target, 0) / 2] = unclaimed;
    contestants_.clear();
    for (std::size_t type = 0; type < types(); ++type) {
        if (!contests(model_->agents[type], phase)) continue;
        int* const targets = targets_.data<int>() + bases_[type];
        const auto asks = [targets](std::size_t row) { return targets[row] >= 0; };
        for (const std::int32_t asker : rowsWhere(counts_[type], asks, orders_[type])) {
            const auto row = static_cast<std::size_t>(asker);
            __builtin_prefetch(claims + std::max(targets[std::min(row + 16, counts_[type] - 1)], 0) / 2);
            const std::uint64_t ticket =
                portable::contestTicket(key, inputs_.order == Order::TwoPhaseOrdered, static_cast<int>(type),
                                        state_[type].ids()[row], targets[row] % 2);
            claims[targets[row] / 2] = std::min(claims[targets[row] / 2], ticket);
            const auto wanted = static_cast<std::size_t>(targets[row] / 2);
            std::uint64_t& own = claims[wanted < slots ? wanted : slots + bases_[type] + row];
            own = std::min(own, ticket);
            contestants_.push_back({targets + row, ticket, &own});
        }
    }
    addOtherClaims();
    // With no branch, so that the loads of many can be under way at once.
    for (const auto& [target, ticket, alsoNeeds] : contestants_)
        *target ^=
            (*target ^ wonContest) & -static_cast<int>(((claims[*target / 2] ^ ticket) | (*alsoNeeds ^ ticket)) == 0);
}

template <class Real>
KernelBackend::Counts CpuBackend<Real>::countRules(std::size_t type) const {
    const std::size_t rules = model_->agents[type].rules.size();
    const std::size_t rows = rules > 0 && !isInPlace(inputs_.order) ? counts_[type] : 0;
    const int* const chosen = rules_.data<int>() + bases_[type];
    Counts fired(rules);
    // A pass for each rule is vectorised, and so is quicker than one pass that tallies, unless there are many.
    for (std::size_t rule = 0; rule < rules && rules <= 12; ++rule)
        fired[rule] = countOf(chosen, rows, static_cast<int>(rule));
    for (std::size_t row = 0; row < rows && rules > 12; ++row)
        if (chosen[row] >= 0) ++fired.data()[chosen[row]];
    return fired;
}

template <class Real>
KernelBackend::Review CpuBackend<Real>::review(bool contested) {
    Review outcome{fault_, Counts(types()), std::vector<Counts>(types())};
    auto* const claims = claims_.data<std::uint64_t>();
    forEachType([&, contested, claims](std::size_t type) {
        if (resting_[type]) {
            outcome.survivors[type] = counts_[type];
            outcome.fired[type].resize(model_->agents[type].rules.size());
            return;
        }
        int* const fates = fates_.data<int>() + bases_[type];
        for (const Searcher<Real>& searcher : searchers_)
            std::fill(fates + counts_[type] + searcher.births[2 * type],
                      fates + counts_[type] + searcher.births[2 * type + 1], -1);

        if (contested)
            std::fill_n(claims + bases_[type] + counts_[type], births_[type],
                        unclaimed);  // an event's agents answer for themselves
        const auto stays = [=](std::size_t row) {
            return fates[row] >= 0 && (!contested || (claims[fates[row]] & 1U) != 0);
        };
        const std::size_t rows = counts_[type] + static_cast<std::size_t>(births_[type]);
        const bool allStay =
            !contested && births_[type] == 0 && std::reduce(fates, fates + rows, 0, std::bit_or()) >= 0;
        outcome.survivors[type] = allStay ? rows : rowsWhere(rows, stays, orders_[type]).size();

        allStay_[type] = outcome.survivors[type] == rows ? 1 : 0;
        outcome.fired[type] = countRules(type);
    });
    return outcome;
}

template <class Real>
void CpuBackend<Real>::commit() {
    for (std::size_t type = 0; type < types(); ++type) {
        if (resting_[type]) continue;
        const auto kept = kernels_.keptColumns.find({KernelKind::Update, type, phase_});
        if (kept != kernels_.keptColumns.end() && !isInPlace(inputs_.order))
            for (const std::size_t number : kept->second) {
                Column &now = state_[type].columns[number], &next = next_[type].columns[number];
                now.copyRows(next, counts_[type], static_cast<std::size_t>(births_[type]));
                std::swap(now, next);
            }
        if (allStay_[type] != 0)
            std::swap(state_[type], next_[type]);
        else
            gatherRows(state_[type], next_[type], orders_[type]);
    }
}

template <class Real>
KernelBackend::Totals CpuBackend<Real>::tally(std::size_t rows, Scaling scaling) {
    using Maths = portable::Arithmetic<Real>;
    const auto scale = Maths::sumScale(static_cast<typename Maths::word>(scaling.largest), scaling.terms);
    auto all = Maths::emptyTally();
    for (std::size_t row = 0; row < rows; ++row)
        Maths::addToTally(&all, terms_.data<long>()[row], scaling.terms > 0, scale);
    return {all.count, all.least, all.greatest, all.high, all.low};
}

template <class Real>
void CpuBackend<Real>::finishReport(StepReport& report) {
    double tested = 0;
    double kept = 0;
    double busy = 0;
    double longest = 0;
    for (Searcher<Real>& searcher : searchers_) {
        const typename Searcher<Real>::Effort effort = searcher.takeEffort();
        tested += static_cast<double>(effort.tested);
        kept += static_cast<double>(effort.kept);
        busy += effort.seconds;
        longest = std::max(longest, effort.seconds);
    }
    report.wasUnoptimised = library_->isImproving();
    report.rejected = tested > 0 ? 1 - kept / tested : 0;
    report.balance = longest > 0 ? busy / longest / static_cast<double>(searchers_.size()) : 1;
}

template class CpuBackend<float>;
template class CpuBackend<double>;

std::unique_ptr<Backend> makeCpuBackend(std::shared_ptr<const Model> model, Precision precision, Compiling compiling) {
    if (precision == Precision::Double)
        return std::make_unique<CpuBackend<double>>(std::move(model), precision, compiling);
    return std::make_unique<CpuBackend<float>>(std::move(model), precision, compiling);
}

}  // namespace warren
