// The part of KernelBackend that gives grids their first values, and keeps those of path lengths up to date.
#include <algorithm>

#include "backends/kernel_backend.h"
#include "language/interpreter/routes.h"
#include "language/ir/storage.h"
#include "language/raster_values.h"

namespace warren {

// A kernel marks the cells of a route, and the host measures the ways if the marks have changed.
void KernelBackend::fill(std::size_t grid) {
    const std::size_t population = types() + grid, count = cellsOf(sides_[grid]);
    launch({KernelKind::Fill, grid}, 0, count, {});
    if (const Grid& filled = model_->grids[grid]; filled.raster)
        writeNextCells(population,
                       fittedRaster(*filled.raster, *model_, filled, inputs_.parameters,
                                    storageOf(*model_, population, precision_)[1]),
                       count);
    if (!model_->grids[grid].isRoute) return;
    requireNoFault(fault());
    const Population marked = readNext(population, count);
    const std::span marks(marked.columns[1].data<std::int32_t>(), count);
    Route& known = routes_[grid];
    if (known.sides != sides_[grid] || known.edge != inputs_.world.edge || !std::ranges::equal(marks, known.marks)) {
        known = {sides_[grid], inputs_.world.edge, {marks.begin(), marks.end()}, marked.columns[1].copy(count)};
        measureRoutes({known.lengths.data<std::int32_t>(), count}, known.sides, inputs_.world);
    }
    writeNextCells(population, known.lengths, count);
}

void KernelBackend::followRoutes(std::int32_t number) {
    for (std::size_t grid = 0; grid < sides_.size(); ++grid) {
        if (!model_->grids[grid].isRoute) continue;
        makeRoom(counts_, counts_, number);
        reportingFaults(*model_, inStep(number), [&] { fill(grid); });
        commitGrid(types() + grid);
    }
}

}  // namespace warren
