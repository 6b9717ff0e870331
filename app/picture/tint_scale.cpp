#include "picture/tint_scale.h"

#include <cmath>

#include "language/checker/look.h"

namespace warren {
namespace {

// Cool ones first, and then warm ones.
constexpr std::array<std::uint32_t, 12> ruleColours = {0x56B4E9, 0x2FCB9B, 0xB388FF, 0x4472E8, 0xF0821E, 0xF0E442,
                                                       0xE8608F, 0xF2F4F8, 0xD03B2E, 0x9BD84A, 0xA97C50, 0xF7B6D2};

}  // namespace

std::uint32_t mixedColour(std::uint32_t from, std::uint32_t to, double share) {
    std::uint32_t mixed = 0;
    for (const unsigned shift : {0U, 8U, 16U})
        mixed |= static_cast<std::uint32_t>(std::lround(std::lerp(from >> shift & 0xFFU, to >> shift & 0xFFU, share)))
                 << shift;
    return mixed;
}

TintScale ramp(const std::vector<std::uint32_t>& stops) {
    TintScale scale{};
    for (std::size_t tint = 0; tint < scale.size(); ++tint) {
        const double place = static_cast<double>(tint * (stops.size() - 1)) / 255;
        const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
        scale[tint] = mixedColour(stops[below], stops[below + 1], place - static_cast<double>(below));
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
    const Look& look = model.agents[type].look;
    const std::optional<Frame::Key>& key = frame.layers[type].key;
    if (!key) return ramp({look.colour, look.colour});
    const std::vector<std::uint32_t> given = key->isLooks ? look.colours : std::vector<std::uint32_t>();
    // Like viridis it brightens steadily, but its dark end still shows on the viewport. A second type gets another.
    const auto isRamp = [](const Frame::Layer& layer) { return layer.key && layer.key->choices.empty(); };
    const bool isSecond = !key->isLooks && std::ranges::count_if(std::span(frame.layers).first(type), isRamp) % 2 == 1;
    if (key->choices.empty())
        return ramp(!given.empty() ? given
                    : isSecond     ? std::vector<std::uint32_t>{0x9A3A9C, 0xE0508A, 0xF98E52, 0xFFE0C0}
                                   : std::vector<std::uint32_t>{0x4660C8, 0x21A5A0, 0x6ED064, 0xFDE725});
    TintScale scale{};
    if (key->name == firedRule) {
        // The rules of all types share one run of colours, so that no two near each other in the legend are alike.
        std::size_t next = 0;
        for (std::size_t earlier = 0; earlier < type; ++earlier) next += model.agents[earlier].rules.size();
        std::ranges::generate(scale,
                              [&] { return ruleColours[(next++ + ruleColours.size() - 1) % ruleColours.size()]; });
        scale[0] = hueScale()[0];
        return scale;
    }
    for (std::size_t choice = 0; choice < scale.size(); ++choice)
        scale[choice] = choice < given.size() ? given[choice]
                        : choice == 0         ? look.colour
                                              : paletteColour(model.agents.size() + choice - 1);
    return scale;
}

TintScale tintScale(const Frame& frame, std::size_t type) {
    TintScale scale = ownScale(frame, type);
    if (const Frame::Mark why = frame.layers[type].marked; why != Frame::Mark::None)
        scale[Frame::Layer::markedTint] = why == Frame::Mark::Subsumed ? subsumedColour : alikeColour;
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
