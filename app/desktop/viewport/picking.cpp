#include "desktop/viewport/picking.h"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>

#include "picture/trails.h"

namespace warren {
namespace {

constexpr double allowance = 7;  // pixels

glm::dvec3 placeAt(const Frame::Layer& layer, std::size_t row) {
    const glm::dvec3 middle =
        layer.from.empty() ? glm::dvec3(NAN) : (vectorAt(layer.from, row) + vectorAt(layer.to, row)) / 2.0;
    return std::isnan(middle.x) ? vectorAt(layer.axes, row) : middle;
}

template <class Visit>
void forEachPlace(const Frame::Layer& layer, const Projection& projection, const Visit& visit) {
    if (layer.from.empty())
        forEachSpot(layer, projection, visit);
    else
        for (std::size_t row = 0; row < layer.count; ++row) visit(projection(placeAt(layer, row)), row);
}

}  // namespace

std::optional<AgentKey> agentAt(const Frame& frame, const Projection& projection, glm::dvec2 pixel) {
    std::optional<AgentKey> best;
    std::tuple least(true, allowance, 0.0, 0.0, std::uint64_t{0});
    for (std::size_t type = frame.layers.size(); type-- > 0;) {
        const Frame::Layer& layer = frame.layers[type];
        const bool unseen = frame.model->agents[type].look.shape == Shape::None;
        forEachPlace(layer, projection, [&](const Projection::Spot& spot, std::size_t row) {
            const glm::dvec2 offset = glm::abs(spot.pixel - pixel);
            const double distance = glm::length(offset);
            double gap = distance - (layer.from.empty() ? layer.size * spot.scale / 2 : 0);
            if (!layer.extents.empty())
                gap = glm::length(
                    glm::max(offset - glm::abs(glm::dvec2(vectorAt(layer.extents, row))) * spot.scale / 2.0, 0.0));
            const std::tuple rank(unseen, std::max(gap, 0.0), spot.depth, distance, layer.ids[row]);
            const bool sameSpot = best && best->type != type && !std::get<0>(least) && distance == std::get<3>(least);
            if (spot.scale <= 0 || gap >= allowance || sameSpot || !(rank < least)) return;
            least = rank;
            best = AgentKey{type, layer.ids[row]};
        });
    }
    return best;
}

std::vector<std::uint64_t> idsWithin(const Frame& frame, std::size_t type, const Projection& projection,
                                     glm::dvec2 pixel, double radius) {
    const Frame::Layer& layer = frame.layers[type];
    std::vector<std::uint64_t> ids;
    forEachPlace(layer, projection, [&](const Projection::Spot& spot, std::size_t row) {
        const glm::dvec2 offset = spot.pixel - pixel;
        if (spot.scale > 0 && glm::dot(offset, offset) <= radius * radius) ids.push_back(layer.ids[row]);
    });
    return ids;
}

std::optional<glm::dvec3> placeOf(const Frame& frame, AgentKey agent) {
    const Frame::Layer& layer = frame.layers[agent.type];
    const auto row = static_cast<std::size_t>(std::ranges::find(layer.ids, agent.id) - layer.ids.begin());
    return row < layer.count ? std::optional(placeAt(layer, row)) : std::nullopt;
}

}  // namespace warren
