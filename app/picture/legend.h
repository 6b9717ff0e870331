// What the colours of a frame stand for, for the overlay and for pictures.
#pragma once

#include "picture/tint_scale.h"

namespace warren {

// A row with a swatch, a heading, or a heading over a ramp.
struct LegendRow {
    struct Ramp {
        TintScale scale;
        std::string least, greatest;

        bool operator==(const Ramp&) const = default;
    };

    float height() const { return ramp ? 2.6F : 1; }  // in rows of text
    bool operator==(const LegendRow&) const = default;

    std::string text;
    std::optional<std::uint32_t> swatch{};
    std::optional<Ramp> ramp{};
};

// Whether all agents of a type are drawn in its one colour.
bool isPlain(const Frame& frame, std::size_t type);

std::vector<LegendRow> legendOf(const Frame& frame, bool withPlainTypes);

float heightOf(const std::vector<LegendRow>& rows);

// Those that fit in so many rows of text, and then one that counts the rest.
std::vector<LegendRow> cutTo(std::vector<LegendRow> rows, float height);

// With its middle left out, if it is longer.
std::string shortened(const std::string& name, std::size_t letters = 32);

}  // namespace warren
