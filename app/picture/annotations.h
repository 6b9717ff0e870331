// A picture's captions, labels, legend and scale bar.
#pragma once

#include "picture/picture_layout.h"
#include "picture/surface.h"

namespace warren {

// Of the strip for the legend and the scale bar. It does not follow the step, so that a movie stands still.
int stripHeight(const Figure& figure, bool hasLegend, bool hasScaleBar, int width, float line);

// In three dimensions the scale bar holds at the depth of the camera's target.
void drawStrip(Surface& surface, const Figure& figure, const PictureLayout& layout);

void drawCaption(Surface& surface, const std::string& caption, const QRect& view, float line);
void drawLabels(Surface& surface, const Frame& frame, const PictureLayout::View& view, float line);

// The greatest of 1, 2 or 5 times a power of ten that is at most `most`.
double roundLength(double most);

}  // namespace warren
