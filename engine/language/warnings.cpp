#include "language/warnings.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/text.h"
#include "language/evaluate.h"
#include "language/traversal.h"

namespace warren {
namespace {

bool hasOp(const Expression& whole, Op op) {
    return anyNode(whole, [op](const Expression& node) { return node.op == op; });
}

// Whether it can differ from one of those searched to the next.
bool variesWithSeen(const Expression& whole) {
    return anyNode(whole, [](const Expression& node) {
        return node.op == Op::Seen || node.op == Op::Cell || node.op >= Op::Random;
    });
}

// `value` itself, or the vector of which it is a component.
const Expression& withoutComponent(const Expression& value) {
    const bool wraps = value.op == Op::ToReal || value.op == Op::Floor || value.op == Op::Component;
    return wraps ? withoutComponent(value.operands[0]) : value;
}

bool isOthersPosition(const Expression& value) {
    const Expression& whole = withoutComponent(value);
    return whole.op == Op::Member && whole.index == 0 && whole.operands[0].op != Op::Self;
}

bool isPosition(const Expression& value) {
    const Expression& whole = withoutComponent(value);
    return (whole.op == Op::Member || whole.op == Op::Field) && whole.index == 0;
}

bool wrapsAsWritten(const Model& model) {
    const auto wraps = [&](const std::vector<double>& values) {
        return evaluateWorld(model, values).edge == Edge::Wrap;
    };
    return wraps(defaultParameters(model)) || std::ranges::any_of(model.presets, wraps, &Preset::values);
}

class Warner {
public:
    explicit Warner(Model& model) : model_(model), wraps_(wrapsAsWritten(model)) {}

    void run() {
        forEachExpression(model_, [this](const Expression& whole) {
            forEachNode(whole, [this](const Expression& node) {
                checkDraw(node);
                checkDifference(node);
            });
        });
        for (const Search& aggregate : model_.aggregates) checkMean(aggregate, false);
        for (const AgentType& agent : model_.agents) {
            for (const See& see : agent.sees) {
                if (!see.search) continue;
                checkMean(*see.search, true);
                checkTerm(agent, *see.search);
            }
            for (std::size_t phase = 0; phase < agent.acts.size(); ++phase) checkOwnReads(agent, phase);
        }
        for (std::size_t grid = 0; grid < model_.grids.size(); ++grid) checkCoupling(grid);
    }

private:
    using Fields = std::set<std::size_t>;

    void warn(Location where, std::string message, std::string hint) {
        model_.warnings.push_back({where, std::move(message), std::move(hint), true});
    }

    void checkDraw(const Expression& node) {
        if (node.op != Op::Random && node.op != Op::Chance) return;
        const Expression& argument = node.operands[0];
        if (!argument.uniform || hasOp(argument, Op::Parameter)) return;
        const double value = evaluate(argument, {}).value[0];
        if (node.op == Op::Random && node.type == intType && value <= 1)
            warn(node.where,
                 fmt::format("random({}) is always 0, as an integer limit gives an integer below it", value),
                 "for a real from 0 to 1 write random(1.0), and for true with a probability p write chance(p)");
        if (node.op == Op::Chance && value > 1)
            warn(node.where, fmt::format("chance({}) is always true", value),
                 "a probability runs from 0 to 1, so 30% is written 0.3");
    }

    void checkDifference(const Expression& node) {
        if (wraps_ && node.op == Op::Subtract && std::ranges::all_of(node.operands, isPosition) &&
            std::ranges::any_of(node.operands, isOthersPosition))
            warn(node.where, "in a world that wraps, the difference of two positions is wrong across the edge",
                 "the shortest way to another agent is other.offset, and between two positions offset(from, to)");
    }

    void checkMean(const Search& search, bool hasSeer) {
        if (!wraps_ || search.reduction != Reduction::Mean || !isOthersPosition(search.term.value())) return;
        warn(withoutComponent(*search.term).where,
             "in a world that wraps, the mean of positions is wrong for a group that lies across the edge",
             hasSeer ? "add the mean of their offsets to pos, as in: pos + (mean Type a within 5: a.offset)"
                     : "let each agent take the mean of a.offset within a radius, or give the world walls");
    }

    // A field of the seer, where the others have one of that name too.
    void checkTerm(const AgentType& seer, const Search& search) {
        if (!search.term || variesWithSeen(*search.term)) return;
        const Expression& term = withoutComponent(*search.term);
        const AgentType& seen = model_.agents[search.seen];
        if (term.op == Op::Field && findNamed(seen.fields, seer.fields[term.index].name))
            warn(term.where,
                 fmt::format("this is the searcher's own '{}', whoever is found", seer.fields[term.index].name),
                 fmt::format("to read theirs, name them: {} other within 5: other.{}", seen.name,
                             seer.fields[term.index].name));
    }

