#include "picture/background.h"

#include <algorithm>
#include <cmath>
#include <glm/exponential.hpp>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>
#include <glm/vector_relational.hpp>

#include "picture/agent_picture.h"

namespace warren {
namespace {

// Ottosson's Oklab, in which equal steps of lightness look equal. A vector multiplies these from the left.
const glm::dmat3 conesOfLight(0.4122214708, 0.5363325363, 0.0514459929, 0.2119034982, 0.6806995451, 0.1073969566,
                              0.0883024619, 0.2817188376, 0.6299787005);
const glm::dmat3 labOfCones(0.2104542553, 0.7936177850, -0.0040720468, 1.9779984951, -2.4285922050, 0.4505937099,
                            0.0259040371, 0.7827717662, -0.8086757660);

glm::dvec3 labOf(std::uint32_t colour) {
    glm::dvec3 light = glm::dvec3(colour >> 16U & 0xFFU, colour >> 8U & 0xFFU, colour & 0xFFU) / 255.0;
    for (int i = 0; i < 3; ++i)
        light[i] = light[i] <= 0.04045 ? light[i] / 12.92 : std::pow((light[i] + 0.055) / 1.055, 2.4);
    return glm::pow(light * conesOfLight, glm::dvec3(1.0 / 3)) * labOfCones;
}

// It loses colour until a screen can show it.
std::uint32_t colourOfLab(glm::dvec3 lab) {
    static const glm::dmat3 conesOfLab = glm::inverse(labOfCones), lightOfCones = glm::inverse(conesOfLight);
    glm::dvec3 light;
    for (int tries = 0; tries < 40; ++tries, lab *= glm::dvec3(1, 0.92, 0.92)) {
        const glm::dvec3 cones = lab * conesOfLab;
        light = cones * cones * cones * lightOfCones;
        if (glm::all(glm::lessThan(glm::abs(light - 0.5), glm::dvec3(0.505)))) break;
    }
    std::uint32_t colour = 0;
    for (int i = 0; i < 3; ++i) {
        const double level = std::clamp(light[i], 0.0, 1.0);
        const double channel = level <= 0.0031308 ? 12.92 * level : 1.055 * std::pow(level, 1 / 2.4) - 0.055;
        colour = colour << 8U | static_cast<std::uint32_t>(std::lround(255 * channel));
    }
    return colour;
}

// The background becomes white and white becomes nearly black. The palette's lightness lies near the knee, and changes
// little.
std::uint32_t forPrint(std::uint32_t colour) {
    constexpr double knee = 0.73, printedKnee = 0.63, darkest = 0.22;
    static const double behind = labOf(blackColour).x;
    if (colour == blackColour) return 0xFFFFFF;
    glm::dvec3 lab = labOf(colour);
    lab.x = lab.x < knee ? std::lerp(1.0, printedKnee, std::max(0.0, lab.x - behind) / (knee - behind))
                         : std::lerp(printedKnee, darkest, std::pow((lab.x - knee) / (1 - knee), 2));
    return colourOfLab(lab);
}

}  // namespace

std::uint32_t inkOn(Background background, std::uint32_t colour) {
    if (background == Background::Dark) return colour;
    // A picture has few colours, and very many pixels of each. An entry's key is opaque, so an empty one fits nothing.
    thread_local std::array<std::pair<std::uint32_t, std::uint32_t>, 4096> known{};
    const std::uint32_t opaque = colour | 0xFF000000;
    auto& [key, printed] = known[opaque * 0x9E3779B1U >> 20U];
    if (key != opaque) std::tie(key, printed) = std::pair(opaque, forPrint(colour & 0xFFFFFFU));
    return (colour & 0xFF000000) | printed;
}

std::uint32_t pixelOn(Background background, std::uint32_t pixel) {
    return background == Background::Clear && pixel == worldColour ? 0 : inkOn(background, pixel);
}

}  // namespace warren
