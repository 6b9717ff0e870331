// The points are sorted into cells so small that all in one cell are linked. Two cells near each other are then joined
// by the first link found between them, so a dense clump costs no more than a sparse one.
#include "analysis/clusters.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/errors.h"

namespace warren {
namespace {

// 32 bits for each axis, the first lowest, so that a step between cells is an addition.
__extension__ using Key = unsigned __int128;
constexpr int keyBits = 32;
constexpr int farthestCell = 3;  // that a link can reach, in four dimensions

class DisjointSets {
public:
    explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

    std::uint32_t find(std::uint32_t member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }
    void join(std::uint32_t a, std::uint32_t b) {
        const auto [low, high] = std::minmax({find(a), find(b)});
        parents_[high] = low;
    }

private:
    std::vector<std::uint32_t> parents_;
};

class Linker {
public:
    Linker(const std::vector<Point>& points, std::size_t dimensions, double reach, DisjointSets& sets)
        : points_(points), dimensions_(dimensions), reach_(reach), sets_(sets) {
        sortIntoCells();
        for (const Key row : rowsInReach()) joinAlong(row);
    }

private:
    struct Entry {
        Key key;
        std::uint32_t point;
    };
    struct Cell {
        Key key;
        std::size_t begin, end;
    };

    void sortIntoCells() {
        const double side = reach_ / std::sqrt(static_cast<double>(dimensions_)) * (1 - 1e-6);
        entries_.resize(points_.size());
        for (std::size_t axis = 0; axis < dimensions_; ++axis) {
            const auto [low, high] = std::ranges::minmax(points_, {}, [&](const Point& point) { return point[axis]; });
            if (!(high[axis] - low[axis] <= 1e9 * reach_))
                throw InputError(fmt::format("a link distance of {} is too short for agents that are {} apart", reach_,
                                             high[axis] - low[axis]));
            for (std::uint32_t point = 0; point < points_.size(); ++point) {
                const auto cell = static_cast<std::uint32_t>((points_[point][axis] - low[axis]) / side) + farthestCell;
                entries_[point] = {entries_[point].key | Key{cell} << (keyBits * axis), point};
            }
        }
        std::ranges::sort(entries_, std::less(), &Entry::key);
        for (std::size_t i = 0; i < entries_.size(); ++i) {
            if (cells_.empty() || cells_.back().key != entries_[i].key) cells_.push_back({entries_[i].key, i, i});
            sets_.join(entries_[cells_.back().begin].point, entries_[cells_.back().end++].point);
        }
    }

    // The steps to the rows of cells along the first axis that a link can reach, one of each opposite pair.
    std::vector<Key> rowsInReach() const {
        std::vector<std::pair<Key, std::size_t>> rows{{0, 0}};  // with the squared gap in cells
        for (std::size_t axis = 1; axis < dimensions_; ++axis)
            for (const auto& [key, squared] : std::vector(rows))
                for (std::size_t gap = 0; squared + gap * gap <= dimensions_; ++gap)
                    for (const Key step : {Key{gap + 1}, -Key{gap + 1}})
                        rows.emplace_back(key + (step << (keyBits * axis)), squared + gap * gap);
        std::vector<Key> forwards;
        for (const auto& [key, squared] : rows)
            if (key >> (maxDimensions * keyBits - 1) == 0) forwards.push_back(key);
        return forwards;
    }

    void joinAlong(Key row) {
        const Key span = dimensions_ == maxDimensions ? farthestCell : farthestCell - 1;
        auto first = cells_.begin();
        for (const Cell& cell : cells_) {
            const Key from = row == 0 ? cell.key + 1 : cell.key + row - span;
            while (first != cells_.end() && first->key < from) ++first;
            for (auto other = first; other != cells_.end() && other->key <= cell.key + row + span; ++other) {
                const std::uint32_t a = entries_[cell.begin].point, b = entries_[other->begin].point;
                if (sets_.find(a) != sets_.find(b) && areLinked(cell, *other)) sets_.join(a, b);
            }
        }
    }

    bool areLinked(const Cell& one, const Cell& other) const {
        for (std::size_t i = one.begin; i < one.end; ++i) {
            for (std::size_t j = other.begin; j < other.end; ++j) {
                double squared = 0;
                for (std::size_t axis = 0; axis < dimensions_; ++axis)
                    squared += std::pow(points_[entries_[i].point][axis] - points_[entries_[j].point][axis], 2);
                if (std::sqrt(squared) <= reach_) return true;
            }
        }
        return false;
    }

    const std::vector<Point>& points_;
    std::size_t dimensions_;
    double reach_;
    DisjointSets& sets_;
    std::vector<Entry> entries_;
    std::vector<Cell> cells_;
};

// Repeats the points near the low edges beyond the high ones. Returns which point each copy is of.
std::vector<std::uint32_t> addCopies(std::vector<Point>& points, const World& world, double reach) {
    std::vector<std::uint32_t> originals;
    for (std::size_t axis = 0; world.edge == Edge::Wrap && axis < world.dimensions; ++axis) {
        for (std::size_t point = 0, count = points.size(); point < count; ++point) {
            if (points[point][axis] > reach) continue;
            points.emplace_back(points[point])[axis] += world.extent[axis];
            originals.push_back(static_cast<std::uint32_t>(point));
        }
    }
    return originals;
}

}  // namespace

Clusters findClusters(std::vector<Point> points, const World& world, double reach) {
    if (!(reach > 0)) throw InputError(fmt::format("a link distance must be positive, not {}", reach));
    const auto count = static_cast<std::uint32_t>(points.size());
    if (count == 0) return {};
    const std::vector<std::uint32_t> originals = addCopies(points, world, reach);
    DisjointSets sets(points.size());
    for (std::uint32_t copy = 0; copy < originals.size(); ++copy) sets.join(originals[copy], count + copy);
    const Linker linker(points, world.dimensions, reach, sets);

    // A set's root is its lowest member, so it is never a copy.
    std::vector<std::uint32_t> sizes(count), roots, ranks(count);
    for (std::uint32_t point = 0; point < count; ++point)
        if (sizes[sets.find(point)]++ == 0) roots.push_back(point);
    std::ranges::stable_sort(roots, std::greater(), [&](std::uint32_t root) { return sizes[root]; });
    Clusters clusters;
    for (const std::uint32_t root : roots) {
        ranks[root] = static_cast<std::uint32_t>(clusters.sizes.size());
        clusters.sizes.push_back(sizes[root]);
    }
    for (std::uint32_t point = 0; point < count; ++point) clusters.labels.push_back(ranks[sets.find(point)]);
    return clusters;
}

}  // namespace warren
