// The texts that a look's `label` puts under agents, for the overlay and for pictures.
#pragma once

#include "picture/camera.h"

namespace warren {

constexpr std::size_t mostLabels = 300;
constexpr std::uint32_t labelShade = 0xB00E1118;  // behind the text, so that it shows over anything

struct Label {
    glm::dvec2 corner;  // the top left
    std::string text;
};

// `line` is the height of the text. There are none while more than `mostLabels` labelled agents are in the picture, and
// one that would cover another is left out.
std::vector<Label> labelsOf(const Frame& frame, const Projection& projection, glm::dvec2 picture, float line);

}  // namespace warren
