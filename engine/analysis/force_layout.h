// Places the nodes of a graph in the plane, so that links are short and nodes keep apart. It follows Hu, "Efficient and
// High Quality Force-Directed Graph Drawing": a coarser graph is laid out first, and far nodes repel in groups.
#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <vector>

namespace warren {

using LayoutPoint = std::complex<float>;
using GraphEdge = std::pair<std::uint32_t, std::uint32_t>;

// Places that are NaN are new. If most are known, they move only a little. The work is bounded, so a huge graph gets a
// rougher layout rather than a long wait.
void layOutByForce(std::vector<LayoutPoint>& places, std::span<const GraphEdge> edges);

}  // namespace warren
