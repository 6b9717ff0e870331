#include "picture/splats.h"

#include <algorithm>

namespace warren {

// As Projection::operator(), in single precision.
#ifdef __x86_64__
__attribute__((target_clones("avx2", "default")))
#endif
void Splats::project(const Frame::Layer& layer, std::size_t first, const Projection& projection, const QRect& image,
                     float widest) {
    count = std::min(most, layer.count - first);
    std::array<std::array<float, most>, 3> places{};
    for (std::size_t axis = 0; axis < places.size(); ++axis)
        std::copy_n(layer.axes[axis].data<float>() + first, count, places[axis].begin());
    const glm::mat4 view(projection.view);
    const glm::vec2 middle(projection.middle - glm::dvec2(image.left(), image.top()));
    const glm::vec2 sides(image.width(), image.height());
    const auto closeness = static_cast<float>(projection.closeness);
    const auto pixelsPerUnit = static_cast<float>(projection.pixelsPerUnit);
    const auto depthPerUnit = static_cast<float>(projection.depthPerUnit);
    const float size = layer.size;
    const auto within = [](float x, float low, float high) {
        const float above = x > low ? x : low;
        return above < high ? above : high;
    };
    for (std::size_t i = 0; i < most; ++i) {
        const auto seen = [&](int axis) {
            return view[0][axis] * places[0][i] + view[1][axis] * places[1][i] + view[2][axis] * places[2][i] +
                   view[3][axis];
        };
        const float ahead = 1 - seen(2) * closeness;
        const float scale = pixelsPerUnit / ahead;
        const float side = within(size * scale, 1, widest);
        const float x = middle.x + seen(0) * scale + (side + 1) / 2;
        const float y = middle.y - seen(1) * scale + (side + 1) / 2;
        left[i] = static_cast<int>(within(x - side, 0, sides.x));
        right[i] = static_cast<int>(within(x, 0, sides.x));
        top[i] = static_cast<int>(within(y - side, 0, sides.y));
        bottom[i] = static_cast<int>(within(y, 0, ahead > 0.02F ? sides.y : 0));
        light[i] = static_cast<int>(256 - 150 * within(0.5F - seen(2) * depthPerUnit, 0, 1));
    }
}

}  // namespace warren
