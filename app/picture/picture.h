// A run's picture at any size, framed as the viewport frames it.
#pragma once

#include "picture/canvas.h"

namespace warren {

constexpr int longestSide = 32767;

struct Scene {
    // Moves on to a frame, keeping the view.
    void show(std::shared_ptr<const Frame> next);

    std::shared_ptr<const Frame> frame;
    Trails trails{};
    Camera camera{};
};

struct PictureStyle {
    QSize size;
    bool legend = false, scaleBar = false;
};

// In strips from the top, so that memory does not grow with the height. An approximate run always has its legend.
void drawPicture(const Scene& scene, const PictureStyle& style, const std::function<void(const Canvas&)>& take);

// What a picture says of itself: the model, the seed, the step and the parameters.
using Metadata = std::vector<std::pair<std::string, std::string>>;
Metadata metadataOf(const Frame& frame);
Metadata metadataOf(const Scene& scene);  // with the method, if it is of an approximate run

// The model, the seed and the step in one line.
std::string captionOf(const Frame& frame);

}  // namespace warren
