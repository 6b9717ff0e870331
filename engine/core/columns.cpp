#include "core/columns.h"

#include <hwy/contrib/sort/vqsort.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <numeric>

#include <atomic>
#include <bit>
#include "core/portable.h"

namespace warren {
namespace {

template <std::size_t width>
void gatherRows(std::byte* to, const std::byte* from, std::span<const std::int32_t> rows) {
    const std::size_t count = rows.size();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; ++i)
        std::memcpy(to + i * width, from + static_cast<std::size_t>(rows[i]) * width, width);
}

// On a cache line, so that no whole vector of rows lies across two. Large blocks are cleared by giving their pages
// back, which then cost nothing until they are written.
void* alignedZeros(std::size_t bytes) {
    constexpr std::size_t hugePage = std::size_t{2} << 20U;
    const bool large = bytes >= std::size_t{256} << 10U, huge = bytes >= hugePage;
    const std::size_t unit = huge ? hugePage : large ? static_cast<std::size_t>(getpagesize()) : 64;
    const std::size_t size = (bytes + unit - 1) / unit * unit;
    void* const block = std::aligned_alloc(unit, size);
    if (block == nullptr) throw std::bad_alloc();
    if (!large || madvise(block, size, MADV_DONTNEED) != 0) std::memset(block, 0, size);
    if (huge) madvise(block, bytes / hugePage * hugePage, MADV_HUGEPAGE);
    return block;
}

}  // namespace

Column::Column(Storage storage, std::size_t capacity) : storage_(storage) { reserve(capacity); }

void Column::reserve(std::size_t rows, std::size_t kept) {
    if (bytes_ && rows <= capacity_) return;
    const std::size_t capacity = bytes_ ? rows + rows / 4 : rows;
    // Large columns start at different places in a page. Otherwise their rows would share the same few sets of the
    // cache, and a load from one would wait behind a store to another.
    static std::atomic<std::size_t> made = 0;
    const std::size_t size = capacity * widthOf(storage_), front = padding + (size < 8192 ? 0 : made++ % 11 * 320);
    std::unique_ptr<void, Free> bytes(alignedZeros(front + size + padding));
    void* const first = static_cast<std::byte*>(bytes.get()) + front;
    if (kept > 0) std::memcpy(first, rows_, kept * widthOf(storage_));
    bytes_ = std::move(bytes);
    rows_ = first;
    capacity_ = capacity;
}

void Column::gather(const Column& from, std::span<const std::int32_t> rows, std::size_t first) {
    std::byte* const to = data<std::byte>() + first * widthOf(storage_);
    if (widthOf(storage_) == 4)
        gatherRows<4>(to, from.data<std::byte>(), rows);
    else if (widthOf(storage_) == 1)
        gatherRows<1>(to, from.data<std::byte>(), rows);
    else
        gatherRows<8>(to, from.data<std::byte>(), rows);
}

void Column::copyRows(const Column& from, std::size_t first, std::size_t rows) {
    const std::size_t width = widthOf(storage_);
    std::memcpy(data<std::byte>() + first * width, from.data<std::byte>() + first * width, rows * width);
}

Column Column::copy(std::size_t rows) const {
    Column result(storage_, rows);
    result.copyRows(*this, 0, rows);
    return result;
}

std::uint64_t Column::bitsAt(std::size_t row) const {
    if (storage_ == Storage::Int8) return static_cast<std::uint32_t>(std::int32_t{data<std::int8_t>()[row]});
    if (widthOf(storage_) == 8) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, data<std::byte>() + row * 8, 8);
        return bits;
    }
    std::uint32_t bits = 0;
    std::memcpy(&bits, data<std::byte>() + row * 4, 4);
    return bits;
}

double Column::get(std::size_t row) const {
    switch (storage_) {
    case Storage::Int8: return data<std::int8_t>()[row];
    case Storage::Int32: return data<std::int32_t>()[row];
    case Storage::Bits64: return static_cast<double>(data<std::uint64_t>()[row]);
    case Storage::Float: return data<float>()[row];
    case Storage::Double: break;
    }
    return data<double>()[row];
}

void Column::set(std::size_t row, double value) {
    switch (storage_) {
    case Storage::Int8: data<std::int8_t>()[row] = static_cast<std::int8_t>(value); break;
    case Storage::Int32: data<std::int32_t>()[row] = static_cast<std::int32_t>(value); break;
    case Storage::Bits64: data<std::uint64_t>()[row] = static_cast<std::uint64_t>(value); break;
    case Storage::Float: data<float>()[row] = static_cast<float>(value); break;
    case Storage::Double: data<double>()[row] = value; break;
    }
}

Population::Population(std::span<const Storage> layout, std::size_t rows) : count(rows) {
    for (const Storage storage : layout) columns.emplace_back(storage, rows);
}

