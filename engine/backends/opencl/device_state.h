// The agents' columns on a device. All types share two arenas of one layout, `state` and `next`, so that a kernel
// needs the same few arguments whatever the model.
#pragma once

#include "backends/opencl/device.h"
#include "codegen/kernels.h"

namespace warren {

class DeviceState {
public:
    DeviceState(Device& device, const Model& model, Precision precision);

    // Makes room for `rooms` rows of each type, keeping the first `counts` rows of the state.
    void reserve(const std::vector<std::size_t>& rooms, const std::vector<std::size_t>& counts);

    void store(const State& from);
    void writeNext(std::size_t type, std::size_t column, std::span<const std::byte> values);
    Population read(const DeviceBuffer& arena, std::size_t type, std::span<const std::size_t> wanted,
                    std::size_t count);

    // The copy is packed, so it outlives a change of layout.
    void backUp(const std::vector<std::size_t>& counts) { transfer(counts, true); }
    void restore(const std::vector<std::size_t>& counts) { transfer(counts, false); }

    // Row i of `from` becomes row places[i] of `to`, unless that is -1.
    void moveRows(const DeviceBuffer& from, const DeviceBuffer& to, std::size_t type, std::size_t count,
                  const DeviceBuffer& places);
    void copyRows(const DeviceBuffer& from, const DeviceBuffer& to, std::size_t type, std::size_t count);
    void commitColumn(std::size_t type, std::size_t column, std::size_t count);  // from `next` to `state`
    void swap() { std::swap(state, next); }

    std::size_t firstColumn(std::size_t type) const { return firstColumn_[type]; }

    DeviceBuffer state, next;
    DeviceBuffer columns;  // where each column starts in an arena

private:
    void transfer(const std::vector<std::size_t>& counts, bool out);

    Device& device_;
    std::vector<Storage> storage_;
    std::vector<std::size_t> firstColumn_, capacity_;
    std::vector<cl_ulong> starts_;
    DeviceBuffer widths_, backup_;
};

}  // namespace warren
