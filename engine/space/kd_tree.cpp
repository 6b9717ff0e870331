// An unbalanced k-d tree, as in Tay: a node is cut in half across its longest side, until it is no wider than the
// partition size or holds few points. Its cells follow the points, so clumps and empty plains cost nothing extra.
#include <algorithm>
#include <numeric>

#include "space/catalogue.h"
#include "space/grid_shape.h"

namespace warren {
namespace {

template <class Real, std::size_t dimensions>
class KdTree final : public Structure<Real> {
public:
    void outline(std::vector<Bounds>& partitions) const override {
        if (this->points_.count > 0) outline(0, whole_, partitions);
    }

private:
    // The lower child follows its parent.
    struct Node {
        Span rows;
        std::int32_t upper = 0;  // 0 in a leaf
        std::uint32_t axis = 0;
        std::array<Real, 4> ends{};  // of the lower child's points along the axis, then of the upper's
    };

    void arrange(std::vector<std::int32_t>& order) override {
        order.resize(static_cast<std::size_t>(this->points_.count));
        std::iota(order.begin(), order.end(), 0);
        size_ = partitionSize(this->requirement_, order.size());
        this->firstRadius_ = static_cast<Real>(size_);
        nodes_.clear();
        whole_ = boundsOf(this->points_, this->requirement_.world);
        split({0, this->points_.count}, order.data());
    }

    // Returns the box around the node's points.
    Bounds split(Span rows, std::int32_t* order) {
        Bounds box;
        std::size_t longest = 0;
        for (std::size_t axis = 0; axis < dimensions && rows.begin < rows.end; ++axis) {
            const Real* const along = this->points_.axes[axis];
            Real low = along[order[rows.begin]];
            Real high = low;
            for (std::int32_t row = rows.begin; row < rows.end; ++row) {
                low = std::min(low, along[order[row]]);
                high = std::max(high, along[order[row]]);
            }
            box.low[axis] = low;
            box.high[axis] = high;
            if (box.high[axis] - box.low[axis] > box.high[longest] - box.low[longest]) longest = axis;
        }
        const std::size_t node = nodes_.size();
        nodes_.push_back({rows});
        if (rows.end - rows.begin <= leafSize(this->requirement_) || box.high[longest] - box.low[longest] <= size_)
            return box;

        const double middle = std::midpoint(box.low[longest], box.high[longest]);
        const auto isLower = [&, along = this->points_.axes[longest]](std::int32_t row) {
            return along[row] < middle || along[row] == box.low[longest];
        };
        const auto cut =
            static_cast<std::int32_t>(std::partition(order + rows.begin, order + rows.end, isLower) - order);
        const Bounds lower = split({rows.begin, cut}, order);
        const auto upperNode = static_cast<std::int32_t>(nodes_.size());
        const Bounds upper = split({cut, rows.end}, order);
        nodes_[node] = {rows,
                        upperNode,
                        static_cast<std::uint32_t>(longest),
                        {static_cast<Real>(lower.low[longest]), static_cast<Real>(lower.high[longest]),
                         static_cast<Real>(upper.low[longest]), static_cast<Real>(upper.high[longest])}};
        return box;
    }

    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        std::array<Real, dimensions> reach{};
        for (std::size_t axis = 0; axis < dimensions; ++axis) reach[axis] = this->reachAlong(probe, axis);
        descend(nodes_.data(), probe.centre, reach, candidates);
    }

    void descend(const Node* node, const Real* centre, const std::array<Real, dimensions>& reach,
                 std::vector<Span>& candidates) const {
        while (node->upper != 0) {
            const auto meets = [&](std::size_t end) {
                return GridCells<Real>::overlaps(node->ends[end], node->ends[end + 1], centre[node->axis],
                                                 reach[node->axis], this->periods_[node->axis]);
            };
            const bool lower = meets(0);
            const bool upper = meets(2);
            if (!lower && !upper) return;
            if (lower && upper) descend(node + 1, centre, reach, candidates);
            node = upper ? nodes_.data() + node->upper : node + 1;
        }
        addSpan(candidates, node->rows);
    }

    void outline(std::size_t number, Bounds cell, std::vector<Bounds>& partitions) const {
        const Node& node = nodes_[number];
        if (node.upper == 0) {
            partitions.push_back(cell);
            return;
        }
        Bounds upper = cell;
        cell.high[node.axis] = upper.low[node.axis] = std::midpoint(node.ends[0], node.ends[3]);
        outline(number + 1, cell, partitions);
        outline(static_cast<std::size_t>(node.upper), upper, partitions);
    }

    std::vector<Node> nodes_;
    Bounds whole_;
    double size_ = 0;
};

}  // namespace

StructureKind kdTreeKind() {
    return {"kd-tree", "Halves space again and again, only where the agents are.", makersOf<KdTree>()};
}

}  // namespace warren
