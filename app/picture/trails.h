// Where the agents of types with a trail have lately been. A trail joins the frames that were shown, not every step.
#pragma once

#include <deque>
#include <glm/vec3.hpp>
#include <memory>

#include "run/frame.h"

namespace warren {

// The components of one row, with zero for those that are missing.
glm::dvec3 vectorAt(const Frame::Vectors& columns, std::size_t row);

class Trails {
public:
    struct Segment {
        glm::vec3 from, to;
        std::uint8_t tint;
    };

    // The moves of one type between two frames. It is shared, so that a copy of the trails is cheap.
    struct Leg {
        std::size_t type;
        std::int32_t step;
        std::shared_ptr<const std::vector<Segment>> segments;
    };

    void follow(const std::shared_ptr<const Frame>& frame);
    const std::deque<Leg>& legs() const { return legs_; }

private:
    std::shared_ptr<const Frame> last_;
    std::deque<Leg> legs_;
};

}  // namespace warren
