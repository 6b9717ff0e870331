#include "picture/tint_scale.h"

#include <cmath>

#include "language/checker/look.h"

namespace warren {

TintScale ramp(const std::vector<std::uint32_t>& stops) {
    TintScale scale{};
    for (std::size_t tint = 0; tint < scale.size(); ++tint) {
        const double place = static_cast<double>(tint * (stops.size() - 1)) / 255;
        const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
        for (const unsigned shift : {0U, 8U, 16U}) {
            const double channel = std::lerp(stops[below] >> shift & 0xFFU, stops[below + 1] >> shift & 0xFFU,
                                             place - static_cast<double>(below));
            scale[tint] |= static_cast<std::uint32_t>(std::lround(channel)) << shift;
        }
    }
    return scale;
}

TintScale hueScale() {
    TintScale hues = ramp({0x56B4E9, 0x2FCB9B, 0xF0E442, 0xF0821E, 0xE8608F, 0x9B7BF0, 0x56B4E9});
    hues[0] = 0x555C6B;
    return hues;
}

TintScale ownScale(const Frame& frame, std::size_t type) {
    if (frame.layers[type].byCluster || frame.layers[type].colouredOrders) return hueScale();
    const Model& model = *frame.model;
    const AgentType& agent = model.agents[type];
    const Look& look = agent.look;
    if (!look.colourBy) return ramp({look.colour, look.colour});
    // Like viridis it brightens steadily, but its dark end still shows on the viewport.
    if (model.choicesOf(agent.fields[*look.colourBy].type).empty())
        return ramp(look.colours.empty() ? std::vector<std::uint32_t>{0x4660C8, 0x21A5A0, 0x6ED064, 0xFDE725}
                                         : look.colours);
    TintScale scale{};
    for (std::size_t choice = 0; choice < scale.size(); ++choice)
        scale[choice] = choice < look.colours.size() ? look.colours[choice]
                        : choice == 0                ? look.colour
                                                     : paletteColour(model.agents.size() + choice - 1);
    return scale;
}

TintScale tintScale(const Frame& frame, std::size_t type) {
    TintScale scale = ownScale(frame, type);
    if (frame.layers[type].marksSubsumed) scale[Frame::Layer::subsumedTint] = subsumedColour;
    return scale;
}

TintScale tintScale(const Grid& grid) {
    if (!grid.type.isNumber()) {
        TintScale scale{blackColour, grid.look.colour};
        for (std::size_t choice = 2, next = 0; choice < scale.size(); ++choice) {
            if (paletteColour(next) == grid.look.colour) ++next;
            scale[choice] = paletteColour(next++);
        }
        std::copy_n(grid.look.colours.begin(), std::min(grid.look.colours.size(), scale.size()), scale.begin());
        return scale;
    }
    return ramp(grid.look.colours.empty() ? std::vector{blackColour, grid.look.colour} : grid.look.colours);
}

}  // namespace warren
