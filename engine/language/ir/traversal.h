// Visits the parts of a checked model. Each function takes a part that is const or not, and passes that on.
#pragma once

#include "language/ir/model.h"

namespace warren {

template <class Part, class Kind>
concept PartOf = std::same_as<std::remove_const_t<Part>, Kind>;

template <PartOf<Block> Part, class Visit>
void forEachStatement(Part& block, const Visit& visit) {
    for (auto& statement : block) {
        visit(statement);
        forEachPart(statement, [](const Expression&) {}, [&](Part& inner) { forEachStatement(inner, visit); });
    }
}

template <PartOf<AgentType> Part, class Visit>
void forEachBlock(Part& agent, const Visit& visit) {
    for (auto& acts : agent.acts) visit(acts.before);
    for (auto& rule : agent.rules) visit(rule.body);
    for (auto& acts : agent.acts) visit(acts.after);
}

template <PartOf<AgentType> Part, class Visit>
void forEachStatement(Part& agent, const Visit& visit) {
    forEachBlock(agent, [&](auto& block) { forEachStatement(block, visit); });
}

// These visit whole expressions, not their nodes.
template <PartOf<std::optional<Expression>> Part, class Visit>
void forEachExpression(Part& expression, const Visit& visit) {
    if (expression) visit(*expression);
}

template <PartOf<Block> Part, class Visit>
void forEachExpression(Part& block, const Visit& visit) {
    for (auto& statement : block) forEachPart(statement, visit, [&](Part& inner) { forEachExpression(inner, visit); });
}

template <PartOf<Search> Part, class Visit>
void forEachExpression(Part& search, const Visit& visit) {
    for (auto* part : {&search.radius, &search.box, &search.filter, &search.term, &search.rank, &search.level})
        forEachExpression(*part, visit);
}

template <PartOf<See> Part, class Visit>
void forEachExpression(Part& see, const Visit& visit) {
    if (see.search)
        forEachExpression(*see.search, visit);
    else
        visit(see.value);
}

// Those of its sees, rules and acts.
template <PartOf<AgentType> Part, class Visit>
void forEachExpression(Part& agent, const Visit& visit) {
    for (auto& see : agent.sees) forEachExpression(see, visit);
    for (auto& rule : agent.rules) {
        visit(rule.condition);
        forEachExpression(rule.target, visit);
    }
    forEachBlock(agent, [&](auto& block) { forEachExpression(block, visit); });
}

// Those that are worked out as the model starts and runs.
template <PartOf<Model> Part, class Visit>
void forEachExpression(Part& model, const Visit& visit) {
    for (auto& agent : model.agents) {
        for (auto& field : agent.fields) visit(field.initial);
        for (auto& array : agent.arrays) {
            visit(array.length);
            visit(array.initial);
        }
        forEachExpression(agent, visit);
    }
    for (auto& grid : model.grids) {
        visit(grid.initial);
        forEachExpression(grid.diffuse, visit);
        forEachExpression(grid.update, visit);
    }
    forEachExpression(model.startLets, visit);
    for (auto& creation : model.creations) {
        visit(creation.count);
        forEachExpression(creation.body, visit);
    }
    for (auto& event : model.events) forEachExpression(event.body, visit);
    for (auto& global : model.globals) visit(global.value);
    for (auto& aggregate : model.aggregates) forEachExpression(aggregate, visit);
    for (auto& plot : model.plots) visit(plot.value);
    forEachExpression(model.stop, visit);
}

// Every node of every expression of a part.
template <class Part, class Visit>
void forEachNodeIn(Part& part, const Visit& visit) {
    using Node = std::conditional_t<std::is_const_v<Part>, const Expression, Expression>;
    const std::function<void(Node&)> visitNode = std::cref(visit);
    forEachExpression(part, [&](Node& whole) { forEachNode(whole, visitNode); });
}

}  // namespace warren
