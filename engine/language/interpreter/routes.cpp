#include "language/interpreter/routes.h"

#include <algorithm>
#include <optional>
#include <vector>

namespace warren {
namespace {

// A step is a number with a digit in base 3 for each axis: 0 to stay, 1 to go up and 2 to go down.
constexpr std::size_t mostSteps = 81;

// The cell that a step leads to, if it is in the world.
std::optional<std::size_t> cellAfter(std::size_t cell, std::size_t step, const Sides& sides, const World& world) {
    std::size_t reached = 0, stride = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis, step /= 3) {
        const std::size_t side = sides[axis], along = cell / stride % side, way = step % 3;
        if (world.edge != Edge::Wrap && ((way == 1 && along + 1 == side) || (way == 2 && along == 0)))
            return std::nullopt;
        reached += stride * ((along + (way == 2 ? side - 1 : way)) % side);
        stride *= side;
    }
    return reached;
}

// A step cuts no corner if it is free with any one of its axes left out.
bool cutsNoCorner(std::size_t step, const std::array<bool, mostSteps>& isFree) {
    for (std::size_t unit = 1; unit <= step; unit *= 3)
        if (const std::size_t way = step / unit % 3; way != 0 && !isFree[step - way * unit]) return false;
    return true;
}

}  // namespace

// A breadth-first search from all the goals at once.
void measureRoutes(std::span<std::int32_t> cells, const Sides& sides, const World& world) {
    std::size_t steps = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) steps *= 3;
    std::vector<std::size_t> queue;
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        if (cells[cell] == Grid::goal) queue.push_back(cell);
    std::array<bool, mostSteps> isFree{true};
    for (std::size_t next = 0; next < queue.size(); ++next) {
        const std::size_t from = queue[next];
        for (std::size_t step = 1; step < steps; ++step) {
            const auto to = cutsNoCorner(step, isFree) ? cellAfter(from, step, sides, world) : std::nullopt;
            isFree[step] = to && cells[*to] != Grid::blocked;
            if (!to || cells[*to] != Grid::passable) continue;
            cells[*to] = cells[from] + 1;
            queue.push_back(*to);
        }
    }
    std::ranges::replace(cells, Grid::passable, Grid::blocked);
}

}  // namespace warren
