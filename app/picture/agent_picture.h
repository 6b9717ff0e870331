// Decides how each agent type is drawn, and prepares it. Agents a few pixels wide or more keep their shapes. Smaller
// ones are binned into an image, whose cost barely depends on their number, and which also holds the heat maps.
#pragma once

#include <QRect>
#include <vector>

#include "language/checker/look.h"
#include "picture/camera.h"
#include "picture/tint_scale.h"

namespace warren {

// Models choose their colours against this, so it is the same in both themes.
constexpr std::uint32_t worldColour = 0xFF000000 | blackColour;

class AgentPicture {
public:
    struct Sprite {
        float x, y, depth, radius, headingX, headingY;
        std::uint32_t colour;
    };

    struct Shapes {
        std::size_t type = 0;
        std::vector<Sprite> corners;  // each agent three times, once for each corner of its triangle
    };

    // `region` is the part of the picture to prepare.
    void prepare(const Frame& frame, const Camera& camera, const Projection& projection, const QRect& region);

    bool mustBeQuick = true;  // then a type with very many in view is binned, whatever its size

    bool keepsShapes = false;  // however small they are, unless a type has very many
    std::vector<Shapes> shapes;
    QRect binned;                       // empty if nothing is
    std::vector<std::uint32_t> pixels;  // of `binned`, as opaque 0xAARRGGBB

private:
    // Sixteen bits each, from the lowest: the sums of blue, green and red, and the number of agents.
    using Bin = std::uint64_t;

    bool collect(const Frame& frame, std::size_t type, const Projection& projection, const QRect& region);
    void paintHeatMap(const Frame& frame, std::size_t grid, const Camera& camera, const Projection& projection);
    void bin(const Frame::Layer& layer, const TintScale& scale, const Projection& projection);
    void resolve(double diameter);

    std::vector<Bin> bins_;
};

}  // namespace warren
