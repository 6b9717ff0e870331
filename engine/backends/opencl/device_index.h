// The structures of the OpenCL back end. The host chooses their shape; the device builds them and sorts the state.
#pragma once

#include <functional>

#include "backends/index_requirements.h"
#include "backends/opencl/device_state.h"
#include "backends/opencl/prefix_sum.h"
#include "space/grid_shape.h"

namespace warren {

template <class Real>
class DeviceIndex {
public:
    using BoundsOfType = std::function<Bounds(std::size_t type)>;

    DeviceIndex(Device& device, DeviceState& state, std::size_t dimensions)
        : device_(device), state_(state), dimensions_(dimensions), prefixSum_(device) {
        for (DeviceBuffer* buffer : {&indices, &cells}) device_.reserve(*buffer, 0);
    }

    // `counts` is by population, and so may be longer than `demands`.
    void build(std::string_view structure, const IndexRequirements& requirements,
               const std::vector<std::size_t>& counts, const BoundsOfType& boundsOfType);

    // Of the last build that sorted anything.
    std::vector<Bounds> partitions();

    DeviceBuffer indices, cells;

private:
    enum Kind : std::uint8_t { AllPairs, Grid, KdTree };

    // The twin of TypeIndex in codegen/preludes/opencl_index.cl.
    struct TypeIndex {
        std::array<typename GridCells<Real>::GridAxis, maxDimensions> axes{};
        Real firstRadius = 0;
        cl_int structure = AllPairs;
        cl_int firstCell = 0;
        cl_int leaves = 0;
        cl_int firstCount = -1;
    };

    struct Plan {
        Kind kind = AllPairs;
        GridShape<Real> grid;  // for a tree, only its cells (the leaves), width and periods
        std::size_t firstCell = 0;

        std::size_t firstBound() const { return firstCell + grid.cells + 1; }
    };

    Plan plan(Kind kind, const IndexRequirement& requirement, std::size_t count, const Bounds& bounds) const;
    void sort(std::size_t type, std::size_t count);
    void growTree(std::size_t type, std::size_t count);

    Device& device_;
    DeviceState& state_;
    std::size_t dimensions_;
    PrefixSum prefixSum_;
    std::vector<Plan> plans_;
    DeviceBuffer places_, ranks_, tallies_;
};

}  // namespace warren
