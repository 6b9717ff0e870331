#include "picture/canvas.h"

#include "picture/font.h"

#include <stb/stb_truetype.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace warren {
namespace {

const stbtt_fontinfo& font() {
    static const stbtt_fontinfo info = [] {
        stbtt_fontinfo read{};
        stbtt_InitFont(&read, reinterpret_cast<const unsigned char*>(fontFile().constData()), 0);
        return read;
    }();
    return info;
}

float advanceOf(char letter, float scale) {
    int advance = 0;
    stbtt_GetCodepointHMetrics(&font(), letter, &advance, nullptr);
    return static_cast<float>(advance) * scale;
}

float opacityOf(std::uint32_t colour) { return static_cast<float>(colour >> 24U) / 255; }

glm::vec3 channelsOf(std::uint32_t colour) { return {colour & 0xFFU, colour >> 8U & 0xFFU, colour >> 16U & 0xFFU}; }

std::uint32_t colourOf(const glm::vec3& channels) {
    const glm::uvec3 whole(glm::min(channels + 0.5F, 255.0F));
    return 0xFF000000 | whole.z << 16U | whole.y << 8U | whole.x;
}

// How far outside the shape a point lies, in radii.
float outside(glm::vec2 place, Shape shape, bool turned) {
    const float across = std::abs(place.x) * (turned && shape >= Shape::Diamond ? 1.7F : 1);
    if (shape == Shape::Square) return std::max(across, std::abs(place.y)) - 1;
    if (shape == Shape::Diamond) return (across + std::abs(place.y) - 1) * 0.707F;
    if (shape == Shape::Triangle) return std::max(across * 0.866F - place.y / 2 - 0.5F, place.y - 0.73F);
    return glm::length(place) - 1;
}

}  // namespace

float textWidth(std::string_view text, float height) {
    float width = 0;
    for (const char letter : text) width += advanceOf(letter, stbtt_ScaleForPixelHeight(&font(), height));
    return width;
}

Canvas::Canvas(const QRect& part, Background behind)
    : Surface(part, behind),
      pixels(static_cast<std::size_t>(part.width()) * static_cast<std::size_t>(part.height()),
             pixelOn(behind, worldColour)),
      clip_(part) {}

QRect Canvas::within(glm::dvec2 low, glm::dvec2 high) const {
    const glm::dvec2 first(clip_.left(), clip_.top()), last(clip_.right(), clip_.bottom());
    const glm::ivec2 from(glm::clamp(glm::floor(low), first, last + 1.0)),
        to(glm::clamp(glm::floor(high), first - 1.0, last));
    return {QPoint(from.x, from.y), QPoint(to.x, to.y)};
}

std::uint32_t& Canvas::at(int x, int y) {
    return pixels.data()[static_cast<std::ptrdiff_t>(y - region.top()) * region.width() + x - region.left()];
}

void Canvas::blend(int x, int y, std::uint32_t colour, float opacity) {
    if (!(opacity > 0)) return;
    std::uint32_t& pixel = at(x, y);
    const float over = std::min(opacity, 1.0F),
                together = pixel >= 0xFF000000 ? 1 : std::lerp(opacityOf(pixel), 1.0F, over);
    pixel = colourOf(glm::mix(channelsOf(pixel), channelsOf(inkOn(background, colour)), over / together)) &
            (static_cast<std::uint32_t>(std::lround(255 * together)) << 24U | 0xFFFFFFU);
}

void Canvas::copy(const QRect& area, const std::vector<std::uint32_t>& from) {
    for (std::ptrdiff_t y = 0; y < area.height() && !area.isEmpty(); ++y)
        std::ranges::transform(std::span(from.data() + y * area.width(), static_cast<std::size_t>(area.width())),
                               &at(area.left(), area.top() + static_cast<int>(y)),
                               [this](std::uint32_t pixel) { return pixelOn(background, pixel); });
}

// It takes the pixels whose centres it covers.
void Canvas::fill(const Stroke& rectangle) {
    const QRect area =
        within(glm::min(rectangle.from, rectangle.to) + 0.5F, glm::max(rectangle.from, rectangle.to) - 0.5F);
    for (int y = area.top(); y <= area.bottom(); ++y)
        for (int x = area.left(); x <= area.right(); ++x) blend(x, y, rectangle.colour, opacityOf(rectangle.colour));
}

