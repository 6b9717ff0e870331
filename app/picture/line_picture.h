// The parts of a frame that are drawn as lines: the world's bounds, partitions, trails, links and agents' boxes.
#pragma once

#include <QRect>

#include "picture/camera.h"
#include "picture/trails.h"

namespace warren {

// A line, or a rectangle by two of its corners, in pixels.
struct Stroke {
    glm::vec2 from, to;
    std::uint32_t colour;  // 0xAARRGGBB
};

inline int lineWidthFor(QSize picture) { return std::max(1, std::min(picture.width(), picture.height()) / 600); }

class LinePicture {
public:
    // `region` is the part of the picture to prepare.
    LinePicture(const Frame& frame, const Trails& trails, const Camera& camera, const Projection& projection,
                const QRect& region);

    std::vector<Stroke> lines;
    std::vector<Stroke> fills;  // to go under the lines

private:
    void addLine(const glm::dvec3& from, const glm::dvec3& to, std::uint32_t colour);
    void addShortestWay(const glm::dvec3& from, const glm::dvec3& to, std::uint32_t colour);
    void addBox(const Box& box, std::uint32_t colour, int pieces = 1);
    void fill(const Box& box, std::uint32_t colour);
    void addPartitions();
    void addLayer(std::size_t type);

    const Frame& frame_;
    const Projection& projection_;
    QRectF region_;
};

}  // namespace warren
