#include "backends/demands.h"

#include <algorithm>
#include <cmath>

#include "language/interpreter/formulas.h"

namespace warren {

Demands demandsOf(const Model& model, const Inputs& inputs, const Method& method, std::size_t phase) {
    Demands demands(model.agents.size());
    for (const AgentType& agent : model.agents) {
        const std::vector<bool>& needed = agent.effects[phase].sees;
        for (std::size_t number = 0; number < needed.size(); ++number) {
            const std::optional<Search>& search = agent.sees[number].search;
            if (!needed[number] || !search || !search->radius) continue;
            Demand demand = demands[search->seen].value_or(Demand{inputs.world, 0, 0, method.partition, method.depth});
            if (!search->radius->uniform) {
                demand.farthest = HUGE_VAL;
            } else if (const double length = evaluate(*search->radius, {inputs.parameters}).value[0]; length > 0) {
                demand.nearest = demand.nearest > 0 ? std::min(demand.nearest, length) : length;
                demand.farthest = std::max(demand.farthest, length);
            }
            demands[search->seen] = demand;
        }
    }
    return demands;
}

}  // namespace warren
