#include <set>

#include <algorithm>
#include "language/ir/traversal.h"
#include "language/passes/passes.h"

namespace warren {
namespace {

struct Uses {
    void operator()(const Expression& expression) const {
        forEachNode(expression, [this](const Expression& node) {
            if (const auto* const one = node.as<ir::Parameter>()) parameters.insert(one->parameter);
            if (const auto* const table = node.as<ir::TableEntry>())
                for (std::size_t entry = 0; entry < std::size_t{table->rows} * table->columns; ++entry)
                    parameters.insert(table->first + entry);
        });
    }
    void operator()(const std::optional<Expression>& expression) const {
        if (expression) (*this)(*expression);
    }
    void operator()(const Block& block) const { forEachExpression(block, *this); }
    void operator()(const Look& look) const {
        (*this)(look.size);
        (*this)(look.range);
    }
    void defaultsOf(const AgentType& agent) const {
        for (const Field& field : agent.fields) (*this)(field.initial);
        for (const Array& array : agent.arrays) (*this)(array.initial);
    }

    std::set<std::size_t>& parameters;
};

}  // namespace

void markRestarts(Model& model) {
    std::set<std::size_t> atStart;
    std::set<std::size_t> later;
    const Uses starting{atStart};
    const Uses running{later};

    starting(model.startLets);
    for (const Creation& creation : model.creations) {
        const Uses& uses = creation.site ? running : starting;
        uses(creation.count);
        if (creation.wiring) std::ranges::for_each(creation.wiring->arguments, uses);
        uses(creation.body);
        uses.defaultsOf(model.agents[creation.type]);
    }
    for (const Global& global : model.globals) (global.stored ? starting : running)(global.value);
    for (const Grid& grid : model.grids) {
        starting(grid.initial);
        starting(grid.missing);
        running(grid.cell);
        running(grid.diffuse);
        running(grid.update);
        running(grid.look);
    }
    for (const Event& event : model.events) {
        running(event.step);
        running(event.body);
    }
    running(model.edge);
    running(model.stop);
    for (const Expression& side : model.extent) running(side);
    for (const Search& aggregate : model.aggregates) forEachExpression(aggregate, running);
    for (const Plot& plot : model.plots) running(plot.value);
    for (const AgentType& agent : model.agents) {
        running(agent.look);
        forEachExpression(agent, running);
        forEachStatement(agent, [&](const Statement& statement) {
            if (const auto* const spawn = statement.as<ir::Spawn>()) running.defaultsOf(model.agents[spawn->type]);
        });
    }
    for (const std::size_t parameter : atStart) model.parameters[parameter].needsRestart = !later.contains(parameter);
}

}  // namespace warren
