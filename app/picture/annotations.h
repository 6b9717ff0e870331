// A picture's legend, labels and scale bar. They grow with the picture.
#pragma once

#include "picture/canvas.h"

namespace warren {

void drawLegend(Canvas& canvas, const Frame& frame, QSize picture);

// The room that the legend needs. It does not follow the step, so that a movie stands still.
Corners legendCorner(const Frame& frame, QSize picture);

void drawLabels(Canvas& canvas, const Frame& frame, const Projection& projection, QSize picture);

// In three dimensions it holds at the depth of the camera's target.
void drawScaleBar(Canvas& canvas, const Frame& frame, const Projection& projection, QSize picture);

// The greatest of 1, 2 or 5 times a power of ten that is at most `most`.
double roundLength(double most);

}  // namespace warren
