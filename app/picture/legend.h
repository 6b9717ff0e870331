// What the colours of a frame stand for, for the overlay and for pictures.
#pragma once

#include "picture/tint_scale.h"

namespace warren {

// A row with a swatch, a heading, or a heading over a ramp.
struct LegendRow {
    struct Ramp {
        TintScale scale;
        std::string least, greatest;
    };

    std::string text;
    std::optional<std::uint32_t> swatch{};
    std::optional<Ramp> ramp{};
};

// Whether all agents of a type are drawn in its one colour.
bool isPlain(const Frame& frame, std::size_t type);

std::vector<LegendRow> legendOf(const Frame& frame, bool withPlainTypes);

}  // namespace warren
