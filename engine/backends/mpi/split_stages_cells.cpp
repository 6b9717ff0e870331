// The part of SplitStages that shares out the work on grids. Every rank holds each grid whole, as an agent may read any
// cell, but works out only its own run of the cells.
#include <algorithm>

#include "backends/mpi/split_stages.h"

namespace warren {
namespace {

struct CellClaim {
    std::uint64_t cell, ticket;  // the cell is counted through all the grids
};

}  // namespace

// Each list of deposits or changes goes to the rank that works out its cell, as the cell and then each entry but for
// its link. Within a list, entries keep their order: see afterAssignments in preludes/changes.inc.
template <class Real>
void SplitStages<Real>::forwardLists(std::size_t population, std::size_t place, std::size_t entrySize) {
    Column& links = this->links_;
    const auto heads = static_cast<std::size_t>(this->uniforms_.integers[place]);
    std::vector<Packet> packets;
    for (std::size_t rank = 0; rank < cluster_.ranks(); ++rank) {
        const auto [first, count] = shareOfRank(this->counts_[population], rank);
        const int* const from = links.data<int>();
        std::vector<int> entries;
        for (std::size_t cell = first; cell < first + count && rank != cluster_.rank(); ++cell)
            for (int entry = from[heads + cell]; entry >= 0; entry = from[entry]) {
                entries.push_back(static_cast<int>(cell));
                entries.insert(entries.end(), from + entry + 1, from + entry + entrySize);
            }
        packets.push_back(Packet::of(entries));
    }
    std::size_t& used = this->uniforms_.links;
    for (Packet& packet : cluster_.exchange(std::move(packets))) {
        const auto entries = packet.take<std::vector<int>>();
        if (used + entries.size() >= INT32_MAX) throw RunError("there are too many changes to cells for one step");
        links.reserve(used + entries.size(), used);
        for (std::size_t end = entries.size(); end > 0; end -= entrySize, used += entrySize) {
            int* const entry = links.data<int>() + used;
            std::copy_n(&entries[end - entrySize], entrySize, entry);
            entry[0] = std::exchange((links.data<int>() + heads)[entry[0]], static_cast<int>(used));
        }
    }
}

template <class Real>
void SplitStages<Real>::launchStencil(KernelId kernel) {
    const Counts& group = this->kernels_.stencils[kernel.number];
    for (const std::size_t grid : group) {
        const std::size_t population = this->types() + grid;
        if (this->model_->grids[grid].isAddedTo)
            forwardLists(population, this->kernels_.layout.grid[grid], depositSize);
        if (this->model_->grids[grid].isAssigned)
            forwardLists(population, BufferLayout::changes(population), changeSize);
    }
    const auto [first, count] = shareOf(this->counts_[this->types() + group[0]]);
    Base::launch(kernel, first, first + count, {});
}

// The terms are moved to the front, where those of a rank's own agents would be.
template <class Real>
void SplitStages<Real>::measureCells(KernelId kernel, std::size_t cells) {
    const auto [first, count] = shareOf(cells);
    Base::launch(kernel, first, first + count, {});
    long* const terms = this->terms_.template data<long>();
    std::shift_left(terms, terms + first + count, static_cast<std::ptrdiff_t>(first));
    measured_ = count;
}

template <class Real>
void SplitStages<Real>::commitGrid(std::size_t population) {
    Column& values = this->next_[population].columns[1];
    const auto bytesOf = [&](std::size_t rank) {
        const auto [first, count] = shareOfRank(this->counts_[population], rank);
        const std::size_t width = widthOf(values.storage());
        return std::span(values.data<std::byte>() + first * width, count * width);
    };
    Packet own;
    own.putBytes(bytesOf(cluster_.rank()).data(), bytesOf(cluster_.rank()).size());
    for (std::size_t rank = 0; Packet & packet : cluster_.share(own)) {
        if (rank != cluster_.rank()) packet.takeBytes(bytesOf(rank).data(), bytesOf(rank).size());
        ++rank;
    }
    Base::commitGrid(population);
}

// A cell that nobody here has asked for holds a stale ticket, which nobody here reads.
template <class Real>
void SplitStages<Real>::addOtherClaimsOnCells() {
    const std::size_t first = this->bases_[this->types()];
    auto* const claims = this->claims_.template data<std::uint64_t>() + first;
    std::vector<CellClaim> own;
    for (const auto& contestant : this->contestants_)
        if (const auto slot = static_cast<std::size_t>(*contestant.target / 2);
            slot >= first && claims[slot - first] == contestant.ticket)
            own.push_back({slot - first, contestant.ticket});
    for (Packet& packet : cluster_.share(Packet::of(own)))
        for (const auto [cell, ticket] : packet.take<std::vector<CellClaim>>())
            claims[cell] = std::min(claims[cell], ticket);
}

#define WARREN_INSTANTIATE(Real)                                          \
    template void SplitStages<Real>::launchStencil(KernelId);             \
    template void SplitStages<Real>::measureCells(KernelId, std::size_t); \
    template void SplitStages<Real>::commitGrid(std::size_t);             \
    template void SplitStages<Real>::addOtherClaimsOnCells();
WARREN_INSTANTIATE(float)
WARREN_INSTANTIATE(double)
#undef WARREN_INSTANTIATE

}  // namespace warren
