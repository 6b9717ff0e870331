#include "picture/picture_layout.h"

#include <algorithm>
#include <glm/common.hpp>

#include "picture/annotations.h"

namespace warren {
namespace {

// In the pixels of a projection.
struct Extent {
    void take(glm::dvec2 pixel, double radius) {
        low = glm::min(low, pixel - radius);
        high = glm::max(high, pixel + radius);
    }
    bool isEmpty() const { return !(low.x < high.x && low.y < high.y); }

    glm::dvec2 low{HUGE_VAL}, high{-HUGE_VAL};
};

// Of the agents that are drawn, or of the world if there are none.
void addAgents(Extent& extent, const Scene& scene, const Projection& projection) {
    const Frame& frame = *scene.frame;
    bool any = false;
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        const Frame::Layer& layer = frame.layers[type];
        const AgentType& agent = frame.model->agents[type];
        if (agent.look.shape == Shape::None || agent.ends) continue;
        forEachSpot(layer, projection, [&](const Projection::Spot& spot, std::size_t row) {
            const double across = layer.extents.empty() ? layer.size : glm::length(vectorAt(layer.extents, row));
            if (spot.scale > 0) extent.take(spot.pixel, across * spot.scale / 2), any = true;
        });
    }
    for (int corner = 0; corner < 8 && !any; ++corner)
        extent.take(projection(cornerOf(scene.camera.box(), corner)).pixel, 0);
}

}  // namespace

PictureLayout::PictureLayout(const Figure& figure, const PictureStyle& style)
    : size(style.size), hasLegend(style.legend || figure[0].scene.frame->approximation), hasScaleBar(style.scaleBar) {
    const int panels = static_cast<int>(figure.size());
    line = std::max(11.0F, static_cast<float>(std::min(size.width(), size.height())) / 36);
    const int head = figure[0].caption.empty() ? 0 : static_cast<int>(1.8F * line);
    const auto footFor = [&](int width) {
        return std::min(stripHeight(figure, hasLegend, hasScaleBar, width, line), style.size.height() / 3);
    };
    int foot = footFor(size.width());
    glm::dvec2 room = glm::max(glm::dvec2(size.width() / panels, size.height() - head - foot), 1.0);

    Extent agents;
    for (const Panel& panel : figure) {
        Camera camera = panel.scene.camera;
        camera.keepClear({});
        views.push_back({{}, camera.projection(room)});
        if (style.crops) addAgents(agents, panel.scene, views.back().projection);
    }
    // Only those in view count, if the user has zoomed.
    agents = {glm::max(agents.low, 0.0), glm::min(agents.high, room)};
    if (!agents.isEmpty()) {
        const glm::dvec2 needed =
            agents.high - agents.low + 0.04 * std::max(agents.high.x - agents.low.x, agents.high.y - agents.low.y);
        // The strip needs some width, and may then need more rows.
        const double narrowest = hasLegend || hasScaleBar || head > 0 ? std::min(room.x, 18.0 * line) : 1;
        const auto scaleIn = [&] { return std::min(room.x / needed.x, room.y / needed.y); };
        room.x = std::clamp(std::round(needed.x * scaleIn()), narrowest, room.x);
        foot = footFor(panels * static_cast<int>(room.x));
        room.y = std::max(1, size.height() - head - foot);
        const double scale = scaleIn();
        room.y = std::clamp(std::round(needed.y * scale), 1.0, room.y);
        for (View& view : views) {
            view.projection.middle = (view.projection.middle - (agents.low + agents.high) / 2.0) * scale + room / 2.0;
            view.projection.pixelsPerUnit *= scale;
        }
        size = {panels * static_cast<int>(room.x), head + static_cast<int>(room.y) + foot};
    }
    const QSize each(static_cast<int>(room.x), static_cast<int>(room.y));
    for (int left = 0; View & view : views) view.area = {QPoint(std::exchange(left, left + each.width()), head), each};
    strip = {0, size.height() - foot, size.width(), foot};
}

QSize snugSize(const Figure& figure, QSize shown, int height) {
    const Camera& camera = figure[0].scene.camera;
    const glm::dvec3 world = camera.box().high - camera.box().low;
    const double aspect = !camera.isFitted() ? static_cast<double>(shown.width()) / shown.height()
                          : camera.isSolid() ? 1
                                             : std::clamp(world.x / world.y, 0.4, 4.0);
    return {static_cast<int>(aspect * height / 2) * 2 * static_cast<int>(figure.size()), height};
}

}  // namespace warren
