// Checks what treats a type of agent as the links of a network: `connect` with a generator, and `across`.
#pragma once

#include "language/checker/scope.h"

namespace warren {

// The type that is named, which from now on has `ends`. Nothing after a mistake.
std::optional<std::size_t> checkLinkType(const syntax::Name& name, const Scope& scope);

// The type of the agents at end 0 or 1.
inline std::size_t typeAtEnd(const AgentType& link, std::size_t end) {
    return link.fields[link.ends.value()[end]].type.of;
}

// Its number among the model's adjacencies.
std::optional<std::size_t> checkAdjacency(const syntax::Name& link, std::size_t seen, const Scope& scope);

void checkConnection(const syntax::Statement& written, const Scope& scope);

}  // namespace warren
