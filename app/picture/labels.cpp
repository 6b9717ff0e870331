#include "picture/labels.h"

#include <fmt/format.h>

#include <QRectF>
#include <algorithm>

#include "picture/legend.h"
#include "picture/surface.h"
#include "run/value_text.h"

namespace warren {
namespace {

struct Labelled {
    std::size_t type, row;
    glm::dvec2 foot;
};

std::string labelText(const Frame& frame, const Labelled& agent) {
    const AgentType& type = frame.model->agents[agent.type];
    const Type held = type.fields[type.look.label.value()].type;
    const double value = frame.layers[agent.type].labels.value().get(agent.row);
    if (held.holdsReals()) return fmt::format("{:.3g}", value);
    return shortened(formatValue(*frame.model, held, {value}, Precision::Double));
}

}  // namespace

std::vector<Label> labelsOf(const Frame& frame, const Projection& projection, glm::dvec2 picture, float line) {
    const QRectF whole(0, 0, picture.x, picture.y);
    std::vector<Labelled> agents;
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        const Frame::Layer& layer = frame.layers[type];
        if (!layer.labels) continue;
        const bool hasShape = frame.model->agents[type].look.shape != Shape::None;
        forEachSpot(layer, projection, [&](const Projection::Spot& spot, std::size_t row) {
            if (agents.size() > mostLabels || spot.scale <= 0 || !whole.contains(spot.pixel.x, spot.pixel.y)) return;
            const double drop = hasShape ? layer.size * spot.scale / 2 + line / 8 : -line / 2;
            agents.push_back({type, row, spot.pixel + glm::dvec2(0, drop)});
        });
    }
    if (agents.size() > mostLabels) return {};

    // Which is left out must not depend on how the agents happen to be stored.
    std::ranges::sort(agents, {}, [&](const Labelled& agent) {
        return std::pair(agent.type, frame.layers[agent.type].ids[agent.row]);
    });
    std::vector<Label> labels;
    std::vector<QRectF> taken;
    for (const Labelled& agent : agents) {
        std::string text = labelText(frame, agent);
        const double width = textWidth(text, line);
        const QRectF box(agent.foot.x - width / 2, agent.foot.y, width, line);
        if (std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); })) continue;
        taken.push_back(box.adjusted(-line / 4, 0, line / 4, 0));
        labels.push_back({{box.left(), box.top()}, std::move(text)});
    }
    return labels;
}

}  // namespace warren
