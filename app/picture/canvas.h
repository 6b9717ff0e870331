// Paints a strip of a picture on the CPU, so that pictures need no display and come out alike on every machine.
// BufferLayout are in the pixels of the whole picture.
#pragma once

#include "picture/agent_picture.h"
#include "picture/line_picture.h"

namespace warren {

class Canvas {
public:
    explicit Canvas(const QRect& part);

    void copy(const QRect& area, const std::vector<std::uint32_t>& from);
    void fill(const Stroke& rectangle);
    void line(const Stroke& line, int width);

    // As shaders/shape.frag does.
    void shape(const AgentPicture::Sprite& sprite, Shape shape, bool solid);

    // ASCII, in Inter. `start` is the left end of the baseline, and `height` that of a line.
    void text(std::string_view text, glm::vec2 start, float height, std::uint32_t colour);
    static float widthOf(std::string_view text, float height);

    const QRect region;
    std::vector<std::uint32_t> pixels;  // opaque 0xAARRGGBB, row by row

private:
    // The pixels of the region that a box touches.
    QRect within(glm::dvec2 low, glm::dvec2 high) const;
    void blend(int x, int y, std::uint32_t colour, float opacity);
};

}  // namespace warren
