// Visits the parts of a checked model.
#pragma once

#include "language/model.h"

namespace warren {

template <class Visit>
void forEachStatement(const Block& block, const Visit& visit) {
    for (const Statement& statement : block) {
        visit(statement);
        forEachStatement(statement.body, visit);
        forEachStatement(statement.otherwise, visit);
    }
}

template <class Visit>
void forEachStatement(const AgentType& agent, std::size_t phase, const Visit& visit) {
    forEachStatement(agent.acts[phase].before, visit);
    for (const Rule& rule : agent.rules)
        if (rule.phase == phase) forEachStatement(rule.body, visit);
    forEachStatement(agent.acts[phase].after, visit);
}

template <class Visit>
void forEachStatement(const AgentType& agent, const Visit& visit) {
    for (std::size_t phase = 0; phase < agent.acts.size(); ++phase) forEachStatement(agent, phase, visit);
}

// These visit whole expressions, not their nodes.
template <class Visit>
void forEachExpression(const Search& search, const Visit& visit) {
    for (const std::optional<Expression>* part :
         {&search.radius, &search.box, &search.filter, &search.term, &search.rank})
        if (*part) visit(**part);
}

template <class Visit>
void forEachExpression(const See& see, const Visit& visit) {
    visit(see.value);
    if (see.search) forEachExpression(*see.search, visit);
}

// Those of the rules and acts, without the sees that they use.
template <class Visit>
void forEachExpression(const AgentType& agent, std::size_t phase, const Visit& visit) {
    for (const Rule& rule : agent.rules) {
        if (rule.phase == phase) visit(rule.condition);
        if (rule.phase == phase && rule.target) visit(*rule.target);
    }
    forEachStatement(agent, phase, [&](const Statement& statement) {
        visit(statement.value);
        visit(statement.place);
    });
}

template <class Visit>
void forEachExpression(const AgentType& agent, const Visit& visit) {
    for (const See& see : agent.sees) forEachExpression(see, visit);
    for (std::size_t phase = 0; phase < agent.acts.size(); ++phase) forEachExpression(agent, phase, visit);
}

template <class Visit>
void forEachExpression(const Block& block, const Visit& visit) {
    forEachStatement(block, [&](const Statement& statement) {
        visit(statement.value);
        visit(statement.place);
    });
}

// Those that are worked out as the model starts and runs.
template <class Visit>
void forEachExpression(const Model& model, const Visit& visit) {
    for (const AgentType& agent : model.agents) {
        for (const Field& field : agent.fields) visit(field.initial);
        forEachExpression(agent, visit);
    }
    for (const Grid& grid : model.grids) {
        visit(grid.initial);
        if (grid.update) visit(*grid.update);
    }
    forEachExpression(model.startLets, visit);
    for (const Creation& creation : model.creations) {
        visit(creation.count);
        forEachExpression(creation.body, visit);
    }
    for (const Event& event : model.events) forEachExpression(event.body, visit);
    for (const Global& global : model.globals) visit(global.value);
    for (const Search& aggregate : model.aggregates) forEachExpression(aggregate, visit);
    for (const Plot& plot : model.plots) visit(plot.value);
}

// Which of the type's sees a phase can come to need.
inline std::vector<bool> seesNeeded(const AgentType& agent, std::size_t phase) {
    std::vector<bool> needed(agent.sees.size());
    const auto mark = [&](const Expression& whole) {
        forEachNode(whole, [&](const Expression& node) {
            if (node.op == Op::See) needed[node.index] = true;
        });
    };
    forEachExpression(agent, phase, mark);
    for (std::size_t see = needed.size(); see-- > 0;)
        if (needed[see]) forEachExpression(agent.sees[see], mark);
    return needed;
}

}  // namespace warren
