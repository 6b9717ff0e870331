#include "language/interpreter/networks.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace warren {
namespace {

void addLink(LinkEnds& ends, std::size_t a, std::size_t b) {
    ends.push_back(static_cast<std::int32_t>(a));
    ends.push_back(static_cast<std::int32_t>(b));
}

// Agents in the order of their boxes, which are at least as wide as the reach. So a neighbour is in a box that touches
// one's own. Boxes that share a key only add candidates.
class Boxes {
public:
    using Box = std::array<std::int64_t, maxDimensions>;

    Boxes(const Population& all, double radius, const World& world) : world_(world) {
        for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
            const double least = radius * 1.001 + world.extent[axis] * 1e-5;
            counts_[axis] = static_cast<std::int64_t>(std::max(1.0, std::floor(world.extent[axis] / least)));
            sides_[axis] = world.edge == Edge::Wrap ? world.extent[axis] / static_cast<double>(counts_[axis]) : least;
        }
        std::vector<std::pair<std::uint64_t, std::int32_t>> sorted(all.count);
        for (std::size_t row = 0; row < all.count; ++row) sorted[row] = {keyOf(boxOf(all, row)), row};
        std::ranges::sort(sorted);
        for (const auto& [key, row] : sorted) {
            keys_.push_back(key);
            rows.push_back(row);
        }
        agents = all.picked(rows);
    }

    Box boxOf(const Population& some, std::size_t row) const {
        Box box{};
        for (std::size_t axis = 0; axis < world_.dimensions; ++axis)
            box[axis] = static_cast<std::int64_t>(std::clamp(
                std::floor(some.columns[Population::firstAxis + axis].get(row) / sides_[axis]), -0x1p40, 0x1p40));
        return box;
    }

    // The places among `agents` of those in and around a box.
    void gatherAround(const Box& own, std::vector<std::size_t>& places) const {
        std::vector<std::uint64_t> keys;
        for (int step = 0; step < std::array{3, 9, 27, 81}[world_.dimensions - 1]; ++step) {
            Box box = own;
            for (int axis = 0, rest = step; std::cmp_less(axis, world_.dimensions); ++axis, rest /= 3)
                box.data()[axis] += rest % 3 - 1;
            keys.push_back(keyOf(box));
        }
        std::ranges::sort(keys);
        places.clear();
        auto next = keys_.begin();
        for (const std::uint64_t key : keys) {
            if (next != keys_.end() && *next < key) next = std::lower_bound(next, keys_.end(), key);
            for (; next != keys_.end() && *next == key; ++next)
                places.push_back(static_cast<std::size_t>(next - keys_.begin()));
        }
    }

    Population agents{{}, 0};
    std::vector<std::int32_t> rows;  // that each had

private:
    std::uint64_t keyOf(const Box& box) const {
        std::uint64_t key = 0;
        for (std::size_t axis = world_.dimensions; axis-- > 0;) {
            const std::int64_t count = counts_[axis];
            const bool wraps = world_.edge == Edge::Wrap && (box[axis] < 0 || box[axis] >= count);
            key = key * 1'000'003 + static_cast<std::uint64_t>(wraps ? (box[axis] % count + count) % count : box[axis]);
        }
        return key;
    }

    const World& world_;
    std::array<double, maxDimensions> sides_{};
    Box counts_{};
    std::vector<std::uint64_t> keys_;
};

// The test of distance is that of `within`.
template <class Real>
LinkEnds linksWithinAs(const Population& nodes, const Population* others, double radius, const World& world,
                       std::size_t most) {
    using Maths = portable::Arithmetic<Real>;

    const Real reach = Maths::squaredReach(static_cast<Real>(radius));
    const Boxes seers(nodes, radius, world),
        seen = others != nullptr ? Boxes(*others, radius, world) : Boxes(nodes, radius, world);
    std::vector<std::uint64_t> pairs;
    std::vector<std::size_t> near;
    std::optional<Boxes::Box> last;
    for (std::size_t node = 0; node < nodes.count && pairs.size() <= most; ++node) {
        if (const Boxes::Box box = seers.boxOf(seers.agents, node); std::exchange(last, box) != box)
            seen.gatherAround(box, near);
        for (const std::size_t other : near) {
            Real squared = 0;
            for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
                const std::size_t column = Population::firstAxis + axis;
                Real along =
                    seen.agents.columns[column].data<Real>()[other] - seers.agents.columns[column].data<Real>()[node];
                if (world.edge == Edge::Wrap)
                    along = Maths::shortestOffset(along, static_cast<Real>(world.extent[axis]));
                squared += along * along;
            }
            if (squared <= reach && (others != nullptr || seers.rows[node] < seen.rows[other]))
                pairs.push_back(static_cast<std::uint64_t>(seers.rows[node]) << 32U |
                                static_cast<std::uint64_t>(seen.rows[other]));
        }
    }
    std::ranges::sort(pairs);
    LinkEnds ends;
    ends.reserve(2 * pairs.size());
    for (const std::uint64_t pair : pairs) addLink(ends, pair >> 32U, pair & UINT32_MAX);
    return ends;
}

}  // namespace