    void checkOwnReads(const AgentType& agent, std::size_t phase) {
        Fields assigned = assignedAfter(agent, agent.acts[phase].before, {});
        const Fields beforeRules = assigned;
        for (const Rule& rule : agent.rules)
            if (rule.phase == phase) assigned.merge(assignedAfter(agent, rule.body, beforeRules));
        assignedAfter(agent, agent.acts[phase].after, assigned);
    }

    // The fields that may have been assigned by the end of the block.
    Fields assignedAfter(const AgentType& agent, const Block& block, Fields assigned) {
        using Kind = Statement::Kind;
        for (const Statement& statement : block) {
            checkStaleReads(agent, statement.value, assigned);
            checkStaleReads(agent, statement.place, assigned);
            if (statement.kind == Kind::SetField) assigned.insert(statement.index);
            if (statement.kind == Kind::StepTowards || statement.kind == Kind::StepAway ||
                statement.kind == Kind::StepRandomly)
                assigned.insert(0);
            if (statement.kind != Kind::If) continue;
            Fields otherwise = assignedAfter(agent, statement.otherwise, assigned);
            assigned = assignedAfter(agent, statement.body, std::move(assigned));
            assigned.merge(otherwise);
        }
        return assigned;
    }

    // Who writes `pos - self.pos` knows that the two differ. The checker itself reads an extent in this way.
    void checkStaleReads(const AgentType& agent, const Expression& whole, const Fields& assigned) {
        forEachNode(whole, [&](const Expression& node) {
            if (node.op != Op::Member || node.operands[0].op != Op::Self || !assigned.contains(node.index) ||
                agent.extent == node.index || anyNode(whole, [&](const Expression& bare) {
                    return bare.op == Op::Field && bare.index == node.index;
                }))
                return;
            const std::string& name = agent.fields[node.index].name;
            warn(
                node.where,
                fmt::format("self.{0} is the value from the start of the step, but '{0}' has been changed since", name),
                fmt::format("write {} alone for its new value; to keep the old one, give it a name first with 'let'",
                            name));
        });
    }

    // In an update, the grid's own name is its value after diffusion, and every other read is from before it. A bare
    // name has the place of its cell.
    void checkCoupling(std::size_t number) {
        const Grid& grid = model_.grids[number];
        if (!grid.update) return;
        const auto check = [&](const Expression& node, bool withOwnValue) {
            if (node.op != Op::Sample || node.index == number || !model_.grids[node.index].diffuse) return;
            if (!withOwnValue && node.operands[0].where != node.where) return;
            const std::string& other = model_.grids[node.index].name;
            warn(node.where,
                 fmt::format("this is '{0}' before it diffuses, while its own update sees it afterwards, so what one "
                             "grid loses is not what the other gains",
                             other),
                 fmt::format(
                     "in the terms that two grids share, read both from the start of the step, as {}[pos] and {}[pos]",
                     grid.name, other));
        };
        forEachNode(*grid.update, [&](const Expression& node) {
            check(node, false);
            const bool isProduct = node.op == Op::Multiply || node.op == Op::Divide;
            if (isProduct && grid.diffuse && std::ranges::none_of(node.operands, &Expression::uniform) &&
                hasOp(node, Op::Cell))
                forEachNode(node, [&](const Expression& factor) { check(factor, true); });
        });
    }

    Model& model_;
    bool wraps_;
};

}  // namespace

std::optional<Diagnostic> doubtAboutFilter(const Model& model, const Expression& filter,
                                           const syntax::Expression& search) {
    if (variesWithSeen(filter)) return std::nullopt;
    const std::string& type = search.seenType.text;
    const std::string name = search.seenName.text.empty() ? "other" : search.seenName.text;
    const bool isGrid = findNamed(model.grids, type).has_value();
    return Diagnostic{
        search.operands[1].name.where,
        fmt::format("this filter never mentions the {} searched, so it keeps all of them or none",
                    isGrid ? "cell" : type),
        isGrid ? fmt::format("name the cell's value, as in: {0} {1} where {1} > 0", type, name)
               : fmt::format("a name alone is the searcher's own; for theirs, write: {0} {1} ... where {1}.field", type,
                             name),
        true};
}

void addWarnings(Model& model) {
    Warner(model).run();
    tidy(model.warnings);
}

}  // namespace warren
