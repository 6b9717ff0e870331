#include "run/marker.h"

#include <algorithm>

#include "core/text.h"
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

std::vector<Marker> markersApart(std::vector<Marker> markers, const std::vector<Marker>& others) {
    // Twins share a long past, and then little.
    const auto [own, theirs] = std::ranges::mismatch(markers, others);
    const std::vector<Marker> later(theirs, others.end());
    markers.erase(markers.begin(), own);
    std::erase_if(markers, [&](const Marker& marker) { return std::ranges::count(later, marker) > 0; });
    return markers;
}

std::string ownEditsOf(std::vector<Marker> markers, const std::vector<Marker>& others) {
    markers = markersApart(std::move(markers), others);
    const auto matterOf = [](const Marker& marker) {
        return marker.kind == Marker::Kind::Agents ? std::string() : marker.text.substr(0, marker.text.find('='));
    };
    std::vector<std::string> parts;
    for (auto first = markers.begin(); first != markers.end();) {
        const auto end =
            std::find_if(first, markers.end(), [&](const Marker& next) { return matterOf(next) != matterOf(*first); });
        const bool isStroke = first->kind == Marker::Kind::Agents && end - first > 1;
        parts.push_back((isStroke ? std::to_string(end - first) + " edits of agents or cells" : std::prev(end)->text) +
                        " at step " + std::to_string(first->step));
        first = end;
    }
    return join(parts, ", ");
}

}  // namespace warren
