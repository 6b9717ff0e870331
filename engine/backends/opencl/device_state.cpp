#include "backends/opencl/device_state.h"

#include <algorithm>

#include "language/ir/storage.h"

namespace warren {

DeviceState::DeviceState(Device& device, const Model& model, Precision precision)
    : device_(device), firstColumn_{0}, capacity_(model.populations()) {
    std::vector<cl_int> widths;
    for (std::size_t population = 0; population < capacity_.size(); ++population) {
        for (const Storage storage : storageOf(model, population, precision)) {
            storage_.push_back(storage);
            widths.push_back(static_cast<cl_int>(widthOf(storage)));
        }
        firstColumn_.push_back(storage_.size());
    }
    device_.upload(widths_, widths);
    const std::vector<std::size_t> none(capacity_.size());
    reserve(none, none);
}

void DeviceState::reserve(const std::vector<std::size_t>& rooms, const std::vector<std::size_t>& counts) {
    if (state.bytes > 0 && std::ranges::equal(rooms, capacity_, std::less_equal())) return;
    std::vector<std::size_t> capacity;
    std::vector<cl_ulong> starts;
    std::size_t bytes = 0;
    // With room to grow, if the device allows so much in one piece.
    for (const bool tight : {false, true}) {
        capacity = capacity_;
        starts.clear();
        bytes = 0;
        for (std::size_t type = 0; type < rooms.size(); ++type) {
            // A multiple of 64 rows aligns every column, and an empty type still has a row 0 to read after a fault.
            if (rooms[type] >= capacity[type])
                capacity[type] = (rooms[type] + (tight ? 0 : rooms[type] / 2) + 64) / 64 * 64;
            for (std::size_t column = firstColumn_[type]; column < firstColumn_[type + 1]; ++column) {
                starts.push_back(bytes);
                bytes += capacity[type] * widthOf(storage_[column]);
            }
        }
        bytes += Column::padding;  // searches read whole vectors
        if (bytes <= device_.largestBuffer()) break;
    }
    DeviceBuffer largerState;
    DeviceBuffer largerNext;
    device_.reserve(largerState, bytes);
    device_.reserve(largerNext, bytes);
    for (std::size_t type = 0; type < rooms.size() && state.bytes > 0; ++type)
        for (std::size_t column = firstColumn_[type]; column < firstColumn_[type + 1]; ++column)
            device_.copy(state, starts_[column], largerState, starts[column], counts[type] * widthOf(storage_[column]));
    device_.upload(columns, starts);
    state = std::move(largerState);
    next = std::move(largerNext);
    starts_ = std::move(starts);
    capacity_ = std::move(capacity);
}

void DeviceState::store(const State& from) {
    std::vector<std::size_t> counts;
    for (const Population& population : from) counts.push_back(population.count);
    reserve(counts, std::vector<std::size_t>(counts.size()));
    std::size_t place = 0;
    for (const Population& population : from)
        for (const Column& column : population.columns)
            device_.write(state, starts_[place++], column.data(), population.count * widthOf(column.storage()));
}

void DeviceState::writeNext(std::size_t type, std::size_t column, std::span<const std::byte> values) {
    device_.write(next, starts_[firstColumn_[type] + column], values.data(), values.size());
}

Population DeviceState::read(const DeviceBuffer& arena, std::size_t type, std::span<const std::size_t> wanted,
                             std::size_t count) {
    Population population({}, count);
    for (const std::size_t number : wanted) {
        const std::size_t place = firstColumn_[type] + number;
        Column& column = population.columns.emplace_back(storage_[place], count);
        device_.read(arena, starts_[place], column.data(), count * widthOf(column.storage()));
    }
    return population;
}

void DeviceState::transfer(const std::vector<std::size_t>& counts, bool out) {
    if (out) device_.reserve(backup_, starts_.back() + capacity_.back() * widthOf(storage_.back()));
    std::size_t packed = 0;
    for (std::size_t type = 0; type < counts.size(); ++type) {
        for (std::size_t column = firstColumn_[type]; column < firstColumn_[type + 1]; ++column) {
            const std::size_t bytes = counts[type] * widthOf(storage_[column]);
            if (out)
                device_.copy(state, starts_[column], backup_, packed, bytes);
            else
                device_.copy(backup_, packed, state, starts_[column], bytes);
            packed += bytes;
        }
    }
}

void DeviceState::moveRows(const DeviceBuffer& from, const DeviceBuffer& to, std::size_t type, std::size_t count,
                           const DeviceBuffer& places) {
    device_.run("moveRows", count, count, from, to, columns, widths_, firstColumn_[type], firstColumn_[type + 1],
                places);
}

void DeviceState::copyRows(const DeviceBuffer& from, const DeviceBuffer& to, std::size_t type, std::size_t count) {
    for (std::size_t column = firstColumn_[type]; column < firstColumn_[type + 1]; ++column)
        device_.copy(from, starts_[column], to, starts_[column], count * widthOf(storage_[column]));
}

void DeviceState::commitColumn(std::size_t type, std::size_t column, std::size_t count) {
    const std::size_t place = firstColumn_[type] + column;
    device_.copy(next, starts_[place], state, starts_[place], count * widthOf(storage_[place]));
}

}  // namespace warren
