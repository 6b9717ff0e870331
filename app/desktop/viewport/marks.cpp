#include "desktop/viewport/marks.h"

#include <fmt/format.h>

#include <glm/geometric.hpp>

#include "core/text.h"
#include "desktop/viewport/picking.h"
#include "run/inspector.h"
#include "run/value_text.h"

namespace warren {
namespace {

constexpr std::uint32_t white = 0xFFFFFF;

Marks::Ring ringRound(const Frame& frame, AgentKey agent, const Projection::Spot& spot, std::uint32_t colour) {
    return {spot.pixel, static_cast<float>(frame.layers[agent.type].size * spot.scale / 2 + 4), colour};
}

// A line for each grid, in a flat world.
std::vector<std::string> cellValuesAt(const Frame& frame, glm::dvec3 point) {
    std::vector<std::string> lines;
    for (std::size_t number = 0; number < frame.heatMaps.size() && frame.world.dimensions < 3; ++number) {
        const Frame::HeatMap& map = frame.heatMaps[number];
        std::size_t cell = 0;
        for (std::size_t axis = frame.world.dimensions; axis-- > 0;) {
            const double share =
                (point[static_cast<int>(axis)] + (frame.world.lattice ? 0.5 : 0)) / frame.world.extent[axis];
            if (!(share >= 0 && share < 1)) return {};
            cell = cell * map.sides[axis] + static_cast<std::size_t>(share * static_cast<double>(map.sides[axis]));
        }
        const Grid& grid = frame.model->grids[number];
        const double value = map.values->get(cell);
        lines.push_back(fmt::format("{} = {}", grid.name,
                                    grid.type == realType
                                        ? fmt::format("{:.5g}", value)
                                        : formatValue(*frame.model, grid.type, {value}, Precision::Double)));
    }
    return lines;
}

}  // namespace

void Marks::addCellHover(const Frame& frame, const Projection& projection) {
    const glm::dvec3 point = projection.pointAt(pointer);
    std::vector<std::string> values = cellValuesAt(frame, point);
    if (values.empty()) return;
    const auto along = [&](double x) {
        return frame.world.lattice ? formatReal(std::floor(x + 0.5)) : fmt::format("{:.4g}", x);
    };
    values.insert(
        values.begin(),
        card.empty() ? "At " + along(point.x) + (frame.world.dimensions > 1 ? ", " + along(point.y) : "") : card);
    card = join(values, "\n");
}

void Marks::addInspection(const Frame& frame, const Projection& projection) {
    if (!frame.inspection || frame.inspection->model != frame.model) return;
    const Inspection& inspection = *frame.inspection;
    const std::optional<glm::dvec3> place = placeOf(frame, inspection.agent);
    if (!place || projection(*place).scale <= 0) return;
    const Projection::Spot spot = projection(*place);
    for (const Inspection::Reading& see : inspection.sees) {
        if (const Value reach = see.reach.value_or(Value{});
            reach[0] > 0 && reach[0] * spot.scale < 1e5 && !frame.isLaidOut) {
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
    card = fmt::format("{} {}\nClick to inspect", frame.model->agents[agent->type].name,
                       frame.isLaidOut ? std::to_string(agent->id) : "at " + join(axes, ", "));
}

}  // namespace warren
