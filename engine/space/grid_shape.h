// Chooses the size of partitions and the cells of a uniform grid, for the CPU and for OpenCL.
#pragma once

#include <array>

#include "core/portable.h"
#include "space/structure.h"

namespace warren {

template <class real>
struct GridCells {
#include "space/grid_cells.inc"
};

// For structures whose memory does not grow with the area. With no radius to go by, it follows the density.
double partitionSize(const IndexRequirement& requirement, std::size_t points);

// A tree does not split a node of this many points or fewer.
inline std::int32_t leafSize(const IndexRequirement& requirement) {
    return requirement.depth >= 0 ? 32 >> requirement.depth : 32 << -requirement.depth;
}

// The world, unless it is open: then the box around the points.
template <class Real>
Bounds boundsOf(const Points<Real>& points, const World& world);

template <class Real>
struct GridShape {
    // Cells have the partition size, or are wider so that their number follows the points and not the area.
    // Neighbouring cells along the first axis make one span, so up to `finest` times as many there cost a search
    // nothing.
    GridShape(const IndexRequirement& requirement, const Bounds& bounds, std::size_t points, double finest = 4);
    GridShape() = default;

    std::size_t along(std::size_t cell, std::size_t axis) const {
        return cell / static_cast<std::size_t>(axes[axis].stride) % static_cast<std::size_t>(axes[axis].side);
    }
    Bounds boxOf(std::size_t cell) const;

    std::array<typename GridCells<Real>::GridAxis, maxDimensions> axes{};
    std::size_t cells = 1;
    Real width = 0;
};

}  // namespace warren
