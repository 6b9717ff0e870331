#include "analysis/clusters.h"

#include <cmath>
#include <random>

#include "support/trial.h"

namespace warren::test {
namespace {

// Floods from each point in turn, over all pairs. A cluster is named by its first point.
std::vector<std::size_t> flooded(const std::vector<Point>& points, const World& world, double reach) {
    const auto linked = [&](const Point& a, const Point& b) {
        double squared = 0;
        for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
            const double apart = std::abs(a[axis] - b[axis]);
            squared += std::pow(world.edge == Edge::Wrap ? std::min(apart, world.extent[axis] - apart) : apart, 2);
        }
        return std::sqrt(squared) <= reach;
    };
    std::vector<std::size_t> names(points.size(), SIZE_MAX);
    for (std::size_t first = 0; first < points.size(); ++first) {
        if (names[first] != SIZE_MAX) continue;
        names[first] = first;
        for (std::vector<std::size_t> open{first}; !open.empty();) {
            const Point from = points[open.back()];
            open.pop_back();
            for (std::size_t other = 0; other < points.size(); ++other)
                if (names[other] == SIZE_MAX && linked(from, points[other])) names[open.emplace_back(other)] = first;
        }
    }
    return names;
}

void expectAsFlooded(const std::vector<Point>& points, const World& world, double reach) {
    const Clusters found = findClusters(points, world, reach);
    const std::vector<std::size_t> names = flooded(points, world, reach);
    for (std::size_t point = 0; point < points.size(); ++point) {
        ASSERT_EQ(found.labels[point], found.labels[names[point]]);
        ASSERT_EQ(found.sizes[found.labels[point]], std::ranges::count(names, names[point]));
    }
    EXPECT_TRUE(std::ranges::is_sorted(found.sizes, std::greater()));
}

TEST(Clusters, AgreeWithFloodingInEveryKindOfWorld) {
    std::mt19937 random(5);
    for (std::size_t dimensions = 1; dimensions <= 4; ++dimensions) {
        const double side = std::round(1.4 * std::pow(200, 1 / static_cast<double>(dimensions)));
        for (const bool lattice : {false, true}) {
            std::vector<Point> points(200);
            for (Point& point : points)
                for (double& x : std::span(point).first(dimensions))
                    if (x = std::uniform_real_distribution(0.0, side)(random); lattice) x = std::floor(x);
            for (const Edge edge : {Edge::Walls, Edge::Wrap})
                for (const double reach : {0.5, 1.0, 1.3, 2.0, 1000.0})
                    expectAsFlooded(points, {dimensions, lattice, edge, {side, side, side, side}}, reach);
        }
    }
}

TEST(Clusters, JoinAcrossTheCornerOfATorusAndRefuseWhatCannotServe) {
    const World torus{2, false, Edge::Wrap, {100, 100}}, plain{2, false, Edge::Open, {100, 100}};
    EXPECT_EQ(findClusters({{0.2, 99.8}, {99.8, 0.2}}, torus, 1).sizes, std::vector<std::size_t>{2});
    EXPECT_EQ(findClusters({{0, 0}, {1e9, 0}, {1e9, 2}}, plain, 2).sizes, (std::vector<std::size_t>{2, 1}));
    EXPECT_TRUE(findClusters({}, plain, 1).sizes.empty());
    EXPECT_THAT(failureOf<InputError>([&] { findClusters({{0, 0}, {1e30, 0}}, plain, 1); }),
                ::testing::HasSubstr("too short"));
}

}  // namespace
}  // namespace warren::test
