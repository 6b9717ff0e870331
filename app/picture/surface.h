// What a picture is drawn on: pixels, or a page of SVG or PDF. Places are in the pixels of the whole picture, and
// colours are those of the viewport, which the surface turns into its own.
#pragma once

#include "picture/agent_picture.h"
#include "picture/background.h"
#include "picture/line_picture.h"

namespace warren {

// In Inter. `height` is that of a line.
float textWidth(std::string_view text, float height);

class Surface {
public:
    Surface(const QRect& part, Background behind) : region(part), background(behind) {}
    Surface(const Surface&) = delete;
    Surface& operator=(const Surface&) = delete;
    virtual ~Surface() = default;

    // What follows is drawn only inside this.
    virtual void clip(const QRect& area) = 0;

    // On a part of the surface that is still blank.
    virtual void copy(const QRect& area, const std::vector<std::uint32_t>& from) = 0;

    virtual void fill(const Stroke& rectangle) = 0;
    virtual void line(const Stroke& line, int width) = 0;
    virtual void shape(const AgentPicture::Sprite& sprite, Shape shape, bool solid) = 0;

    // ASCII. `start` is the left end of the baseline.
    virtual void text(std::string_view text, glm::vec2 start, float height, std::uint32_t colour) = 0;

    // Whether it can be enlarged, so that even tiny agents are worth their shapes.
    virtual bool isScalable() const { return false; }

    const QRect region;  // the part of the picture that it holds
    const Background background;
};

}  // namespace warren
