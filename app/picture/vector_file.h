// Pictures as SVG or PDF, drawn by cairo. Agents and lines are shapes, and grids are images.
#pragma once

#include "picture/picture.h"

namespace warren {

enum class VectorFormat : std::uint8_t { Svg, Pdf };

// A pixel of the style's size is a 96th of an inch.
std::string vectorPictureOf(const Figure& figure, const PictureStyle& style, VectorFormat format);

}  // namespace warren
