#include "desktop/viewport/marks.h"

#include <fmt/format.h>

#include <glm/geometric.hpp>

#include "core/text.h"
#include "desktop/viewport/picking.h"
#include "run/inspector.h"

namespace warren {
namespace {

constexpr std::uint32_t white = 0xFFFFFF;

Marks::Ring ringRound(const Frame& frame, AgentKey agent, const Projection::Spot& spot, std::uint32_t colour) {
    return {spot.pixel, static_cast<float>(frame.layers[agent.type].size * spot.scale / 2 + 4), colour};
}

}  // namespace

void Marks::addInspection(const Frame& frame, const Projection& projection) {
    if (!frame.inspection || frame.inspection->model != frame.model) return;
    const Inspection& inspection = *frame.inspection;
    const std::optional<glm::dvec3> place = placeOf(frame, inspection.agent);
    if (!place || projection(*place).scale <= 0) return;
    const Projection::Spot spot = projection(*place);
    for (const Inspection::Reading& see : inspection.sees) {
        if (const Value reach = see.reach.value_or(Value{}); reach[0] > 0 && reach[0] * spot.scale < 1e5) {
            const std::uint32_t colour = frame.model->agents[see.seenType].look.colour;
            const glm::dvec2 half = glm::dvec2(reach[0], reach[frame.world.dimensions > 1 ? 1 : 0]) * spot.scale;
            if (see.isBox)
                boxes.push_back({spot.pixel - half, spot.pixel + half, colour});
            else
                rings.push_back({spot.pixel, static_cast<float>(half.x), colour});
        }
        const std::optional<glm::dvec3> other = see.other ? placeOf(frame, *see.other) : std::nullopt;
        if (!other || projection(*other).scale <= 0 || inspection.step != frame.step) continue;
        const bool acrossSeam =
            frame.world.edge == Edge::Wrap && glm::distance(*place, *other) > frame.world.extent[0] / 2;
        if (!acrossSeam) lines.push_back({spot.pixel, projection(*other).pixel, white});
    }
    rings.push_back(ringRound(frame, inspection.agent, spot, white));
}

void Marks::addHover(const Frame& frame, const Projection& projection) {
    const std::optional<AgentKey> agent = agentAt(frame, projection, pointer);
    if (!agent || (frame.inspection && frame.inspection->agent == *agent)) return;
    const glm::dvec3 place = placeOf(frame, *agent).value();
    rings.push_back(ringRound(frame, *agent, projection(place), 0x9AA3B4));
    std::vector<std::string> axes(frame.layers[agent->type].axes.size());
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
        axes[axis] = fmt::format("{:.6g}", place[static_cast<int>(axis)]);
    card = fmt::format("{} at {}\nClick to inspect", frame.model->agents[agent->type].name, join(axes, ", "));
}

}  // namespace warren
