// Reads the links of a network, as NetworkX, igraph, pandas and R write them.
#pragma once

#include "language/ir/model.h"

namespace warren {

// The first two columns are the ids of the ends, as numbers or names. With a header, others are the fields that they
// name. Without one they are the link's other fields in order, or NetworkX's {'weight': 2}. Throws InputError.
Dataset readEdgeList(const std::string& file, std::string_view text, const Model& model, std::size_t type);

}  // namespace warren
