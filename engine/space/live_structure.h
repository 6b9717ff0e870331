// Lets any structure serve an in-place order, in which agents move, appear and vanish between searches. The structure
// keeps answering for those who have not moved: it sees a copy of the positions, in which the others are not a number
// and so never in reach. The others are kept in lists, by cell of a grid.
#pragma once

#include "space/grid_shape.h"

namespace warren {

template <class Real>
class LiveStructure final : public Structure<Real> {
public:
    // `settled` has just been built over `points`, whose columns have room for `room` rows and are not reallocated.
    LiveStructure(Structure<Real>& settled, const Points<Real>& points, const IndexRequirement& requirement,
                  std::size_t room);

    void update(std::int32_t row) override;
    void remove(std::int32_t row) override;

    void gather(const Probe<Real>& probe, Found<Real>& found) const override;

private:
    struct Entry {
        std::int32_t cell = -1, before = -1, after = -1;
    };

    void arrange(std::vector<std::int32_t>& /*order*/) override {}
    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override;
    void addCells(const Probe<Real>& probe, std::size_t axes, std::int32_t cell, std::vector<Span>& candidates) const;

    const Structure<Real>& settled_;
    std::int32_t settledRows_;
    std::array<Column, maxDimensions> copy_ = axisColumns<Real>();
    GridShape<Real> shape_;
    std::vector<std::int32_t> heads_;
    std::vector<Entry> entries_;
};

}  // namespace warren
