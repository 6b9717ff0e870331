// The least and the greatest that whole numbers can come to. The CPU holds the cells of a grid in a byte each if they
// are sure to fit one, and its stencils then work on four times as many at once.
#pragma once

#include <map>
#include <vector>

#include "language/ir/model.h"

namespace warren {

struct WholeRange {
    template <class Whole>
    bool fits() const {
        return low >= std::numeric_limits<Whole>::min() && high <= std::numeric_limits<Whole>::max();
    }
    bool operator==(const WholeRange&) const = default;

    double low = INT32_MIN, high = INT32_MAX;
};

// By grid. While all cells are in these ranges, nothing in the model can take one out of its own. A range that does not
// fit a byte is left open.
std::vector<WholeRange> cellRanges(const Model& model);

// For an expression and each of its parts, while the cells are in their ranges.
std::map<const Expression*, WholeRange> wholeRanges(const Model& model, const std::vector<WholeRange>& cells,
                                                    const Expression& whole);

}  // namespace warren
