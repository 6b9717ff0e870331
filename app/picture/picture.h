// A run's picture at any size, framed as the viewport frames it.
#pragma once

#include "picture/canvas.h"
#include "picture/picture_layout.h"

namespace warren {

void drawFigure(Surface& surface, const Figure& figure, const PictureLayout& layout);

// In strips from the top, so that memory does not grow with the height.
void drawPicture(const Figure& figure, const PictureLayout& layout, Background background,
                 const std::function<void(const Canvas&)>& take);

// What a picture says of itself: the model, the seed, the step and the parameters.
using Metadata = std::vector<std::pair<std::string, std::string>>;
Metadata metadataOf(const Frame& frame);
Metadata metadataOf(const Figure& figure);  // with the method of an approximate run, and the captions of twins

// The model, the seed and the step in one line.
std::string captionOf(const Frame& frame);

}  // namespace warren
