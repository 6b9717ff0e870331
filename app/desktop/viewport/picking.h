// Finds agents by where they are drawn.
#pragma once

#include "picture/camera.h"

namespace warren {

// The one that is drawn on top at this pixel, or else the nearest within a few pixels.
std::optional<AgentKey> agentAt(const Frame& frame, const Projection& projection, glm::dvec2 pixel);

std::vector<std::uint64_t> idsWithin(const Frame& frame, std::size_t type, const Projection& projection,
                                     glm::dvec2 pixel, double radius);

// The middle of a link, and otherwise the position. Nothing if the agent is gone.
std::optional<glm::dvec3> placeOf(const Frame& frame, AgentKey agent);

}  // namespace warren
