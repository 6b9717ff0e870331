#include "codegen/shared_searches.h"

#include "language/passes/passes.h"

namespace warren {

std::size_t neighbourhoodOf(const AgentType& agent, std::size_t see) {
    const auto reachOf = [&](std::size_t number) -> std::string {
        const std::optional<Search>& search = agent.sees[number].search;
        if (!search || !search->radius) return "";
        return (search->subset ? "subset " + std::to_string(*search->subset) : std::to_string(search->seen)) + ':' +
               fingerprintOf(*search->radius) + ':' + (search->box ? fingerprintOf(*search->box) : "");
    };
    const std::string reach = reachOf(see);
    for (std::size_t earlier = 0; earlier < see && !reach.empty(); ++earlier)
        if (reachOf(earlier) == reach) return earlier;
    return see;
}

bool isTallied(const Search& search) {
    return search.adjacency && !search.term &&
           (search.reduction == Reduction::Count || search.reduction == Reduction::Any) &&
           (!search.filter || dependsOnSeenAlone(*search.filter));
}

}  // namespace warren