// Row by row, so that a long slanting line costs its length and not its box.
void Canvas::line(const Stroke& line, int width) {
    const glm::dvec2 from = line.from, along = glm::dvec2(line.to) - from;
    const double reach = width / 2.0 + 0.5, squared = std::max(glm::dot(along, along), 1e-12);
    const QRect area = within(glm::min(from, from + along) - reach, glm::max(from, from + along) + reach);
    for (int y = area.top(); y <= area.bottom(); ++y) {
        QRect row = area;
        if (std::abs(along.y) > 1) {
            const double middle = from.x + (y + 0.5 - from.y) * along.x / along.y;
            const double half = reach * std::sqrt(squared) / std::abs(along.y);
            row = within({middle - half, y}, {middle + half, y});
        }
        for (int x = std::max(row.left(), area.left()); x <= std::min(row.right(), area.right()); ++x) {
            const glm::dvec2 offset = glm::dvec2(x, y) + 0.5 - from;
            const double distance =
                glm::length(offset - along * std::clamp(glm::dot(offset, along) / squared, 0.0, 1.0));
            blend(x, y, line.colour, opacityOf(line.colour) * static_cast<float>(std::min(reach - distance, 1.0)));
        }
    }
}

void Canvas::shape(const AgentPicture::Sprite& sprite, Shape shape, bool solid) {
    const glm::vec2 centre(sprite.x, sprite.y), heading(sprite.headingX, sprite.headingY);
    const bool turned = heading != glm::vec2(0);
    const glm::vec2 ahead = turned ? heading : glm::vec2(0, -1), side(-ahead.y, ahead.x);
    const float reach = sprite.radius * (turned ? 1.42F : 1) + 1;
    const QRect area = within(centre - reach, centre + reach);
    for (int y = area.top(); y <= area.bottom(); ++y) {
        for (int x = area.left(); x <= area.right(); ++x) {
            const glm::vec2 offset = (glm::vec2(x, y) + 0.5F - centre) / sprite.radius;
            const float gap = outside({glm::dot(offset, side), -glm::dot(offset, ahead)}, shape, turned);
            // Squares have hard edges, so that those of a lattice tile without seams.
            const float cover = shape == Shape::Square ? static_cast<float>(gap <= 0.002F) : 0.5F - gap * sprite.radius;
            std::uint32_t colour = sprite.colour;
            if (solid && cover > 0) {
                const glm::vec3 normal(offset, std::sqrt(std::max(0.0F, 1 - glm::dot(offset, offset))));
                const float light = 0.45F + 0.65F * std::max(0.0F, glm::dot(normal, {-0.4F, -0.5F, 0.77F}));
                colour = colourOf(
                    glm::mix(channelsOf(colour) * light, channelsOf(worldColour), 0.75F * sprite.depth * sprite.depth));
            }
            blend(x, y, colour, cover);
        }
    }
}

void Canvas::text(std::string_view text, glm::vec2 start, float height, std::uint32_t colour) {
    const float scale = stbtt_ScaleForPixelHeight(&font(), height);
    for (const char letter : text) {
        QPoint corner;
        QSize size;
        const std::unique_ptr<unsigned char, void (*)(unsigned char*)> cover(
            stbtt_GetCodepointBitmapSubpixel(&font(), scale, scale, glm::fract(start.x), 0, letter, &size.rwidth(),
                                             &size.rheight(), &corner.rx(), &corner.ry()),
            [](unsigned char* bitmap) { stbtt_FreeBitmap(bitmap, nullptr); });
        corner += QPoint(static_cast<int>(std::floor(start.x)), static_cast<int>(std::round(start.y)));
        const QRect area = QRect(corner, size) & clip_;
        for (int y = area.top(); y <= area.bottom(); ++y)
            for (int x = area.left(); x <= area.right(); ++x)
                blend(x, y, colour,
                      static_cast<float>(cover.get()[(y - corner.y()) * size.width() + x - corner.x()]) / 255);
        start.x += advanceOf(letter, scale);
    }
}

}  // namespace warren
