// The 3D Circles benchmark on nanoflann's k-d tree, rebuilt at each step, on one thread.
//
//   baseline-nanoflann WIDTH STEPS
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <nanoflann.hpp>
#include <random>
#include <string>
#include <vector>

namespace {

constexpr float r = 5, reach = 2 * r, strength = 1e-3F;
using Place = std::array<float, 3>;

// NOLINTBEGIN(readability-*): nanoflann fixes these names
struct Cloud {
    std::size_t kdtree_get_point_count() const { return places.size(); }
    float kdtree_get_pt(std::size_t point, std::size_t axis) const { return places[point][axis]; }
    template <class Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
        return false;
    }

    std::vector<Place> places;
};
// NOLINTEND(readability-*)

// The points come back in the tree's order, which keeps neighbours close in memory.
std::vector<Place> stepped(const Cloud& cloud, float width) {
    const nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, Cloud>, Cloud, 3> tree(3, cloud,
                                                                                                         {32});
    std::vector<std::pair<std::uint32_t, float>> found;
    std::vector<Place> moved;
    moved.reserve(cloud.places.size());
    for (const std::uint32_t point : tree.vAcc) {
        const Place& own = cloud.places[point];
        tree.radiusSearch(own.data(), reach * reach, found, {0, 0, false});
        Place& next = moved.emplace_back(own);
        for (const auto& [other, squared] : found) {
            const float distance = std::sqrt(squared);
            const float factor = distance < r ? -strength : strength * (reach - distance) / distance;
            for (std::size_t axis = 0; axis < 3; ++axis) next[axis] += factor * (cloud.places[other][axis] - own[axis]);
        }
        for (float& x : next) x = std::clamp(x, 0.0F, width - 1);
    }
    return moved;
}

}  // namespace

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
    if (argc != 3) return std::fputs("usage: baseline-nanoflann WIDTH STEPS\n", stderr), 2;
    const float width = std::stof(argv[1]);
    const int steps = std::stoi(argv[2]);
    Cloud cloud{std::vector<Place>(static_cast<std::size_t>(width * width * width / 100))};
    std::mt19937 generator(1);
    for (Place& place : cloud.places)
        for (float& x : place) x = std::uniform_real_distribution<float>(0, width - 1)(generator);
    const auto begin = std::chrono::steady_clock::now();
    for (int step = 0; step < steps; ++step) cloud.places = stepped(cloud, width);
    const std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - begin;
    std::printf("agents=%zu ms_per_step=%.3f\n", cloud.places.size(), elapsed.count() / steps);
}
