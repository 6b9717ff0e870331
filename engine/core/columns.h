// Agent state as columns. Column 0 of a population holds the ids, the next ones the position, and the rest the fields.
// The order of the rows means nothing: no result may depend on it.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace warren {

// Int8 is only for the cells that the CPU back end holds, and they leave it as Int32.
enum class Storage : std::uint8_t { Int32, Bits64, Float, Double, Int8 };

constexpr std::size_t widthOf(Storage storage) {
    return storage == Storage::Int8 ? 1 : storage == Storage::Int32 || storage == Storage::Float ? 4 : 8;
}

class Column {
public:
    // This many readable bytes come before the first row and after the last, so that vector loads need no special
    // round.
    static constexpr std::size_t padding = 128;

    explicit Column(Storage storage, std::size_t capacity = 0);

    // Makes room for `rows`, keeping the first `kept`. Rows that are never written cost no memory.
    void reserve(std::size_t rows, std::size_t kept = 0);

    // Makes row `first + i` a copy of row `rows[i]` of `from`.
    void gather(const Column& from, std::span<const std::int32_t> rows, std::size_t first = 0);

    void copyRows(const Column& from, std::size_t first, std::size_t rows);
    Column copy(std::size_t rows) const;

    std::uint64_t bitsAt(std::size_t row) const;  // as a hash takes them
    double get(std::size_t row) const;
    void set(std::size_t row, double value);

    Storage storage() const { return storage_; }
    template <class T = void>
    T* data() {
        return static_cast<T*>(rows_);
    }
    template <class T = void>
    const T* data() const {
        return static_cast<const T*>(rows_);
    }

private:
    struct Free {
        void operator()(void* bytes) const { std::free(bytes); }
    };

    Storage storage_;
    std::size_t capacity_ = 0;
    std::unique_ptr<void, Free> bytes_;
    void* rows_ = nullptr;  // within those
};

struct Population {
    static constexpr std::size_t firstAxis = 1;

    Population(std::span<const Storage> layout, std::size_t rows);
    Population clone() const;
    Population picked(std::span<const std::int32_t> rows) const;
    void append(const Population& more);
    void copyRows(const Population& from, std::size_t first, std::size_t rows);

    const std::uint64_t* ids() const { return columns[0].data<std::uint64_t>(); }
    std::vector<std::int32_t> rowsById() const;
    std::optional<std::size_t> rowOf(std::uint64_t id) const;
    // For each reference, which is an id plus one, its row or -1.
    std::vector<std::int32_t> rowsOf(std::span<const std::uint64_t> references) const;
    std::size_t bytes() const;

    // What it gives to a hash. Those of its parts add up to it.
    std::uint64_t sumOfRows() const;
    std::uint64_t hashOfRow(std::size_t row) const;

    std::size_t count = 0;
    std::vector<Column> columns;
};

struct AgentKey {
    std::size_t type = 0;
    std::uint64_t id = 0;

    auto operator<=>(const AgentKey&) const = default;
};

// One population for each agent type, then one for each grid, and then one for the global variables if there are any.
using State = std::vector<Population>;

State clone(const State& state);

// Covers every bit of every agent, whatever the order of the rows.
std::uint64_t hashOf(const State& state);
std::uint64_t hashOfSums(std::span<const std::uint64_t> sums);

}  // namespace warren
