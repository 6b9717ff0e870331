// A picture's legend and scale bar. Both grow with the picture.
#pragma once

#include "picture/canvas.h"

namespace warren {

void drawLegend(Canvas& canvas, const Frame& frame, QSize picture);

// In three dimensions it holds at the depth of the camera's target.
void drawScaleBar(Canvas& canvas, const Frame& frame, const Projection& projection, QSize picture);

// The greatest of 1, 2 or 5 times a power of ten that is at most `most`.
double roundLength(double most);

}  // namespace warren
