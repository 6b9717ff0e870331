#include "analysis/force_layout.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/portable.h"

namespace warren {
namespace {

constexpr float gravity = 0.25F;  // it keeps parts that are not linked in sight
constexpr std::size_t movesOfLevel = 400'000;

LayoutPoint jitter(std::size_t node, std::size_t salt) {
    const std::uint64_t bits = portable::combine(salt, node);
    return {static_cast<float>(bits & 0xFFFFU) * 0x1p-16F - 0.5F, static_cast<float>(bits >> 48U) * 0x1p-16F - 0.5F};
}

float lengthOf(LayoutPoint vector) { return std::sqrt(std::norm(vector)); }

// Square cells that halve from level to level, each with the mass in it and its moment.
class MassPyramid {
public:
    MassPyramid(std::span<const LayoutPoint> places, std::span<const float> masses) {
        float reach = 1e-3F;
        for (const LayoutPoint place : places)
            reach = std::max({reach, std::abs(place.real()), std::abs(place.imag())});
        reach_ = reach * 1.001F;
        const std::size_t depth =
            std::min<std::size_t>(static_cast<std::size_t>(std::bit_width(places.size())) / 2 + 3, 11);
        for (std::size_t level = 0; level <= depth; ++level) {
            std::vector<Cell>& cells = levels_.emplace_back(std::size_t{1} << 2 * level);
            for (std::size_t node = 0; node < places.size(); ++node) {
                const auto [x, y] = cellOf(places[node], level);
                Cell& cell = cells.data()[y << level | x];
                cell.mass += masses[node];
                cell.moment += masses[node] * places[node];
            }
        }
    }

    // On a unit of mass. Each level gives the cells that the level above left out and that do not touch the node's own.
    LayoutPoint repulsion(LayoutPoint place, float mass) const {
        LayoutPoint force;
        for (std::size_t level = 2; level < levels_.size(); ++level) {
            const auto [ownX, ownY] = cellOf(place, level);
            const int last = (1 << level) - 1;
            for (int y = std::max(0, (ownY & ~1) - 2); y <= std::min(last, (ownY | 1) + 2); ++y)
                for (int x = std::max(0, (ownX & ~1) - 2); x <= std::min(last, (ownX | 1) + 2); ++x) {
                    Cell cell = levels_[level].data()[y << level | x];
                    if (level + 1 < levels_.size() && std::abs(x - ownX) < 2 && std::abs(y - ownY) < 2) continue;
                    if (x == ownX && y == ownY) cell = {cell.mass - mass, cell.moment - mass * place};
                    if (cell.mass < 0.5F) continue;
                    const LayoutPoint away = place - cell.moment / cell.mass;
                    force += away * (cell.mass / (std::norm(away) + 1e-4F));
                }
        }
        return force;
    }

private:
    struct Cell {
        float mass = 0;
        LayoutPoint moment;
    };

    std::pair<int, int> cellOf(LayoutPoint place, std::size_t level) const {
        const float scale = static_cast<float>(1U << level) / (2 * reach_);
        return {static_cast<int>((place.real() + reach_) * scale), static_cast<int>((place.imag() + reach_) * scale)};
    }

    float reach_;
    std::vector<std::vector<Cell>> levels_;
};

// Each node moves a set distance along its force, and that distance shrinks from `stride` to a twentieth of it.
void relax(std::vector<LayoutPoint>& places, std::span<const float> masses, std::span<const GraphEdge> edges,
           float stride, std::size_t mostRounds) {
    const std::size_t rounds = std::clamp<std::size_t>(movesOfLevel / (places.size() + 1), 1, mostRounds);
    const float cooling = std::pow(0.05F, 1 / static_cast<float>(rounds));
    std::vector<LayoutPoint> forces(places.size());
    for (std::size_t round = 0; round < rounds; ++round) {
        const MassPyramid pyramid(places, masses);
        for (std::size_t node = 0; node < places.size(); ++node)
            forces[node] = masses[node] * (pyramid.repulsion(places[node], masses[node]) - gravity * places[node]);
        for (const auto& [a, b] : edges) {
            const LayoutPoint apart = places[b] - places[a], pull = apart * lengthOf(apart);
            forces[a] += pull;
            forces[b] -= pull;
        }
        stride *= cooling;
        for (std::size_t node = 0; node < places.size(); ++node)
            places[node] += forces[node] * (stride / (lengthOf(forces[node]) + 1e-6F));
    }
}

// Linked nodes are paired. One that is left over joins a neighbour, or if it has none the last such node.
std::vector<std::uint32_t> groupsOf(std::size_t nodes, std::span<const GraphEdge> edges, std::uint32_t& groups) {
    constexpr std::uint32_t none = UINT32_MAX;
    std::vector<std::uint32_t> group(nodes, none);
    for (const auto& [a, b] : edges)
        if (group[a] == none && group[b] == none) group[a] = group[b] = groups++;
    for (const auto& [a, b] : edges) {
        if (group[a] == none) group[a] = group[b];
        if (group[b] == none) group[b] = group[a];
    }
    bool isOpen = false;
    for (std::uint32_t& own : group) {
        if (own != none) continue;
        own = isOpen ? groups - 1 : groups++;
        isOpen = !isOpen;
    }
    return group;
}

std::vector<LayoutPoint> laidOut(std::span<const float> masses, std::span<const GraphEdge> edges) {
    std::vector<LayoutPoint> places(masses.size());
    const float spacing = 2 * std::sqrt(std::reduce(masses.begin(), masses.end()) / static_cast<float>(masses.size()));
    for (std::size_t node = 0; node < places.size(); ++node) places[node] = spacing * jitter(node, places.size());
    if (places.size() > 4) {
        std::uint32_t groups = 0;
        const std::vector<std::uint32_t> group = groupsOf(places.size(), edges, groups);
        std::vector<float> groupMasses(groups);
        for (std::size_t node = 0; node < places.size(); ++node) groupMasses[group[node]] += masses[node];
        std::vector<GraphEdge> between;
        for (const auto& [a, b] : edges)
            if (group[a] != group[b]) between.emplace_back(std::minmax(group[a], group[b]));
        std::ranges::sort(between);
        between.erase(std::ranges::unique(between).begin(), between.end());
        const std::vector<LayoutPoint> coarse = laidOut(groupMasses, between);
        for (std::size_t node = 0; node < places.size(); ++node) places[node] += coarse[group[node]];
    }
    relax(places, masses, edges, 2 * spacing, 100);
    return places;
}

}  // namespace

void layOutByForce(std::vector<LayoutPoint>& places, std::span<const GraphEdge> edges) {
    if (places.empty()) return;
    const auto isNew = [](LayoutPoint place) { return std::isnan(place.real()); };
    const std::vector<float> masses(places.size(), 1);
    if (2 * std::ranges::count_if(places, isNew) >= std::ssize(places)) {
        places = laidOut(masses, edges);
        return;
    }
    for (const auto& [a, b] : edges)
        if (isNew(places[a]) != isNew(places[b]))
            places[isNew(places[a]) ? a : b] = places[isNew(places[a]) ? b : a] + jitter(a, b);
    for (std::size_t node = 0; node < places.size(); ++node)
        if (isNew(places[node])) places[node] = std::sqrt(static_cast<float>(places.size())) * jitter(node, 0);
    relax(places, masses, edges, 1, 6);
}

}  // namespace warren
