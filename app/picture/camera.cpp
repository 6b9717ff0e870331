#include "picture/camera.h"

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>
#include <numbers>

namespace warren {

glm::dvec3 cornerOf(const Box& box, int number) {
    return glm::mix(box.low, box.high, glm::bvec3((number & 1) != 0, (number & 2) != 0, (number & 4) != 0));
}

namespace {

constexpr double leastZoom = 0.1, greatestZoom = 1e7;

struct Fitting {
    double scale;
    glm::dvec2 middle;
};

// Into a part of the picture, as near its middle as can be.
Fitting fitting(glm::dvec2 size, glm::dvec2 picture, glm::dvec2 low, glm::dvec2 high) {
    const double scale = std::min((high.x - low.x) / size.x, (high.y - low.y) / size.y);
    const glm::dvec2 half = size * scale / 2.0;
    return {scale, glm::max(low + half, glm::min(picture / 2.0, high - half))};
}

}  // namespace

Box boxOf(const Frame& frame) {
    const double margin = frame.world.lattice ? 0.5 : 0;  // a cell is drawn around its position
    Box box;
    for (int axis = 0; axis < static_cast<int>(std::min<std::size_t>(frame.world.dimensions, 3)); ++axis) {
        const auto index = static_cast<std::size_t>(axis);
        box.low[axis] = -margin;
        box.high[axis] = frame.world.extent[index] - margin;
        for (const Frame::Layer& layer : frame.layers) {
            if (frame.world.edge != Edge::Open || layer.count == 0) continue;
            const auto* const values = layer.axes[index].data<float>();
            const auto [low, high] = std::minmax_element(values, values + layer.count);
            box.low[axis] = std::min(box.low[axis], *low - margin);
            box.high[axis] = std::max(box.high[axis], *high + margin);
        }
    }
    if (frame.world.dimensions == 1) {
        box.high.y = (box.high.x - box.low.x) / 40;
        box.low.y = -box.high.y;
    }
    return box;
}

glm::dvec3 Projection::pointAt(glm::dvec2 pixel) const {
    const glm::dvec2 seen = (pixel - middle) / pixelsPerUnit;
    return glm::transpose(glm::dmat3(view)) * (glm::dvec3(seen.x, -seen.y, 0) - glm::dvec3(view[3]));
}

void Camera::frame(const Frame& frame) {
    if (frame.world.edge != Edge::Open || isFitted() || box_ == Box()) box_ = boxOf(frame);
    solid_ = frame.world.dimensions >= 3;
}

void Camera::include(const Frame& frame) {
    if (frame.world.edge == Edge::Open && !isFitted()) return;
    const Box other = boxOf(frame);
    box_ = {glm::min(box_.low, other.low), glm::max(box_.high, other.high)};
}

View Camera::view() const {
    const auto plain = [](const glm::dvec3& vector) { return std::array{vector.x, vector.y, vector.z}; };
    return {plain(box_.low), plain(box_.high), plain(shift_), zoom_, yaw_, pitch_};
}

void Camera::setView(const View& view) {
    const auto vector = [](const std::array<double, 3>& plain) {
        return glm::clamp(glm::dvec3(plain[0], plain[1], plain[2]), -1e39, 1e39);
    };
    box_ = {vector(view.low), vector(view.high)};
    shift_ = vector(view.shift);
    zoom_ = std::clamp(view.zoom, leastZoom, greatestZoom);
    yaw_ = view.yaw;
    pitch_ = view.pitch;
}

void Camera::fit() {
    shift_ = glm::dvec3(0);
    zoom_ = 1;
}

// In three dimensions z points up.
glm::dmat4 Camera::rotation() const {
    if (!solid_) return glm::dmat4(1);
    return glm::rotate(glm::rotate(glm::dmat4(1), pitch_ - std::numbers::pi / 2, {1, 0, 0}), yaw_, {0, 0, 1});
}

Projection Camera::projection(glm::dvec2 picture) const {
    const glm::dvec3 size = box_.high - box_.low;
    const double diagonal = glm::length(size);
    const glm::dvec2 needed = solid_ ? glm::dvec2(diagonal) : glm::dvec2(size) / 0.97;
    const auto [fitted, middle] = std::max(
        fitting(needed, picture, {corners_.left * picture.x, 0}, {(1 - corners_.right) * picture.x, picture.y}),
        fitting(needed, picture, {0, corners_.depth * picture.y}, picture),
        [](const Fitting& a, const Fitting& b) { return a.scale < b.scale; });
    return {glm::translate(rotation(), -(box_.low + box_.high) / 2.0 - shift_), middle, fitted * zoom_,
            solid_ ? zoom_ / (2.5 * diagonal) : 0, solid_ ? 1 / diagonal : 0};
}

void Camera::pan(glm::dvec2 pixels, glm::dvec2 picture) {
    shift_ += glm::dvec3(glm::transpose(rotation()) * glm::dvec4(-pixels.x, pixels.y, 0, 0)) /
              projection(picture).pixelsPerUnit;
}

void Camera::zoom(double factor, glm::dvec2 about, glm::dvec2 picture) {
    const glm::dvec2 middle = projection(picture).middle;
    pan(middle - about, picture);
    zoom_ = std::clamp(zoom_ * factor, leastZoom, greatestZoom);
    pan(about - middle, picture);
}

void Camera::orbit(glm::dvec2 pixels) {
    constexpr double radiansPerPixel = 0.008;
    yaw_ += pixels.x * radiansPerPixel;
    pitch_ = std::clamp(pitch_ + pixels.y * radiansPerPixel, -std::numbers::pi / 2, std::numbers::pi / 2);
}

}  // namespace warren
