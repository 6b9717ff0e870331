// Values in a message, to be taken in the order in which they were put. All ranks run one build of the program.
#pragma once

#include <cstring>
#include <ranges>
#include <stdexcept>
#include <tuple>
#include <type_traits>

#include "backends/mpi/transport.h"
#include "core/columns.h"

namespace warren {

// It carries plain values, populations, and strings, vectors and tuples of these.
class Packet {
public:
    Packet() = default;
    explicit Packet(Transport::Words message) : words(std::move(message)) {}

    template <class... Values>
    static Packet of(const Values&... values) {
        Packet packet;
        packet.put(values...);
        return packet;
    }

    template <class... Values>
    void put(const Values&... values) {
        (putOne(values), ...);
    }

    template <class... Values>
    void take(Values&&... values) {  // NOLINT(cppcoreguidelines-missing-std-forward): a std::tie is filled in place
        (takeOne(values), ...);
    }

    template <class Value>
    Value take() {
        Value value{};
        takeOne(value);
        return value;
    }

    Population takePopulation() {
        const auto count = take<std::size_t>();
        Population population(take<std::vector<Storage>>(), count);
        for (Column& column : population.columns) takeBytes(column.data(), count * widthOf(column.storage()));
        return population;
    }

    void putBytes(const void* from, std::size_t bytes) {
        const std::size_t first = words.size();
        words.resize(first + (bytes + 7) / 8);
        if (bytes > 0) std::memcpy(words.data() + first, from, bytes);
    }

    void takeBytes(void* to, std::size_t bytes) {
        if ((bytes + 7) / 8 > words.size() - taken_) throw std::logic_error("the ranks are out of step");
        if (bytes > 0) std::memcpy(to, words.data() + taken_, bytes);
        taken_ += (bytes + 7) / 8;
    }

    Transport::Words words;

private:
    template <class Value>
    static constexpr bool isTuple = requires { std::tuple_size<Value>::value; } && !std::ranges::range<Value>;

    template <class Value>
    void putOne(const Value& value) {
        if constexpr (std::is_same_v<Value, Population>) {
            std::vector<Storage> layout;
            layout.reserve(value.columns.size());
            for (const Column& column : value.columns) layout.push_back(column.storage());
            put(value.count, layout);
            for (const Column& column : value.columns) putBytes(column.data(), value.count * widthOf(column.storage()));
        } else if constexpr (isTuple<Value>) {
            std::apply([this](const auto&... parts) { this->put(parts...); }, value);
        } else if constexpr (std::is_trivially_copyable_v<Value>) {
            putBytes(&value, sizeof value);
        } else if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
            put(value.size());
            putBytes(value.data(), value.size() * sizeof(typename Value::value_type));
        } else {
            put(value.size());
            for (const auto& item : value) putOne(item);
        }
    }

    template <class Value>
    void takeOne(Value& value) {
        if constexpr (isTuple<Value>) {
            std::apply([this](auto&... parts) { this->take(parts...); }, value);
        } else if constexpr (std::is_trivially_copyable_v<Value>) {
            takeBytes(&value, sizeof value);
        } else if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
            value.resize(take<std::size_t>());
            takeBytes(value.data(), value.size() * sizeof(typename Value::value_type));
        } else {
            value.resize(take<std::size_t>());
            for (auto& item : value) takeOne(item);
        }
    }

    std::size_t taken_ = 0;
};

}  // namespace warren
