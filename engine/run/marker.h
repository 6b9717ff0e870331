// The entries of a run's log, as charts and comparisons need them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace warren {

struct LogEntry;

struct Marker {
    enum class Kind : std::uint8_t { Method, Model, Settings, Agents };

    std::int32_t step = 0;
    std::string text;
    Kind kind = Kind::Method;

    bool operator==(const Marker&) const = default;
};

std::vector<Marker> markersOf(std::span<const LogEntry> log);

// What sets a twin apart from the other, as "fox_birth=0.4 at step 50". Of a drag, only the last value is given.
std::string ownEditsOf(std::vector<Marker> markers, const std::vector<Marker>& others);

// The edits that the others lack.
std::vector<Marker> markersApart(std::vector<Marker> markers, const std::vector<Marker>& others);

}  // namespace warren
