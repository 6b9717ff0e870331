#include "space/grid_shape.h"

#include <algorithm>
#include <cmath>

namespace warren {

template <class Real>
Bounds boundsOf(const Points<Real>& points, const World& world) {
    if (world.edge != Edge::Open || points.count == 0) return {{}, world.extent};
    Bounds bounds;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        const auto [low, high] = std::minmax_element(points.axes[axis], points.axes[axis] + points.count);
        bounds.low[axis] = *low;
        bounds.high[axis] = *high;
    }
    return bounds;
}

template <class Real>
GridShape<Real>::GridShape(const IndexRequirement& requirement, const Bounds& bounds, std::size_t points,
                           double finest) {
    constexpr double mostPerAxis = 0x1p23;  // cell numbers pass through a float
    const std::size_t dimensions = requirement.world.dimensions;
    const double usual = static_cast<double>(points) * (requirement.nearest > 0 ? 4 : 1) + 64;
    const double most = std::min(0x1p26, std::max(0x1p20, 8 * usual));  // when the user asks for more
    const double budget = requirement.size > 0 ? most : std::min(most, usual);

    std::array<double, maxDimensions> length{};
    for (std::size_t axis = 0; axis < dimensions; ++axis)
        length[axis] = std::clamp(bounds.high[axis] - bounds.low[axis], 1e-30, 1e300);
    const auto sideAt = [&](std::size_t axis, double size) { return std::max(1.0, std::floor(length[axis] / size)); };
    const auto cellsAt = [&](double size) {
        double total = 1;
        for (std::size_t axis = 0; axis < dimensions; ++axis) total *= sideAt(axis, size);
        return total;
    };
    const double least = std::ranges::max(length) / mostPerAxis;
    double size = std::max(requirement.size > 0 ? requirement.size : requirement.nearest, least);
    while (cellsAt(size) > budget) size *= 1.125;
    size = std::max(std::ldexp(size, -requirement.depth), least);
    while (cellsAt(size) > most) size *= 1.125;
    width = static_cast<Real>(std::min(size, 1e18));

    const double finer = std::clamp(std::floor(budget / cellsAt(size)), 1.0, finest);
    for (std::size_t axis = 0; axis < maxDimensions; ++axis) {
        axes[axis] = {0, 0, 0, 1, static_cast<int>(cells)};
        if (axis >= dimensions) continue;
        const double side = std::min(mostPerAxis, sideAt(axis, size) * (axis == 0 ? finer : 1));
        axes[axis].origin = static_cast<Real>(bounds.low[axis]);
        axes[axis].inverse = static_cast<Real>(side / length[axis]);
        axes[axis].period =
            static_cast<Real>(requirement.world.edge == Edge::Wrap ? requirement.world.extent[axis] : 0);
        axes[axis].side = static_cast<int>(side);
        cells *= static_cast<std::size_t>(side);
    }
}

template <class Real>
Bounds GridShape<Real>::boxOf(std::size_t cell) const {
    Bounds box;
    for (std::size_t axis = 0; axis < maxDimensions && axes[axis].inverse > 0; ++axis) {
        box.low[axis] = axes[axis].origin + static_cast<double>(along(cell, axis)) / axes[axis].inverse;
        box.high[axis] = box.low[axis] + 1.0 / axes[axis].inverse;
    }
    return box;
}

double partitionSize(const IndexRequirement& requirement, std::size_t points) {
    const double perAxis =
        std::pow(static_cast<double>(points) / 4 + 1, 1 / static_cast<double>(requirement.world.dimensions));
    const double usual =
        requirement.nearest > 0 ? requirement.nearest : std::ranges::max(requirement.world.extent) / perAxis;
    return std::clamp(std::ldexp(requirement.size > 0 ? requirement.size : usual, -requirement.depth), 1e-18, 1e18);
}

template Bounds boundsOf(const Points<float>&, const World&);
template Bounds boundsOf(const Points<double>&, const World&);
template struct GridShape<float>;
template struct GridShape<double>;

}  // namespace warren