// Each node owns the links to those after it on the ring. They are rewired a lap at a time, the shortest first.
LinkEnds smallWorld(std::size_t nodes, std::size_t neighbours, double rewired, Rng rng) {
    const std::size_t owned = neighbours / 2;
    LinkEnds ends;
    ends.reserve(nodes * neighbours);
    for (std::size_t node = 0; node < nodes; ++node)
        for (std::size_t lap = 1; lap <= owned; ++lap) addLink(ends, node, (node + lap) % nodes);
    const auto farEnd = [&](std::size_t node, std::size_t lap) -> std::int32_t& {
        return ends[2 * (node * owned + lap) + 1];
    };
    const auto leadsTo = [&](std::size_t node, std::size_t other) {
        for (std::size_t lap = 0; lap < owned; ++lap)
            if (std::cmp_equal(farEnd(node, lap), other)) return true;
        return false;
    };
    std::vector<std::size_t> degrees(nodes, neighbours);
    for (std::size_t lap = 0; lap < owned; ++lap)
        for (std::size_t node = 0; node < nodes; ++node) {
            if (!(rng.uniform() < rewired) || degrees[node] + 1 >= nodes) continue;
            std::size_t other = node;
            while (other == node || leadsTo(node, other) || leadsTo(other, node)) other = rng.below(nodes);
            --degrees[static_cast<std::size_t>(std::exchange(farEnd(node, lap), static_cast<std::int32_t>(other)))];
            ++degrees[other];
        }
    return ends;
}

// An end of a link at random is a node in proportion to its degree.
LinkEnds preferentialAttachment(std::size_t nodes, std::size_t each, Rng rng) {
    LinkEnds ends;
    ends.reserve(2 * nodes * each);
    std::vector<std::size_t> lastJoined(nodes);
    for (std::size_t node = 1; node < nodes; ++node) {
        const std::size_t before = ends.size();
        for (std::size_t made = 0; made < std::min(each, node);) {
            const std::size_t other = node <= each ? made : static_cast<std::size_t>(ends[rng.below(before)]);
            if (std::exchange(lastJoined[other], node) == node) continue;
            addLink(ends, node, other);
            ++made;
        }
    }
    return ends;
}

LinkEnds randomGraph(std::size_t nodes, std::optional<std::size_t> others, double chance, Rng rng, std::size_t most) {
    using Maths = portable::Arithmetic<double>;
    LinkEnds ends;
    if (!(chance > 0)) return ends;
    // The series keeps the digits that 1 - chance would lose.
    const double logOfMiss = chance >= 1     ? -HUGE_VAL
                             : chance < 1e-5 ? -chance * (1 + chance / 2)
                                             : Maths::realLog(1 - chance);
    const auto pairsOf = [&](std::size_t node) { return static_cast<double>(others.value_or(node)); };
    double other = -1;
    for (std::size_t node = 0; node < nodes && ends.size() / 2 <= most;) {
        other += 1 + std::floor(Maths::realLog(1 - rng.uniform()) / logOfMiss);
        for (; node < nodes && other >= pairsOf(node); ++node) other -= pairsOf(node);
        if (node < nodes) addLink(ends, node, static_cast<std::size_t>(other));
    }
    return ends;
}

LinkEnds linksWithin(const Population& nodes, const Population* others, double radius, const World& world,
                     std::size_t most) {
    const bool isSingle = nodes.columns[Population::firstAxis].storage() == Storage::Float;
    return (isSingle ? linksWithinAs<float> : linksWithinAs<double>)(nodes, others, radius, world, most);
}

}  // namespace warren
