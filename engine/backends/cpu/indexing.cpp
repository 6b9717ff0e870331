// The part of CpuBackend that builds the structures: one for each type, and then one for each subset.
#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "backends/cpu/cpu_stages.h"
#include "space/catalogue.h"
#include "space/counting_sort.h"

namespace warren {
namespace {

// Fewer agents than this fit the cache in any order. The interval is prime, so that it falls on each phase in turn.
constexpr std::size_t leastSortedByPlace = 16384, indexingsBetweenSorts = 23;

// Those that are found by reference are quicker to find while their rows are their ids.
bool gainsFromSorting(const AgentType& agent) {
    return !agent.referredTo && !agent.ends && std::ranges::any_of(agent.effects, [](const Effects& effects) {
        return effects.has(Effect::SearchesNearby) || effects.has(Effect::ReadsGrid) ||
               effects.has(Effect::LooksUpPlaces) || effects.has(Effect::Deposits);
    });
}

}  // namespace

template <class Real>
Points<Real> CpuBackend<Real>::pointsOf(std::size_t type) const {
    const AgentType& agent = model_->agents[type];
    const std::vector<Column>& columns = state_[type].columns;
    Points<Real> points{static_cast<std::int32_t>(counts_[type]), {}, state_[type].ids()};
    for (std::size_t axis = 0; axis < model_->dimensions(); ++axis) {
        points.axes[axis] = columns[Population::firstAxis + axis].data<Real>();
        // In place, an extent can change under the structure.
        if (agent.extent && !isInPlace(inputs_.order))
            points.extents[axis] = columns[agent.fields[*agent.extent].column + axis].template data<Real>();
    }
    return points;
}

template <class Real>
void CpuBackend<Real>::makeStructures(const std::string& name) {
    if (structureName_ == name) return;
    structures_.resize(searched_.size());
    built_.assign(searched_.size(), false);
    for (auto& structure : structures_) structure = structureKind(name).template make<Real>(model_->dimensions());
    structureName_ = name;
}

// The box has room to spare, so that it seldom changes and few seers are near its edges.
template <class Real>
void CpuBackend<Real>::fitOpenLattice(IndexRequirements& requirements) {
    const std::int32_t margin = model_->dimensions() <= 2 ? 32 : 2;
    for (std::size_t axis = 0; axis < model_->dimensions(); ++axis) {
        std::int32_t low = INT32_MAX, high = INT32_MIN;
        for (std::size_t type = 0; type < types(); ++type)
            for (const Real place : std::span(pointsOf(type).axes[axis], counts_[type])) {
                low = std::min(low, static_cast<std::int32_t>(place));
                high = std::max(high, static_cast<std::int32_t>(place));
            }
        if (low > high) low = high = 0;
        const std::int32_t spare = 2 * margin + (high - low) / 16, side = high - low + 1 + 2 * spare;
        if (low - margin >= box_.low[axis] && high + margin < box_.low[axis] + box_.sides[axis] &&
            box_.sides[axis] < 2 * side)
            continue;
        box_.low[axis] = low - spare;
        box_.sides[axis] = side;
    }
    std::string refusal;
    const auto agents = static_cast<double>(std::reduce(counts_.data(), counts_.data() + types()));
    for (std::optional<IndexRequirement>& requirement : requirements) {
        if (!requirement) continue;
        std::tie(requirement->low, requirement->sides) = std::tie(box_.low, box_.sides);
        if (refusal.empty()) refusal = structureKind(method_.structure).refusalOf(*requirement);
        if (method_.mayGiveWay && requirement->matrixWorld().volume() > 4e6 + 2000 * agents) refusal = "it is sparse";
    }
    if (!refusal.empty() && !method_.mayGiveWay)
        throw RunError(fmt::format("the structure {} can no longer serve this run: {}", method_.structure, refusal));
    makeStructures(refusal.empty() ? method_.structure : "grid");
}

template <class Real>
void CpuBackend<Real>::indexSubset(std::size_t number, const IndexRequirement& requirement) {
    const std::size_t type = model_->subsets[number].seen, dimensions = model_->dimensions();
    launch({KernelKind::Select, number}, 0, counts_[type], {});
    std::vector<std::int32_t>& passed = orders_[type];
    rowsWhere(
        counts_[type], [terms = terms_.data<long>()](std::size_t row) { return terms[row] != W_NO_TERM; }, passed);
    std::vector<Column>& columns = subsets_[number].columns;
    for (Column& column : columns) column.reserve(&column == &columns.back() ? counts_[type] : passed.size());
    const auto copyOut = [&] {
        for (std::size_t column = 0; column <= dimensions; ++column)
            columns[column].gather(state_[type].columns[column], passed);
    };
    copyOut();
    Points<Real> points{static_cast<std::int32_t>(passed.size()), {}, subsets_[number].ids()};
    for (std::size_t axis = 0; axis < dimensions; ++axis)
        points.axes[axis] = columns[Population::firstAxis + axis].template data<Real>();
    std::vector<std::int32_t>& order = orders_[types() + number];
    structures_[types() + number]->build(points, requirement, order);
    if (!order.empty()) {
        for (std::int32_t& row : order) row = passed.data()[row];
        passed.swap(order);
        copyOut();
    }
    structures_[types() + number]->attach(points);
    std::ranges::copy(passed, columns[dimensions + 1].template data<std::int32_t>());
    auto* const places = columns.back().template data<std::int32_t>();
    std::fill_n(places, counts_[type], -1);
    for (std::int32_t place = 0; place < points.count; ++place) places[passed.data()[place]] = place;
}

// Moves its rows as `orders_` says.
template <class Real>
void CpuBackend<Real>::putInOrder(std::size_t type) {
    gatherRows(next_[type], state_[type], orders_[type]);
    std::swap(state_[type], next_[type]);
}

// For a type that no structure sorts, so that each agent reads what the one before has brought into the cache.
template <class Real>
void CpuBackend<Real>::sortByPlace(std::size_t type) {
    const std::size_t dimensions = model_->dimensions(), rows = counts_[type];
    const auto side =
        static_cast<std::int32_t>(std::pow(static_cast<double>(rows) / 2, 1.0 / static_cast<double>(dimensions)));
    std::vector<std::int32_t> cells(rows), starts;
    std::size_t all = 1;
    for (std::size_t axis = dimensions; axis-- > 0; all *= static_cast<std::size_t>(side)) {
        const Real* const places = pointsOf(type).axes[axis];
        const auto scale = static_cast<Real>(side / inputs_.world.extent[axis]), last = static_cast<Real>(side - 1);
        for (std::size_t row = 0; row < rows; ++row)
            cells[row] =
                cells[row] * side + static_cast<std::int32_t>(std::min(last, std::max(Real{0}, places[row] * scale)));
    }
    sortByCell(cells, all, starts, orders_[type]);
    putInOrder(type);
    noteSorted(type);
}

template <class Real>
void CpuBackend<Real>::index(std::size_t phase) {
    IndexRequirements requirements = ownRequirements_[phase];
    for (std::size_t type = 0; type < types() && indexings_ % indexingsBetweenSorts == 0; ++type)
        if (!requirements[type] && counts_[type] >= leastSortedByPlace && !isInPlace(inputs_.order) &&
            gainsFromSorting(model_->agents[type]))
            sortByPlace(type);
    ++indexings_;
    phase_ = phase;
    if (inputs_.world.edge == Edge::Open && structureKind(method_.structure).growsWithArea)
        fitOpenLattice(requirements);
    forEachType([&](std::size_t type) {
        if (const auto& requirement = requirements[type])
            structures_[type]->build(pointsOf(type), *requirement, orders_[type]);
    });
    anyMatrix_ = {};
    for (std::size_t number = 0; number < requirements.size(); ++number) {
        if (!requirements[number]) continue;
        if (number >= types()) {
            indexSubset(number - types(), *requirements[number]);
        } else if (!orders_[number].empty()) {
            putInOrder(number);
            structures_[number]->attach(pointsOf(number));
        }
        built_[number] = true;
        searched_[number] = structures_[number].get();
        anyMatrix_ = matrices_[number] = isInPlace(inputs_.order) ? MatrixView() : structures_[number]->view();
    }
}

#define WARREN_INSTANTIATE(Real)                                         \
    template Points<Real> CpuBackend<Real>::pointsOf(std::size_t) const; \
    template void CpuBackend<Real>::makeStructures(const std::string&);  \
    template void CpuBackend<Real>::index(std::size_t);
WARREN_INSTANTIATE(float)
WARREN_INSTANTIATE(double)
#undef WARREN_INSTANTIATE

}  // namespace warren
