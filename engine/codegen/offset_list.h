// The offsets that a search of a lattice's cells can accept, nearest first. Where its filter starts with tests of the
// offset alone, as one that looks along a row does, those are made once, here, and the kernel skips the other cells.
#pragma once

#include <optional>
#include <vector>

#include "language/ir/model.h"

namespace warren {

struct OffsetList {
    std::vector<int> offsets;  // the components of each in turn
    std::vector<int> counts;   // by squared length: how many are no longer
};

// Nothing if a walk through the whole box is as good.
std::optional<OffsetList> offsetListOf(const Model& model, const ir::Fold& fold);

// Whether a search for the best cell may work out a cell's score first, and skip the filter if that is too low.
bool canScoreFirst(const ir::Fold& fold);

}  // namespace warren
