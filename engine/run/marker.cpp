#include "run/marker.h"

#include <algorithm>

#include "run/timeline.h"

namespace warren {
namespace {

Marker::Kind kindOf(const Edits& edits) {
    if (std::holds_alternative<SetModel>(edits[0])) return Marker::Kind::Model;
    if (std::ranges::any_of(edits, changesAgentsOrCells)) return Marker::Kind::Agents;
    return std::ranges::any_of(edits, changesResult) ? Marker::Kind::Settings : Marker::Kind::Method;
}

}  // namespace

std::vector<Marker> markersOf(std::span<const LogEntry> log) {
    std::vector<Marker> markers;
    for (const LogEntry& entry : log) markers.push_back({entry.step, entry.text, kindOf(entry.edits)});
    return markers;
}

}  // namespace warren
