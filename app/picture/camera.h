// Where the viewport looks. The zoom is relative to "the world fits", so pictures of any size are framed alike.
#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "files/run_archive.h"

namespace warren {

struct Box {
    glm::dvec3 low{0}, high{0};

    bool operator==(const Box&) const = default;
};

// Bit 0 of the number picks the high x, and so on.
glm::dvec3 cornerOf(const Box& box, int number);

// From the world to the pixels of one picture, y downwards.
struct Projection {
    struct Spot {
        glm::dvec2 pixel;
        double scale;  // pixels for one unit of the world here; not positive behind the camera
        double depth;  // from 0 at the front of the world to 1 at its back
    };

    Spot operator()(const glm::dvec3& point) const {
        const glm::dvec3 seen(view * glm::dvec4(point, 1));
        const double ahead = 1 - seen.z * closeness;
        const double scale = ahead > 0.02 ? pixelsPerUnit / ahead : 0;
        return {middle + glm::dvec2(seen.x, -seen.y) * scale, scale, 0.5 - seen.z * depthPerUnit};
    }

    // The point under a pixel, in the plane through the camera's target that faces it.
    glm::dvec3 pointAt(glm::dvec2 pixel) const;

    glm::dmat4 view{1};
    glm::dvec2 middle{0};
    double pixelsPerUnit = 1;
    double closeness = 0;  // one over the distance to the target; 0 without perspective
    double depthPerUnit = 0;
};

template <class Visit>
void forEachSpot(const Frame::Layer& layer, const Projection& projection, const Visit& visit) {
    const auto axis = [&](std::size_t number) {
        return number < layer.axes.size() ? layer.axes[number].data<float>() : nullptr;
    };
    const float* const x = axis(0);
    const float* const y = axis(1);
    const float* const z = axis(2);
    if (z != nullptr) {
        for (std::size_t row = 0; row < layer.count; ++row) visit(projection({x[row], y[row], z[row]}), row);
        return;
    }
    const glm::dvec2 origin = projection({0, 0, 0}).pixel;
    const double scale = projection.pixelsPerUnit;
    for (std::size_t row = 0; row < layer.count; ++row)
        visit(Projection::Spot{origin + glm::dvec2(x[row], y != nullptr ? -y[row] : 0) * scale, scale, 0}, row);
}

// The world; if it is open, the agents too.
Box boxOf(const Frame& frame);

// What stands in a picture's top corners, as shares of its width and of its height.
struct Corners {
    double left = 0, right = 0, depth = 0;
};

class Camera {
public:
    // Keeps the pan, zoom and orbit. An open world's box follows its agents, but not once the user has chosen where to
    // look.
    void frame(const Frame& frame);

    // Makes room for a twin too.
    void include(const Frame& frame);

    void centreOn(const glm::dvec3& point) { shift_ = point - (box_.low + box_.high) / 2.0; }

    // The fitted world goes between them or under them, wherever it is larger. They are no part of the view.
    void keepClear(const Corners& corners) { corners_ = corners; }

    View view() const;
    void setView(const View& view);
    void fit();

    void pan(glm::dvec2 pixels, glm::dvec2 picture);
    void zoom(double factor, glm::dvec2 about, glm::dvec2 picture);
    void orbit(glm::dvec2 pixels);

    Projection projection(glm::dvec2 picture) const;
    const Box& box() const { return box_; }
    bool isSolid() const { return solid_; }
    bool isFitted() const { return zoom_ == 1 && shift_ == glm::dvec3(0); }

private:
    glm::dmat4 rotation() const;

    Box box_;
    bool solid_ = false;
    Corners corners_;
    glm::dvec3 shift_{0};
    double zoom_ = 1, yaw_ = -0.55, pitch_ = 0.38;
};

}  // namespace warren
