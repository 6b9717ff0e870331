#include "backends/index_requirements.h"

#include <algorithm>
#include <cmath>

#include "language/interpreter/formulas.h"

namespace warren {

IndexRequirements indexRequirementsOf(const Model& model, const Inputs& inputs, const Method& method, std::size_t phase,
                                      bool bySubset) {
    IndexRequirements requirements(model.agents.size() + (bySubset ? model.subsets.size() : 0));
    const auto require = [&](std::size_t place, const Expression& radius) {
        IndexRequirement requirement = requirements[place].value_or(
            IndexRequirement{inputs.world, 0, 0, method.partition, method.depth, isInPlace(inputs.order)});
        if (!radius.uniform) {
            requirement.farthest = HUGE_VAL;
        } else if (const double length = evaluate(radius, {inputs.parameters}).value[0]; length > 0) {
            requirement.nearest = requirement.nearest > 0 ? std::min(requirement.nearest, length) : length;
            requirement.farthest = std::max(requirement.farthest, length);
        }
        requirements[place] = requirement;
    };
    for (const AgentType& agent : model.agents) {
        const std::vector<bool>& needed = agent.effects[phase].sees;
        for (std::size_t number = 0; number < needed.size(); ++number) {
            const std::optional<Search>& search = agent.sees[number].search;
            if (!needed[number] || !search || !search->radius) continue;
            const bool hasSubset = bySubset && search->subset;
            if (hasSubset) require(model.agents.size() + *search->subset, *search->radius);
            // A walk reads the fields of the members, which are near each other in memory only if their type is
            // indexed.
            if (!hasSubset || !search->onlyFinds()) require(search->seen, *search->radius);
        }
    }
    return requirements;
}

}  // namespace warren
