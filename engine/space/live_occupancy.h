// The matrix of a lattice on which agents move, appear and vanish between searches. It is read as an Occupancy is, but
// each cell has a list.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>

#include "space/structure.h"

namespace warren {

class LiveOccupancy {
public:
    static constexpr double mostCells = 0x1p26;

    // Empties it, in time that follows those who were on it.
    void reset(std::size_t cells, std::size_t room) {
        if (cells_.size() == cells)
            for (const Entry& entry : entries_)
                if (entry.cell >= 0) cells_.data()[entry.cell] = {};
        if (cells_.size() != cells) cells_.assign(cells, {});
        for (Bits* bits : {&occupied_, &crowded_}) bits->assign(cells / 8 + 32, 0);
        entries_.assign(room, {});
    }

    // Fetches the entry of one row into the cache, and the cell of another, whose entry should be there by now.
    void expect(std::int32_t later, std::int32_t soon) const {
        if (later >= 0) __builtin_prefetch(entries_.data() + later);
        if (soon >= 0) __builtin_prefetch(cells_.data() + std::max(entries_.data()[soon].cell, 0));
    }

    // To no cell if it is -1.
    void move(std::int32_t row, std::int32_t cell) {
        Entry* const entries = entries_.data();
        const Entry entry = entries[row];
        if (entry.cell == cell) return;
        if (entry.cell >= 0) {
            Cell& old = cells_.data()[entry.cell];
            (entry.before >= 0 ? entries[entry.before].after : old.first) = entry.after;
            if (entry.after >= 0) entries[entry.after].before = entry.before;
            --old.count;
            mark(old.count == 0 ? occupied_ : crowded_, entry.cell, old.count > 1);
        }
        entries[row] = {cell};
        if (cell < 0) return;
        Cell& now = cells_.data()[cell];
        if (now.first >= 0) entries[now.first].before = row;
        entries[row].after = now.first;
        now = {row, now.count + 1};
        mark(now.count == 1 ? occupied_ : crowded_, cell, true);
    }

    std::uint64_t bitsFrom(std::int32_t cell) const { return read(occupied_, cell); }

    std::int32_t countOn(std::int32_t first, std::int32_t end) const {
        std::int32_t count = 0;
        for (; first < end; first += window) {
            const std::uint64_t inReach = (std::uint64_t{1} << std::min(end - first, window)) - 1;
            count += std::popcount(read(occupied_, first) & inReach);
            for (std::uint64_t bits = read(crowded_, first) & inReach; bits != 0; bits &= bits - 1)
                count += cells_.data()[first + std::countr_zero(bits)].count - 1;
        }
        return count;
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
        for (std::int32_t row = cells_.data()[cell].first; row >= 0; row = entries_.data()[row].after)
            visit(Span{row, row + 1});
    }

private:
    static constexpr std::int32_t margin = 64, window = 56;

    struct Cell {
        std::int32_t first = -1, count = 0;
    };
    struct Entry {
        std::int32_t cell = -1, before = -1, after = -1;
    };

    using Bits = std::vector<std::uint8_t>;

    static std::uint64_t read(const Bits& bytes, std::int32_t cell) {
        const auto place = static_cast<std::uint32_t>(cell + margin);
        std::uint64_t bits = 0;
        std::memcpy(&bits, bytes.data() + place / 8, sizeof bits);
        return bits >> (place % 8);
    }

    static void mark(Bits& bytes, std::int32_t cell, bool holds) {
        const auto place = static_cast<std::uint32_t>(cell + margin);
        std::uint8_t& byte = bytes[place / 8];
        byte = static_cast<std::uint8_t>((byte & ~(1U << place % 8)) | (holds ? 1U : 0U) << place % 8);
    }

    std::vector<Cell> cells_;
    std::vector<Entry> entries_;  // by row
    Bits occupied_, crowded_;     // a bit for each cell that has somebody, and that has several
};

}  // namespace warren
