#include "picture/line_picture.h"

#include <cmath>

#include <algorithm>
#include "picture/tint_scale.h"

namespace warren {
namespace {

constexpr std::size_t mostLines = 500'000;  // past this, lines are a blur that only slows the window

std::uint32_t faded(std::uint32_t colour, double opacity) {
    return colour | static_cast<std::uint32_t>(255 * opacity) << 24U;
}

}  // namespace

LinePicture::LinePicture(const Frame& frame, const Trails& trails, const Camera& camera, const Projection& projection,
                         const QRect& region)
    : frame_(frame), projection_(projection), region_(QRectF(region).adjusted(-8, -8, 8, 8)) {
    // In pieces, so that an edge that passes behind the camera keeps its visible part.
    if (frame.world.edge != Edge::Open) addBox(boxOf(frame), 0xFF394254, camera.isSolid() ? 32 : 1);
    addPartitions();
    for (const Trails::Leg& leg : trails.legs()) {
        const AgentType& agent = frame.model->agents[leg.type];
        const TintScale scale = tintScale(frame, leg.type);
        const double opacity = 0.55 * (1 - static_cast<double>(frame.step - leg.step) / agent.look.trail);
        for (const Trails::Segment& segment : *leg.segments)
            addShortestWay(segment.to, segment.from, faded(scale[segment.tint], opacity));
    }
    for (std::size_t type = 0; type < frame.layers.size(); ++type) addLayer(type);
}

void LinePicture::addLine(const glm::dvec3& from, const glm::dvec3& to, std::uint32_t colour) {
    const Projection::Spot a = projection_(from);
    const Projection::Spot b = projection_(to);
    const glm::dvec2 low = glm::min(a.pixel, b.pixel);
    const glm::dvec2 high = glm::max(a.pixel, b.pixel);
    // Written so that an end that is not a number fails.
    const bool inView =
        high.x >= region_.left() && low.x <= region_.right() && high.y >= region_.top() && low.y <= region_.bottom();
    if (!(a.scale > 0 && b.scale > 0 && inView && std::isfinite(a.pixel.x + b.pixel.x)) || lines.size() >= mostLines)
        return;
    lines.push_back({a.pixel, b.pixel, colour});
}

// A line across the seam of a torus is drawn in parts, each as far as the edge.
void LinePicture::addShortestWay(const glm::dvec3& from, const glm::dvec3& to, std::uint32_t colour) {
    const World& world = frame_.world;
    const glm::dvec3 extent(world.extent[0], world.extent[1], world.extent[2]);
    const double margin = world.lattice ? 0.5 : 0;
    glm::dvec3 start = from, way = to - from, jumps(0), crossings(HUGE_VAL);  // as shares of the way
    for (int axis = 0; axis < 3 && world.edge == Edge::Wrap; ++axis) {
        if (!(2 * std::abs(way[axis]) > extent[axis])) continue;
        jumps[axis] = std::copysign(extent[axis], way[axis]);
        way[axis] -= jumps[axis];
        crossings[axis] = ((jumps[axis] < 0 ? extent[axis] : 0) - margin - from[axis]) / way[axis];
    }
    for (double done = 0;;) {
        const int axis = crossings.x <= std::min(crossings.y, crossings.z) ? 0 : crossings.y <= crossings.z ? 1 : 2;
        const double next = std::min(crossings[axis], 1.0);
        if (next > done) addLine(start + done * way, start + next * way, colour);
        if (!(crossings[axis] < 1)) return;
        start[axis] += jumps[axis];
        crossings[axis] = HUGE_VAL;
        done = next;
    }
}

void LinePicture::addBox(const Box& box, std::uint32_t colour, int pieces) {
    const int corners = frame_.world.dimensions >= 3 ? 8 : 4;
    for (int corner = 0; corner < corners; ++corner) {
        for (int axis = 1; axis < corners; axis *= 2) {
            const auto along = [&](int piece) {
                return glm::mix(cornerOf(box, corner), cornerOf(box, corner | axis),
                                static_cast<double>(piece) / pieces);
            };
            for (int piece = 0; piece < pieces && (corner & axis) == 0; ++piece)
                addLine(along(piece), along(piece + 1), colour);
        }
    }
}

void LinePicture::fill(const Box& box, std::uint32_t colour) {
    if (frame_.world.dimensions >= 3 || lines.size() >= mostLines) return;
    fills.push_back({projection_(box.low).pixel, projection_(box.high).pixel, colour});
}

// Those under three pixels across are left out: they would be a solid wash.
void LinePicture::addPartitions() {
    const double thickness = frame_.world.dimensions == 1 ? frame_.world.extent[0] / 40 : 0;
    for (const auto& [low, high] : frame_.partitions) {
        const Box box{{low[0], low[1] - thickness, low[2]}, {high[0], high[1] + thickness, high[2]}};
        const glm::dvec3 size = box.high - box.low;
        if (std::max({size.x, size.y, size.z}) * projection_.pixelsPerUnit >= 3)
            addBox(box, frame_.world.dimensions >= 3 ? 0x28CC79A7 : 0x70CC79A7);
    }
}

void LinePicture::addLayer(std::size_t type) {
    const Frame::Layer& layer = frame_.layers[type];
    const AgentType& agent = frame_.model->agents[type];
    if (agent.look.shape == Shape::None || (layer.from.empty() && layer.extents.empty())) return;
    const TintScale scale = tintScale(frame_, type);
    // The links of a large network are faint, or they would hide its nodes.
    const bool isNetwork = agent.ends || frame_.isLaidOut;
    const double opacity = isNetwork ? std::clamp(18 / std::sqrt(static_cast<double>(layer.count)), 0.03, 0.8) : 1;
    for (std::size_t row = 0; row < layer.count; ++row) {
        const std::uint32_t colour = scale[layer.tints.at(row)];
        if (!layer.from.empty())
            addShortestWay(vectorAt(layer.from, row), vectorAt(layer.to, row), faded(colour, opacity));
        if (layer.extents.empty()) continue;
        glm::dvec3 half = vectorAt(layer.extents, row) / 2.0;
        if (frame_.world.dimensions == 1) half.y = layer.size / 2;
        const Box box{vectorAt(layer.axes, row) - half, vectorAt(layer.axes, row) + half};
        const std::size_t before = lines.size();
        addBox(box, faded(colour, 1));
        if (lines.size() > before || glm::length(half) * projection_.pixelsPerUnit > region_.height() / 2)
            fill(box, faded(colour, 0.3));
    }
}

}  // namespace warren