Population Population::clone() const {
    Population copy({}, count);
    for (const Column& column : columns) copy.columns.push_back(column.copy(count));
    return copy;
}

Population Population::picked(std::span<const std::int32_t> rows) const {
    Population some({}, rows.size());
    for (const Column& column : columns) some.columns.emplace_back(column.storage(), some.count).gather(column, rows);
    return some;
}

void Population::append(const Population& more) {
    std::vector<std::int32_t> rows(more.count);
    std::iota(rows.begin(), rows.end(), 0);
    for (std::size_t column = 0; column < columns.size(); ++column) {
        columns[column].reserve(count + more.count, count);
        columns[column].gather(more.columns[column], rows, count);
    }
    count += more.count;
}

std::optional<std::size_t> Population::rowOf(std::uint64_t id) const {
    const auto row = static_cast<std::size_t>(std::find(ids(), ids() + count, id) - ids());
    return row < count ? std::optional(row) : std::nullopt;
}

std::vector<std::int32_t> Population::rowsOf(std::span<const std::uint64_t> references) const {
    const std::uint64_t* const own = ids();
    std::vector<std::int32_t> rows(references.size());
    if (count == 0 || (own[count - 1] + 1 == count && std::is_sorted(own, own + count))) {
        std::ranges::transform(references, rows.begin(), [this](std::uint64_t reference) {
            return reference <= count ? static_cast<std::int32_t>(reference) - 1 : -1;
        });
        return rows;
    }
    // Places in the table, and then the ids that they lead to, are fetched ahead, as they may be anywhere in memory.
    constexpr std::size_t ahead = 12;
    Column room(Storage::Int32, std::bit_ceil(3 * count));  // for its huge pages
    const std::span table(room.data<std::int32_t>(), std::bit_ceil(3 * count));
    std::ranges::fill(table, -1);
    const std::size_t mask = table.size() - 1;
    const auto homeOf = [&](std::uint64_t id) { return portable::mixBits(id) & mask; };
    for (std::size_t row = 0; row < count; ++row) {
        if (row + ahead < count) __builtin_prefetch(&table[homeOf(own[row + ahead])]);
        std::size_t place = homeOf(own[row]);
        while (table[place] >= 0) place = (place + 1) & mask;
        table[place] = static_cast<std::int32_t>(row);
    }
    for (std::size_t i = 0; i < references.size(); ++i) {
        if (i + 2 * ahead < references.size()) {
            __builtin_prefetch(&table[homeOf(references[i + 2 * ahead] - 1)]);
            __builtin_prefetch(own + std::max(table[homeOf(references[i + ahead] - 1)], 0));
        }
        std::size_t place = homeOf(references[i] - 1);
        while (table[place] >= 0 && own[table[place]] + 1 != references[i]) place = (place + 1) & mask;
        rows[i] = table[place];
    }
    return rows;
}

std::size_t Population::bytes() const {
    std::size_t width = 0;
    for (const Column& column : columns) width += widthOf(column.storage());
    return width * count;
}

void Population::copyRows(const Population& from, std::size_t first, std::size_t rows) {
    for (std::size_t column = 0; column < columns.size(); ++column)
        columns[column].copyRows(from.columns[column], first, rows);
}

std::vector<std::int32_t> Population::rowsById() const {
    std::vector<std::int32_t> rows(count);
    std::iota(rows.begin(), rows.end(), 0);
    if (std::is_sorted(ids(), ids() + count)) return rows;
    Column room(Storage::Bits64, 2 * count);  // for its huge pages
    const std::span keyed(room.data<hwy::uint128_t>(), count);
    for (std::size_t row = 0; row < count; ++row) keyed[row] = {.lo = row, .hi = ids()[row]};
    hwy::Sorter()(keyed.data(), count, hwy::SortAscending());
    std::ranges::transform(keyed, rows.begin(), [](const auto& entry) { return static_cast<std::int32_t>(entry.lo); });
    return rows;
}

State clone(const State& state) {
    State copy;
    for (const Population& population : state) copy.push_back(population.clone());
    return copy;
}

std::uint64_t Population::hashOfRow(std::size_t row) const {
    std::uint64_t agent = 0;
    for (const Column& column : columns) agent = portable::combine(agent, column.bitsAt(row));
    return agent;
}

std::uint64_t Population::sumOfRows() const {
    std::uint64_t sum = count;
    for (std::size_t row = 0; row < count; ++row) sum += hashOfRow(row);
    return sum;
}

std::uint64_t hashOfSums(std::span<const std::uint64_t> sums) {
    return std::accumulate(sums.begin(), sums.end(), std::uint64_t{0}, portable::combine);
}

std::uint64_t hashOf(const State& state) {
    std::vector<std::uint64_t> sums(state.size());
    std::ranges::transform(state, sums.begin(), &Population::sumOfRows);
    return hashOfSums(sums);
}

}  // namespace warren
