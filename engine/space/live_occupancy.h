// The matrix of a lattice on which agents move, appear and vanish between searches. It is read as an Occupancy is, but
// each cell has a list.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>
#include <utility>

#include "space/structure.h"

namespace warren {

class LiveOccupancy {
public:
    static constexpr double mostCells = 0x1p26;

    // Empties it, in time that follows those who were on it.
    void reset(std::size_t cells, std::size_t room) {
        const std::size_t bits = cells + 4 * std::size_t{margin};
        if (lists_.size() == bits)
            for (const Entry& entry : entries_)
                if (entry.cell >= 0) lists_.data()[entry.cell] = {};
        if (lists_.size() != bits) lists_.assign(bits, {});
        counts_.assign(bits, 0);
        words_.assign(bits / 64, 0);
        entries_.assign(room, {});
    }

    // Fetches the entry of one row into the cache. Of another, whose entry should be there by now, it fetches what a
    // step would change: the entries beside it in its list, its cell, and those `stride` before and after. GCC drops a
    // call that does nothing but fetch, unless it is inlined first.
    [[gnu::always_inline]] void expect(std::int32_t later, std::int32_t soon, std::int32_t stride) const {
        if (later >= 0) __builtin_prefetch(entries_.data() + later);
        if (soon < 0) return;
        const Entry entry = entries_.data()[soon];
        for (const std::int32_t row : {entry.before, entry.after})
            __builtin_prefetch(entries_.data() + std::max(row, 0));
        for (const std::int32_t shift : {-stride, 0, stride}) {
            const std::int32_t cell = std::clamp(entry.cell + shift, 0, static_cast<std::int32_t>(lists_.size()) - 1);
            __builtin_prefetch(lists_.data() + cell);
            __builtin_prefetch(counts_.data() + cell);
        }
    }

    // To no cell if it is -1.
    void move(std::int32_t row, std::int32_t to) {
        Entry* const entries = entries_.data();
        const Entry entry = entries[row];
        const std::int32_t cell = to < 0 ? -1 : to + margin;
        if (entry.cell == cell) return;
        if (entry.cell >= 0) {
            (entry.before >= 0 ? entries[entry.before].after : lists_.data()[entry.cell].first) = entry.after;
            if (entry.after >= 0) entries[entry.after].before = entry.before;
            recount(entry.cell, -1);
        }
        entries[row] = {cell};
        if (cell < 0) return;
        const std::int32_t after = entries[row].after = std::exchange(lists_.data()[cell].first, row);
        if (after >= 0) entries[after].before = row;
        recount(cell, 1);
    }

    // It holds until the next reset.
    MatrixView view(MatrixView shape) const {
        shape.counts = counts_.data();
        shape.words = words_.data();
        shape.lists = lists_.data();
        shape.entries = entries_.data();
        return shape;
    }

    std::uint64_t bitsFrom(std::int32_t cell) const {
        const auto place = static_cast<std::uint32_t>(cell + margin);
        std::uint64_t bits = 0;
        std::memcpy(&bits, reinterpret_cast<const std::byte*>(words_.data()) + place / 8, sizeof bits);
        return bits >> (place % 8);
    }

    [[gnu::always_inline]] std::int32_t countOn(std::int32_t first, std::int32_t end) const {
        constexpr std::uint64_t eachByte = 0x0101010101010101;
        std::uint64_t count = 0, bits = 0;
        for (std::int32_t cell = first; cell < end; cell += 8) {
            std::uint64_t bytes = 0;
            std::memcpy(&bytes, counts_.data() + margin + cell, sizeof bytes);
            bytes <<= 8 * std::max(0, cell + 8 - end);
            count += bytes * eachByte >> 56U;
            bits |= bytes;
        }
        return (bits & MatrixView::crowdedBit * eachByte) == 0 ? static_cast<std::int32_t>(count)
                                                               : countCrowd(first, end);
    }

    template <class Visit>
    void forEachOn(std::int32_t first, std::int32_t end, const Visit& visit) const {
        for (; first < end; first += window)
            for (std::uint64_t bits = bitsFrom(first) & ((std::uint64_t{1} << std::min(end - first, window)) - 1);
                 bits != 0; bits &= bits - 1)
                forEachOnOccupied(first + std::countr_zero(bits), visit);
    }

    template <class Visit>
    void forEachOnOccupied(std::int32_t cell, const Visit& visit) const {
        for (std::int32_t row = lists_.data()[cell + margin].first; row >= 0; row = entries_.data()[row].after)
            visit(Span{row, row + 1});
    }

private:
    using List = MatrixView::List;
    using Entry = MatrixView::Entry;

    static constexpr std::int32_t margin = MatrixView::margin, window = 56;

    [[gnu::noinline]] std::int32_t countCrowd(std::int32_t first, std::int32_t end) const {
        return std::transform_reduce(lists_.data() + margin + first, lists_.data() + margin + end, 0, std::plus(),
                                     [](const List& list) { return list.count; });
    }

    void recount(std::int32_t bit, std::int32_t change) {
        const std::int32_t count = lists_.data()[bit].count += change;
        counts_.data()[bit] = MatrixView::byteOf(count);
        std::uint64_t& word = words_.data()[bit / 64];
        word = (word & ~(std::uint64_t{1} << bit % 64)) | std::uint64_t{count > 0} << bit % 64;
    }

    // As in a view.
    std::vector<List> lists_;
    std::vector<Entry> entries_;
    std::vector<std::uint8_t> counts_;
    std::vector<std::uint64_t> words_;
};

}  // namespace warren
