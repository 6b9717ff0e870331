// What a picture shows: a frame with its trails and its camera, or twins side by side.
#pragma once

#include "picture/background.h"
#include "picture/camera.h"
#include "picture/trails.h"

#include <QSize>

namespace warren {

constexpr int longestSide = 32767;

struct Scene {
    // Moves on to a frame, keeping the view.
    void show(std::shared_ptr<const Frame> next) {
        frame = std::move(next);
        camera.frame(*frame);
        trails.follow(frame);
    }

    std::shared_ptr<const Frame> frame;
    Trails trails{};
    Camera camera{};
};

// Gives the second the camera of the first. While it is fitted, that takes in the worlds of both.
inline void shareCamera(Scene& first, Scene& second) {
    first.camera.include(*second.frame);
    second.camera = first.camera;
}

struct Panel {
    Scene scene;
    std::string caption{};
};

// From left to right. There is at least one.
using Figure = std::vector<Panel>;

struct PictureStyle {
    QSize size;
    bool legend = false, scaleBar = false;
    Background background = Background::Dark;
    bool crops = false;  // to the agents. The size is then the most that the picture may have.
};

}  // namespace warren
