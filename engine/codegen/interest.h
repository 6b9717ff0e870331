// How much of a search a model really asks for.
#pragma once

#include "language/model.h"

namespace warren {

// Whether it needs no loop of its own.
inline bool isPlain(const Search& search) { return !search.chain && !search.filter && !search.term; }

// What the model asks of the nearest agent. The less, the sooner a search can end.
enum class Interest : std::uint8_t { Whether, Where, Who };

Interest interestIn(const AgentType& agent, const See& see);

}  // namespace warren
