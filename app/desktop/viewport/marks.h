// What is drawn over the world, in logical pixels: labels, the inspected agent with its reach, and the brush.
#pragma once

#include "picture/labels.h"
#include "picture/line_picture.h"

namespace warren {

struct Marks {
    static constexpr float lineHeight = 15;

    struct Ring {
        glm::vec2 centre;
        float radius;
        std::uint32_t colour;
    };

    // A ring round the agent, one for each radius that it searches, and a line to each agent that it has found.
    void addInspection(const Frame& frame, const Projection& projection);

    // A ring and a card for the agent under the pointer, if there is one.
    void addCellHover(const Frame& frame, const Projection& projection);  // after the agent's
    void addHover(const Frame& frame, const Projection& projection);

    std::vector<Label> labels;
    std::vector<Ring> rings;
    std::vector<Stroke> boxes, lines;
    glm::vec2 pointer{0};
    std::string card;  // beside the pointer
};

}  // namespace warren
