#include <utility>

#include "language/ir/rewriting.h"
#include "language/ir/traversal.h"
#include "language/passes/passes.h"

namespace warren {
namespace {

Expression scaled(Expression value, double factor) {
    const Type type = value.type;
    const Location where = value.where;
    return operation(Op::Multiply, type, where, std::move(value), constant(factor, realType));
}

// A search among boxes must reach as far as the largest could stretch, which a hidden global measures.
Expression largestExtent(Model& model, std::size_t type, Location where) {
    const Type vector = vectorType(model.dimensions());
    AgentType& agent = model.agents[type];
    if (!agent.largestExtent) {
        const Expression sides =
            operation(Op::Abs, vector, where,
                      {ir::Member{Expression(ir::Seen{}, agentType(type)), *agent.extent}, vector, where});
        std::vector<Expression> largest;
        for (std::size_t axis = 0; axis < vector.size; ++axis) {
            largest.emplace_back(ir::Aggregate{model.aggregates.size()}, realType, where);
            model.aggregates.push_back({Reduction::Max, type, {}, {}, componentOf(sides, axis)});
        }
        agent.largestExtent = model.globals.size();
        model.globals.push_back({" largest_" + agent.name, false, {ir::MakeVector{largest}, vector, where}});
    }
    return {ir::Global{*agent.largestExtent}, vector, where};
}

// Writes the sees of one type afresh, as those that it adds must stand before the search that reads them.
class ReachLowering {
public:
    ReachLowering(Model& model, std::size_t seer) : model_(model), seer_(seer), agent_(model.agents[seer]) {}

    void run() {
        std::vector<std::size_t> numbers;
        const auto renumber = [&](Expression& node) {
            if (auto* const use = std::get_if<ir::See>(&node.node)) use->see = numbers[use->see];
        };
        for (See& see : std::exchange(agent_.sees, {})) {
            forEachNodeIn(see, renumber);
            if (see.search && see.search->radius && !see.search->box) lower(see, *see.search);
            numbers.push_back(sees_.size());
            sees_.push_back(std::move(see));
        }
        forEachNodeIn(agent_, renumber);
        agent_.sees = std::move(sees_);
    }

private:
    Expression hidden(const See& owner, Expression value) {
        const Type type = value.type;
        const Location where = value.where;
        sees_.push_back(
            {owner.isHidden() ? owner.name : " " + owner.name, type, where, std::nullopt, std::move(value)});
        return {ir::See{sees_.size() - 1}, type, where};
    }

    void lower(const See& see, Search& search) {
        const bool perAxis = search.radius->type.is(Type::Kind::Vector);
        const bool seesBoxes = model_.agents[search.seen].extent.has_value(), boxes = seesBoxes || agent_.extent;
        if (!perAxis && !boxes) return;

        const Type vector = vectorType(model_.dimensions());
        const Location where = search.radius->where;
        const Expression reach = search.radius->uniform ? *search.radius : hidden(see, *search.radius);
        const Expression other(ir::Seen{}, agentType(search.seen), where);
        Expression box = perAxis ? reach : filled(reach, vector.size);
        if (boxes) {
            box = operation(Op::Add, vector, where, box, halfSidesOf(model_, {ir::Self{}, agentType(seer_), where}));
            if (seesBoxes)
                box = operation(Op::Add, vector, where, box, scaled(largestExtent(model_, search.seen, where), 0.5));
            box = hidden(see, scaled(box, roundingAllowance));
        }
        Expression inReach = allAtMost(
            operation(Op::Abs, vector, where, {ir::Relative{other, ir::Relation::Offset}, vector, where}), box);
        if (boxes) {
            const Expression gap = gapBetween(model_, seer_, other);
            inReach = both(inReach, perAxis ? allAtMost(gap, reach)
                                            : operation(Op::LessOrEqual, boolType, where,
                                                        operation(Op::Length, realType, where, gap), reach));
            if (search.reduction == Reduction::Nearest) search.rank = operation(Op::Dot, realType, where, gap, gap);
        }
        search.filter = search.filter ? both(std::move(inReach), std::move(*search.filter)) : std::move(inReach);
        search.radius = scaled(operation(Op::Length, realType, where, box), roundingAllowance);
        search.box = std::move(box);
    }

    Model& model_;
    std::size_t seer_;
    AgentType& agent_;
    std::vector<See> sees_;
};

}  // namespace

void lowerReach(Model& model) {
    for (std::size_t type = 0; type < model.agents.size(); ++type) ReachLowering(model, type).run();
}

}  // namespace warren
