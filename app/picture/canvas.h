// Paints a strip of a picture on the CPU, so that pictures need no display and come out alike on every machine.
#pragma once

#include "picture/surface.h"

namespace warren {

class Canvas : public Surface {
public:
    explicit Canvas(const QRect& part, Background behind = Background::Dark);

    void clip(const QRect& area) override { clip_ = area & region; }
    void copy(const QRect& area, const std::vector<std::uint32_t>& from) override;
    void fill(const Stroke& rectangle) override;
    void line(const Stroke& line, int width) override;

    // As shaders/shape.frag does.
    void shape(const AgentPicture::Sprite& sprite, Shape shape, bool solid) override;

    void text(std::string_view text, glm::vec2 start, float height, std::uint32_t colour) override;

    std::vector<std::uint32_t> pixels;  // 0xAARRGGBB, row by row, and not premultiplied

private:
    // The pixels of the clip that a box touches.
    QRect within(glm::dvec2 low, glm::dvec2 high) const;
    std::uint32_t& at(int x, int y);
    void blend(int x, int y, std::uint32_t colour, float opacity);

    QRect clip_;
};

}  // namespace warren
