// A tree of axis-aligned bounding boxes. Points are sorted along a Z-order curve and grouped by the leading bits of
// their codes, and each group's box is fitted from the leaves up. Boxes are tight on every axis and know the extents of
// their agents, so one huge agent widens only the searches that come near it.
#include <algorithm>
#include <bit>

#include "space/catalogue.h"
#include "space/grid_shape.h"

namespace warren {
namespace {

template <class Real, std::size_t dimensions>
class AabbTree final : public Structure<Real> {
public:
    void outline(std::vector<Bounds>& partitions) const override {
        for (const Node& node : nodes_) {
            if (!node.leaf) continue;
            Bounds& box = partitions.emplace_back();
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                box.low[axis] = node.low[axis] - node.half[axis];
                box.high[axis] = node.high[axis] + node.half[axis];
            }
        }
    }

private:
    using Vector = std::array<Real, dimensions>;

    // In depth-first order, so a search needs no stack.
    struct Node {
        Span rows;
        std::int32_t after = 0;  // the first node that is not under this one
        bool leaf = true;
        Vector low{}, high{};  // of the centres
        Vector half{};         // the greatest half extent
    };

    static constexpr unsigned bitsPerAxis = std::min<unsigned>(32, 64 / dimensions);

    void arrange(std::vector<std::int32_t>& order) override {
        const Points<Real>& points = this->points_;
        const Bounds bounds = boundsOf(points, this->requirement_.world);
        double longest = 1e-300;
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            longest = std::max(longest, bounds.high[axis] - bounds.low[axis]);
        const auto last = static_cast<double>((std::uint64_t{1} << bitsPerAxis) - 1);
        coded_.resize(static_cast<std::size_t>(points.count));
        for (std::size_t row = 0; row < coded_.size(); ++row) {
            std::uint64_t code = 0;
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                const double share = (points.axes[axis][row] - bounds.low[axis]) / longest;
                code |= spread(static_cast<std::uint64_t>(share > 0 ? std::min(share, 1.0) * last : 0)) << axis;
            }
            coded_[row] = {code, static_cast<std::int32_t>(row)};
        }
        std::ranges::sort(coded_);
        for (const auto& [code, row] : coded_) order.push_back(row);

        const double size = partitionSize(this->requirement_, coded_.size());
        this->firstRadius_ = static_cast<Real>(size);
        leafBits_ = static_cast<int>(
            dimensions * std::bit_width(static_cast<std::uint64_t>(std::min(1.0, size / longest) * last / 2)));
        nodes_.clear();
        if (points.count > 0) group({0, points.count});
    }

    static std::uint64_t spread(std::uint64_t bits) {
        static constexpr auto bytes = [] {
            std::array<std::uint32_t, 256> table{};
            for (std::size_t byte = 0; byte < table.size(); ++byte)
                for (std::size_t bit = 0; bit < 8; ++bit)
                    table[byte] |= static_cast<std::uint32_t>((byte >> bit & 1U) << (bit * dimensions));
            return table;
        }();
        std::uint64_t code = 0;
        for (std::size_t bit = 0; bit < bitsPerAxis; bit += 8)
            code |= std::uint64_t{bytes[bits >> bit & 0xFFU]} << (bit * dimensions);
        return code;
    }

    static void include(Node& node, const Vector& low, const Vector& high, const Vector& half) {
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            node.low[axis] = std::min(node.low[axis], low[axis]);
            node.high[axis] = std::max(node.high[axis], high[axis]);
            node.half[axis] = std::max(node.half[axis], half[axis]);
        }
    }

    Node group(Span rows) {
        const std::size_t number = nodes_.size();
        Node node = nodes_.emplace_back(Node{rows});
        node.low.fill(std::numeric_limits<Real>::max());
        node.high.fill(std::numeric_limits<Real>::lowest());
        const auto* const coded = coded_.data();
        const auto differing = static_cast<int>(std::bit_width(coded[rows.begin].first ^ coded[rows.end - 1].first));
        node.leaf = differing <= leafBits_ || rows.end - rows.begin <= leafSize(this->requirement_);
        if (node.leaf) {
            for (const auto* entry = coded + rows.begin; entry < coded + rows.end; ++entry) {
                Vector centre{};
                Vector half{};
                for (std::size_t axis = 0; axis < dimensions; ++axis) {
                    centre[axis] = this->points_.axes[axis][entry->second];
                    if (const Real* const extents = this->points_.extents[axis])
                        half[axis] = std::abs(extents[entry->second]) / 2;
                }
                include(node, centre, centre, half);
            }
        } else {
            const auto isLower = [&](const auto& entry) { return (entry.first >> (differing - 1) & 1U) == 0; };
            const auto cut =
                static_cast<std::int32_t>(std::partition_point(coded + rows.begin, coded + rows.end, isLower) - coded);
            for (const Span part : {Span{rows.begin, cut}, Span{cut, rows.end}}) {
                const Node child = group(part);
                include(node, child.low, child.high, child.half);
            }
        }
        node.after = static_cast<std::int32_t>(nodes_.size());
        return nodes_[number] = node;
    }

    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        Vector reach{};
        for (std::size_t axis = 0; axis < dimensions; ++axis) reach[axis] = this->reachAlong(probe, axis);
        for (std::int32_t number = 0; number < std::ssize(nodes_);) {
            const Node& node = nodes_.data()[number];
            bool meets = true;
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                // The probe allows for the largest agent of all, and this node's may be smaller.
                const Real spare = probe.box != nullptr ? nodes_[0].half[axis] - node.half[axis] : 0;
                meets &= GridCells<Real>::overlaps(node.low[axis], node.high[axis], probe.centre[axis],
                                                   reach[axis] - spare, this->periods_[axis]);
            }
            if (meets && node.leaf) addSpan(candidates, node.rows);
            number = meets ? number + 1 : node.after;
        }
    }

    std::vector<std::pair<std::uint64_t, std::int32_t>> coded_;
    std::vector<Node> nodes_;
    int leafBits_ = 0;  // codes that differ only this far down lie within one partition
};

}  // namespace

StructureKind aabbTreeKind() {
    return {"aabb-tree", "A hierarchy of tight bounding boxes, which knows the extents of agents.",
            makersOf<AabbTree>()};
}

}  // namespace warren
