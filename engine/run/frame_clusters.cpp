#include "run/frame_clusters.h"

#include <cmath>
#include <numeric>

#include "analysis/clusters.h"
#include "backends/backend.h"

namespace warren {
namespace {

// A hue follows the cluster's centre, many times round the circle across the world. So neighbours differ, and a cluster
// keeps about its hue from step to step, without any memory of earlier frames.
std::vector<std::uint8_t> huesOf(const Clusters& clusters, const std::vector<Point>& points, const World& world) {
    constexpr Point turnsAcross = {7.3, 11.9, 5.1, 3.7};
    std::vector<double> turns(clusters.sizes.size());
    for (std::size_t point = 0; point < points.size(); ++point)
        for (std::size_t axis = 0; axis < world.dimensions; ++axis)
            turns[clusters.labels[point]] += points[point][axis] / world.extent[axis] * turnsAcross[axis];
    std::vector<std::uint8_t> hues(turns.size());
    for (std::size_t cluster = 0; cluster < hues.size() && clusters.sizes[cluster] > 1; ++cluster) {
        const double turn = turns[cluster] / static_cast<double>(clusters.sizes[cluster]);
        hues[cluster] = static_cast<std::uint8_t>(1 + 254.9 * (turn - std::floor(turn)));
    }
    return hues;
}

}  // namespace

void addClusters(Frame& frame, Backend& backend, const ClusterQuery& query) {
    std::vector<std::size_t> axes(frame.world.dimensions), types;
    std::iota(axes.begin(), axes.end(), Population::firstAxis);
    std::vector<Point> points;
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        if (query.type.value_or(type) != type) continue;
        const Population read = backend.readColumns(types.emplace_back(type), axes);
        for (std::size_t row = 0; row < read.count; ++row) {
            Point& point = points.emplace_back();
            for (std::size_t axis = 0; axis < axes.size(); ++axis) point[axis] = read.columns[axis].get(row);
        }
    }
    const Clusters clusters = findClusters(points, frame.world, query.reach);
    frame.clusterSizes = clusters.sizes;
    if (!query.colours) return;
    const std::vector<std::uint8_t> hues = huesOf(clusters, points, frame.world);
    auto label = clusters.labels.begin();
    for (const std::size_t type : types) {
        Frame::Layer& layer = frame.layers[type];
        layer.byCluster = true;
        layer.colouredOrders.reset();
        layer.tints.values.resize(layer.count);
        for (std::uint8_t& tint : layer.tints.values) tint = hues[*label++];
    }
}

}  // namespace warren
