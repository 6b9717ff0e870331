// Shows a network laid out by force, for worlds where position has no meaning. It changes frames, and never the run.
#pragma once

#include "analysis/force_layout.h"
#include "run/frame.h"

namespace warren {

bool hasLinks(const Model& model);

// If the look of its links asks for that, or if all that they join stands in one place.
bool opensLaidOut(const Frame& frame);

// It remembers its places, so that nodes stay where they are while the network changes.
class NetworkLayout {
public:
    void apply(Frame& frame);

private:
    void follow(std::vector<AgentKey> nodes, std::vector<GraphEdge> edges);

    std::vector<AgentKey> nodes_;  // in order
    std::vector<GraphEdge> edges_;
    std::vector<LayoutPoint> places_;
};

}  // namespace warren
