#include "run/network_layout.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace warren {
namespace {

constexpr float sideOfLayout = 100, marginOfLayout = 3;

bool isLink(const AgentType& agent) { return agent.look.from && agent.look.to; }

// The rows of a layer in the order of their ids, so that the layout does not depend on how agents are stored.
std::vector<std::uint32_t> rowsInOrder(const Frame::Layer& layer) {
    std::vector<std::uint32_t> rows(layer.count);
    std::iota(rows.begin(), rows.end(), 0);
    if (!std::ranges::is_sorted(layer.ids))
        std::ranges::sort(rows, {}, [&](std::uint32_t row) { return layer.ids[row]; });
    return rows;
}

// `numbers` has each node's, by type and row.
std::vector<GraphEdge> edgesOf(const Frame& frame, const std::vector<std::vector<std::uint32_t>>& numbers) {
    std::vector<GraphEdge> edges;
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        const AgentType& agent = frame.model->agents[type];
        const Frame::Layer& layer = frame.layers[type];
        if (layer.from.empty()) continue;
        for (const std::uint32_t row : rowsInOrder(layer)) {
            const auto nodeAt = [&](std::optional<std::size_t> field,
                                    const std::vector<std::int32_t>& rows) -> std::optional<std::uint32_t> {
                if (!field) return numbers[type][row];
                const std::vector<std::uint32_t>& ofType = numbers[agent.fields[*field].type.of];
                return rows[row] < 0 || ofType.empty() ? std::nullopt : std::optional(ofType.data()[rows[row]]);
            };
            const auto a = nodeAt(agent.look.from, layer.fromRows), b = nodeAt(agent.look.to, layer.toRows);
            if (a && b && a != b) edges.emplace_back(*a, *b);
        }
    }
    return edges;
}

}  // namespace

bool hasLinks(const Model& model) {
    return std::ranges::any_of(model.agents, [](const AgentType& agent) { return agent.look.from || agent.look.to; });
}

bool opensLaidOut(const Frame& frame) {
    bool hasAny = false, haveLength = false;
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        const Frame::Layer& layer = frame.layers[type];
        if (frame.model->agents[type].look.hasForceLayout) return true;
        if (!frame.model->agents[type].ends) continue;
        hasAny = hasAny || layer.count > 0;
        for (std::size_t axis = 0; axis < layer.from.size(); ++axis)
            for (std::size_t row = 0; row < layer.count && !haveLength; ++row)
                haveLength = std::abs(layer.from[axis].data<float>()[row] - layer.to[axis].data<float>()[row]) > 0;
    }
    return hasAny && !haveLength;
}

void NetworkLayout::follow(std::vector<AgentKey> nodes, std::vector<GraphEdge> edges) {
    if (nodes == nodes_ && edges == edges_) return;
    std::vector<LayoutPoint> places(nodes.size(), NAN);

    for (std::size_t node = 0, old = 0; node < nodes.size(); ++node) {
        while (old < nodes_.size() && nodes_[old] < nodes[node]) ++old;
        if (old < nodes_.size() && nodes_[old] == nodes[node]) places[node] = places_[old];
    }
    layOutByForce(places, edges);
    nodes_ = std::move(nodes);
    edges_ = std::move(edges);
    places_ = std::move(places);
}

void NetworkLayout::apply(Frame& frame) {
    std::vector<AgentKey> nodes;
    std::vector<std::vector<std::uint32_t>> numbers(frame.layers.size());
    for (std::size_t type = 0; type < numbers.size(); ++type) {
        if (isLink(frame.model->agents[type])) continue;
        numbers[type].resize(frame.layers[type].count);
        for (const std::uint32_t row : rowsInOrder(frame.layers[type])) {
            numbers[type][row] = static_cast<std::uint32_t>(nodes.size());
            nodes.push_back({type, frame.layers[type].ids[row]});
        }
    }
    follow(std::move(nodes), edgesOf(frame, numbers));

    LayoutPoint low(HUGE_VALF, HUGE_VALF), high = -low;
    for (const LayoutPoint place : places_) {
        low = {std::min(low.real(), place.real()), std::min(low.imag(), place.imag())};
        high = {std::max(high.real(), place.real()), std::max(high.imag(), place.imag())};
    }
    const float scale =
        (sideOfLayout - 2 * marginOfLayout) / std::max({(high - low).real(), (high - low).imag(), 1.0F});
    for (std::size_t type = 0; type < numbers.size(); ++type) {
        Frame::Layer& layer = frame.layers[type];
        layer.axes.clear();
        for (const int axis : {0, 1}) {
            auto* const values = layer.axes.emplace_back(Storage::Float, layer.count).data<float>();
            for (std::size_t row = 0; row < numbers[type].size(); ++row) {
                const LayoutPoint place = (places_[numbers[type][row]] - (low + high) / 2.0F) * scale;
                values[row] = sideOfLayout / 2 + (axis == 0 ? place.real() : place.imag());
            }
        }
        layer.size = std::min(2.5F, 0.4F * sideOfLayout / std::sqrt(static_cast<float>(places_.size() + 1)));
        layer.headings.clear();
        layer.extents.clear();
    }
    placeLinks(frame);
    frame.world = {2, false, Edge::Walls, {sideOfLayout, sideOfLayout}};
    frame.heatMaps.clear();
    frame.partitions.clear();
    frame.isLaidOut = true;
}

}  // namespace warren
