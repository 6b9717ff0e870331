// The links of each agent as compressed sparse rows, which is how kernels search across them.
#pragma once

#include "core/columns.h"
#include "language/ir/model.h"

namespace warren {

// The list starts with the number of entries. Then comes, for each row of the seer and one more, the place in the list
// of its first entry. An entry is the row of the agent at the other end; that of its link stands as many places further
// on as there are entries. `seers` and `seen` hold ids, and `ends` the two references of each link.
std::vector<std::int32_t> adjacencyList(const Model& model, const Adjacency& adjacency, const Population& seers,
                                        const Population& seen, const Population& ends);

// Whether, from one phase to the next, the list can change only if somebody dies.
bool changesOnlyByDeaths(const Model& model, const Adjacency& adjacency);

}  // namespace warren
