// Finds the searches whose filter is the same for every seer. The CPU then indexes only those who pass it.
#include "language/passes/passes.h"

#include <algorithm>

namespace warren {

bool dependsOnSeenAlone(const Expression& filter) {
    return !anyNode(filter, [](const Expression& e) {
        if (const auto* const applied = e.as<ir::Operation>()) return !infoOf(applied->op).fault.empty();
        if (const auto* const member = e.as<ir::Member>())
            return !member->agent->is<ir::Seen>() || e.type.is(Type::Kind::Agent);
        if (e.is<ir::Global>()) return e.type == intType;
        return !(e.is<ir::Constant>() || e.is<ir::Parameter>() || e.is<ir::Step>() || e.is<ir::Seen>() ||
                 e.is<ir::Logical>() || e.is<ir::Conditional>() || e.is<ir::Component>() || e.is<ir::MakeVector>());
    });
}

void findSubsets(Model& model) {
    constexpr std::size_t mostSubsets = 16;
    model.subsets.clear();
    for (AgentType& agent : model.agents)
        for (See& see : agent.sees) {
            if (!see.search) continue;
            Search& search = *see.search;
            search.subset.reset();
            if (!search.radius || !search.filter || search.rank || !dependsOnSeenAlone(*search.filter)) continue;
            const auto found = std::ranges::find_if(model.subsets, [&](const Search& subset) {
                return subset.seen == search.seen &&
                       fingerprintOf(subset.filter.value()) == fingerprintOf(*search.filter);
            });
            const auto number = static_cast<std::size_t>(found - model.subsets.begin());
            if (number == mostSubsets) continue;
            if (number == model.subsets.size())
                model.subsets.push_back({Reduction::Count, search.seen, {}, search.filter});
            search.subset = number;
        }
}

}  // namespace warren
