#include "backends/opencl/device_index.h"

#include <bit>

namespace warren {
namespace {

// Whether a byte for each cell, cleared every step, costs less than it saves.
bool isDenseLattice(const World& world, std::size_t agents) {
    return world.lattice && world.edge != Edge::Open && world.dimensions <= 3 &&
           world.volume() <= std::min(0x1p28, 256 * static_cast<double>(agents));
}

std::size_t countWords(const World& world) { return static_cast<std::size_t>(world.volume()) / 4 + 1; }

}  // namespace

template <class Real>
typename DeviceIndex<Real>::Plan DeviceIndex<Real>::plan(Kind kind, const IndexRequirement& requirement,
                                                         std::size_t count, const Bounds& bounds) const {
    Plan result{kind, GridShape<Real>(requirement, bounds, count)};
    if (kind == KdTree) {
        // Cuts at the middle leave a tree unbalanced, so it has a few more levels than a balanced one would need.
        result.grid.cells = std::min<std::size_t>(
            1U << 22U, std::bit_ceil(4 * count / static_cast<std::size_t>(leafSize(requirement)) + 1));
        result.grid.width = static_cast<Real>(partitionSize(requirement, count));
    }
    return result;
}

template <class Real>
void DeviceIndex<Real>::build(std::string_view structure, const IndexRequirements& requirements,
                              const std::vector<std::size_t>& counts, const BoundsOfType& boundsOfType) {
    const Kind kind = structure == "grid" ? Grid : structure == "kd-tree" ? KdTree : AllPairs;
    std::vector<Plan> plans(counts.size());
    std::vector<TypeIndex> shapes(requirements.size());
    std::size_t used = 0;
    for (std::size_t type = 0; type < requirements.size(); ++type) {
        const std::optional<IndexRequirement>& requirement = requirements[type];
        if (!requirement || kind == AllPairs) continue;
        Plan& own = plans[type] = plan(kind, *requirement, counts[type],
                                       kind == Grid ? boundsOfType(type) : Bounds{{}, requirement->world.extent});
        own.firstCell = used;
        used = own.firstBound() + (kind == KdTree ? 4 * dimensions_ * own.grid.cells : 0);
        shapes[type] = {own.grid.axes, own.grid.width, kind, static_cast<cl_int>(own.firstCell),
                        static_cast<cl_int>(own.grid.cells)};
        if (kind != Grid || !isDenseLattice(requirement->world, counts[type])) continue;
        shapes[type].firstCount = static_cast<cl_int>(used);
        used += countWords(requirement->world);
    }
    device_.upload(indices, shapes);
    if (used > 0 || kind == AllPairs) plans_ = plans;
    if (used == 0) return;

    device_.reserve(cells, used * sizeof(cl_int));
    for (std::size_t population = 0; population < counts.size(); ++population) {
        if (plans[population].kind == AllPairs)
            state_.copyRows(state_.state, state_.next, population, counts[population]);
        else
            sort(population, counts[population]);
    }
    state_.swap();
    for (std::size_t type = 0; type < shapes.size(); ++type) {
        if (shapes[type].firstCount < 0) continue;
        const World& world = requirements[type].value().world;
        device_.fill(cells, static_cast<std::size_t>(shapes[type].firstCount), countWords(world), 0);
        device_.run("countOnLattice", counts[type], counts[type], state_.state, state_.columns,
                    state_.firstColumn(type) + Population::firstAxis, dimensions_, static_cast<cl_int>(world.extent[0]),
                    static_cast<cl_int>(world.extent[1]), cells, shapes[type].firstCount);
    }
}

// Leaves each row's leaf in places_. Level by level, every point chooses a child by its node's box and widens the
// child's.
template <class Real>
void DeviceIndex<Real>::growTree(std::size_t type, std::size_t count) {
    const Plan& tree = plans_[type];
    device_.fill(cells, tree.firstBound(), 4 * dimensions_ * tree.grid.cells, INT32_MAX);
    for (std::size_t nodes = 1; nodes <= tree.grid.cells; nodes *= 2)
        device_.run("descendTree", count, count, state_.state, state_.columns,
                    state_.firstColumn(type) + Population::firstAxis, dimensions_, nodes, tree.grid.width, cells,
                    tree.firstBound(), places_);
}

template <class Real>
void DeviceIndex<Real>::sort(std::size_t type, std::size_t count) {
    const Plan& own = plans_[type];
    const std::size_t starts = own.grid.cells + 1;
    device_.reserve(places_, count * sizeof(cl_int));
    device_.reserve(ranks_, count * sizeof(cl_int));
    device_.reserve(tallies_, starts * sizeof(cl_int));
    device_.fill(tallies_, 0, starts, 0);
    if (own.kind == KdTree) growTree(type, count);
    device_.run("countCells", count, count, state_.state, state_.columns,
                state_.firstColumn(type) + Population::firstAxis, dimensions_, indices, type, tallies_, places_,
                ranks_);
    prefixSum_.run(tallies_, starts);
    device_.run("placeByCell", count, count, tallies_, places_, ranks_);
    device_.copy(tallies_, 0, cells, own.firstCell * sizeof(cl_int), starts * sizeof(cl_int));
    state_.moveRows(state_.state, state_.next, type, count, places_);
}

template <class Real>
std::vector<Bounds> DeviceIndex<Real>::partitions() {
    std::vector<Bounds> boxes;
    for (const Plan& own : plans_) {
        if (own.kind == AllPairs) continue;
        const std::size_t leaves = own.grid.cells;
        const std::size_t perNode = own.kind == KdTree ? 2 * dimensions_ : 0;
        const std::vector<cl_int> starts = device_.download<cl_int>(cells, own.firstCell, leaves + 1);
        const std::vector<cl_int> bounds =
            device_.download<cl_int>(cells, own.firstBound() + perNode * leaves, perNode * leaves);
        for (std::size_t cell = 0; cell < leaves; ++cell) {
            if (starts[cell] == starts[cell + 1]) continue;
            Bounds& box = boxes.emplace_back(own.grid.boxOf(own.kind == Grid ? cell : 0));
            for (std::size_t axis = 0; 2 * axis < perNode; ++axis) {
                box.low[axis] = portable::Arithmetic<float>::fromOrdered(bounds[perNode * cell + 2 * axis]);
                box.high[axis] = -portable::Arithmetic<float>::fromOrdered(bounds[perNode * cell + 2 * axis + 1]);
            }
        }
    }
    return boxes;
}

template class DeviceIndex<float>;
template class DeviceIndex<double>;

}  // namespace warren
