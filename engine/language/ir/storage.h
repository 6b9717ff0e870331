// The columns that hold a model's agents and grids.
#pragma once

#include "core/columns.h"
#include "language/ir/model.h"

namespace warren {

// The id comes first. A grid has the columns id and value.
std::vector<Storage> storageOf(const Model& model, std::size_t population, Precision precision);

}  // namespace warren
