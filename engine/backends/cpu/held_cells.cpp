// The part of CpuBackend that converts between a grid as others see it and as it is held here. A cell's id is its row,
// so the column of ids is never written, and costs no memory. A narrow grid has a byte for each cell: see
// codegen/whole_ranges.h.
#include <algorithm>
#include <numeric>

#include "backends/cpu/cpu_stages.h"

namespace warren {
namespace {

// Between Int8 and Int32, either way. Any other is copied.
void convertCells(Column& to, const Column& from, std::size_t cells) {
    if (to.storage() == from.storage())
        to.copyRows(from, 0, cells);
    else if (to.storage() == Storage::Int32)
        std::copy_n(from.data<std::int8_t>(), cells, to.data<std::int32_t>());
    else
        std::transform(from.data<std::int32_t>(), from.data<std::int32_t>() + cells, to.data<std::int8_t>(),
                       [](std::int32_t value) { return static_cast<std::int8_t>(value); });
}

bool isWithin(const Population& grid, WholeRange range) {
    return std::ranges::all_of(std::span(grid.columns[1].data<std::int32_t>(), grid.count),
                               [range](std::int32_t value) { return value >= range.low && value <= range.high; });
}

}  // namespace

template <class Real>
Column CpuBackend<Real>::readCells(const Population& grid, std::size_t column, std::size_t cells) {
    const Storage held = grid.columns[column].storage();
    Column copy(held == Storage::Int8 ? Storage::Int32 : held, cells);
    if (column == 0)
        std::iota(copy.data<std::uint64_t>(), copy.data<std::uint64_t>() + cells, std::uint64_t{0});
    else
        convertCells(copy, grid.columns[column], cells);
    return copy;
}

template <class Real>
void CpuBackend<Real>::writeNextCells(std::size_t population, const Column& values, std::size_t count) {
    convertCells(next_[population].columns[1], values, count);
}

// A narrow grid has been given a number that the model itself never puts there, which takes other kernels.
template <class Real>
void CpuBackend<Real>::widenCells() {
    library_ = std::make_unique<StagedLibrary>("#define W_WIDE_CELLS\n" + kernels_.source, compiling_);
    loaded_.clear();
    for (State* state : {&next_, &backup_})
        for (Population& population : std::span(*state).subspan(types()))
            if (population.columns[1].storage() == Storage::Int8) population.columns[1] = Column(Storage::Int32);
}

template <class Real>
void CpuBackend<Real>::store(State state) {
    const auto isNarrow = [&](std::size_t population) {
        return next_[population].columns[1].storage() == Storage::Int8;
    };
    for (std::size_t population = types(); population < state.size(); ++population)
        if (isNarrow(population) && !isWithin(state[population], kernels_.cellRanges[population - types()]))
            widenCells();
    for (std::size_t population = types(); population < state.size(); ++population) {
        Population& grid = state[population];
        grid.columns[0] = Column(Storage::Bits64, grid.count);
        if (!isNarrow(population)) continue;
        Column narrow(Storage::Int8, grid.count);
        convertCells(narrow, grid.columns[1], grid.count);
        grid.columns[1] = std::move(narrow);
    }
    state_ = std::move(state);
}

// As Population::sumOfRows.
template <class Real>
std::uint64_t CpuBackend<Real>::sumOfCells(std::size_t population) const {
    const Column& values = state_[population].columns[1];
    std::uint64_t sum = counts_[population];
    for (std::size_t cell = 0; cell < counts_[population]; ++cell)
        sum += portable::combine(portable::combine(0, cell), values.bitsAt(cell));
    return sum;
}

#define WARREN_INSTANTIATE(Real)                                                              \
    template Column CpuBackend<Real>::readCells(const Population&, std::size_t, std::size_t); \
    template void CpuBackend<Real>::writeNextCells(std::size_t, const Column&, std::size_t);  \
    template void CpuBackend<Real>::store(State);                                             \
    template std::uint64_t CpuBackend<Real>::sumOfCells(std::size_t) const;
WARREN_INSTANTIATE(float)
WARREN_INSTANTIATE(double)
#undef WARREN_INSTANTIATE

}  // namespace warren
