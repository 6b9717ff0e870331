// The squares of pixels that a run of agents of a solid world covers, worked out a vector at a time.
#pragma once

#include <QRect>
#include <array>

#include "picture/camera.h"

namespace warren {

struct Splats {
    static constexpr std::size_t most = 256;

    // Of the rows from `first`, within `image`, and at most `widest` pixels across.
    void project(const Frame::Layer& layer, std::size_t first, const Projection& projection, const QRect& image,
                 float widest);

    std::size_t count = 0;
    std::array<int, most> left{}, right{}, top{}, bottom{};  // empty for one that is out of view
    std::array<int, most> light{};                           // of 256: the farther, the dimmer
};

}  // namespace warren
