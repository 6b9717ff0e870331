#include "language/checker/warnings.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/text.h"
#include "language/interpreter/formulas.h"
#include "language/ir/traversal.h"

namespace warren {
namespace {

// Whether it can differ from one of those searched to the next.
bool variesWithSeen(const Expression& whole) {
    return contains<ir::Seen, ir::SeenLink, ir::CellValue, ir::Draw>(whole);
}

// `value` itself, or the vector of which it is a component.
const Expression& withoutComponent(const Expression& value) {
    for (const Op op : {Op::ToReal, Op::Floor})
        if (const auto* const operands = value.operandsIf(op)) return withoutComponent(operands->front());
    const auto* const component = value.as<ir::Component>();
    return component != nullptr ? withoutComponent(*component->vector) : value;
}

bool isOwnField(const Expression& value, std::size_t field) {
    return value.is<ir::Field>() && value.as<ir::Field>()->field == field;
}

bool isOthersPosition(const Expression& value) {
    const auto* const member = withoutComponent(value).as<ir::Member>();
    return member != nullptr && member->field == 0 && !member->agent->is<ir::Self>();
}

bool isPosition(const Expression& value) {
    const auto* const member = withoutComponent(value).as<ir::Member>();
    return member != nullptr ? member->field == 0 : isOwnField(withoutComponent(value), 0);
}

bool wrapsAsWritten(const Model& model) {
    const auto wraps = [&](const std::vector<double>& values) {
        return evaluateWorld(model, values).edge == Edge::Wrap;
    };
    return wraps(defaultParameters(model)) || std::ranges::any_of(model.presets, wraps, &Preset::values);
}

std::optional<double> fixedValueOf(const Expression& value) {
    if (!value.uniform || contains<ir::Parameter, ir::TableEntry>(value)) return std::nullopt;
    return evaluate(value, {}).value[0];
}

class Warner {
public:
    explicit Warner(Model& model) : model_(model), wraps_(wrapsAsWritten(model)) {}

    void run() {
        forEachNodeIn(model_, [this](const Expression& node) {
            checkDraw(node);
            checkDifference(node);
        });
        for (const Search& aggregate : model_.aggregates) checkMean(aggregate, false);
        for (const AgentType& agent : model_.agents) {
            for (const See& see : agent.sees) {
                if (!see.search) continue;
                checkMean(*see.search, true);
                checkTerm(agent, *see.search);
                checkRadius(agent, *see.search);
            }
            checkSharedDraws(agent);
            forEachStatement(agent, [&](const Statement& statement) {
                checkLoop(statement);
                if (const auto* const spawn = statement.as<ir::Spawn>()) checkInheritance(agent, *spawn);
            });
            for (std::size_t phase = 0; phase < agent.acts.size(); ++phase) checkOwnReads(agent, phase);
        }
        for (std::size_t grid = 0; grid < model_.grids.size(); ++grid) checkCoupling(grid);
        const auto checkLoops = [this](const Block& block) {
            forEachStatement(block, [this](const Statement& some) { checkLoop(some); });
        };
        for (const Creation& creation : model_.creations) checkLoops(creation.body);
        for (const Event& event : model_.events) checkLoops(event.body);
    }

private:
    using Fields = std::set<std::size_t>;

    void warn(Location where, std::string message, std::string hint) {
        model_.warnings.push_back({where, std::move(message), std::move(hint), true});
    }

    void checkDraw(const Expression& node) {
        const auto* const draw = node.as<ir::Draw>();
        if (draw == nullptr || draw->operands.size() != 1) return;
        const std::optional<double> fixed = fixedValueOf(draw->operands[0]);
        if (!fixed) return;
        const double value = *fixed;
        if (draw->distribution == Distribution::Below && node.type == intType && value <= 1)
            warn(node.where,
                 fmt::format("random({}) is always 0, as an integer limit gives an integer below it", value),
                 "for a real from 0 to 1 write random(1.0), and for true with a probability p write chance(p)");
        if (draw->distribution == Distribution::Chance && value > 1)
            warn(node.where, fmt::format("chance({}) is always true", value),
                 "a probability runs from 0 to 1, so 30% is written 0.3");
    }

    void checkDifference(const Expression& node) {
        const auto* const operands = node.operandsIf(Op::Subtract);
        if (wraps_ && operands != nullptr && std::ranges::all_of(*operands, isPosition) &&
            std::ranges::any_of(*operands, isOthersPosition))
            warn(node.where, "in a world that wraps, the difference of two positions is wrong across the edge",
                 "the shortest way to another agent is other.offset, and between two positions offset(from, to)");
    }

    void checkMean(const Search& search, bool hasSeer) {
        if (!wraps_ || search.reduction != Reduction::Mean || !isOthersPosition(search.term.value())) return;
        warn(withoutComponent(*search.term).where,
             "in a world that wraps, the mean of positions is wrong for a group that lies across the edge",
             hasSeer ? "write: centre Type a within 5" : "write: centre Type");
    }

    // A field of the seer, where the others have one of that name too.
    void checkTerm(const AgentType& seer, const Search& search) {
        if (!search.term || variesWithSeen(*search.term)) return;
        const Expression& term = withoutComponent(*search.term);
        const AgentType& seen = model_.agents[search.seen];
        const auto* const own = term.as<ir::Field>();
        if (own == nullptr) return;
        if (const std::string& name = seer.fields[own->field].name; findNamed(seen.fields, name))
            warn(term.where, fmt::format("this is the searcher's own '{}', whoever is found", name),
                 fmt::format("to read theirs, name them: {} other within 5: other.{}", seen.name, name));
    }

    // Within one type, that is a way to find duplicates.
    void checkRadius(const AgentType& seer, const Search& search) {
        if (model_.lattice || &model_.agents[search.seen] == &seer || seer.extent ||
            model_.agents[search.seen].extent || !search.radius || search.radius->type != realType ||
            fixedValueOf(*search.radius) != 0)
            return;
        warn(search.radius->where, "in a continuous world, 'within 0' finds only those on exactly the same spot",
             "give a small radius, or use 'at pos' for those in the same cell of a grid");
    }

    // A range that starts at something that varies and ends at 0 or 1 was meant to count down, unless it is like -r..0.
    void checkLoop(const Statement& statement) {
        const auto* const loop = statement.as<ir::For>();
        if (loop == nullptr) return;
        const std::optional<double> first = fixedValueOf(loop->first), last = fixedValueOf(loop->last);
        if (last &&
            (first ? *first > *last : (*last == 0 || *last == 1) && loop->first.operandsIf(Op::Negate) == nullptr))
            warn(loop->first.where, "a loop only counts up, so it makes no turn if it starts above its end",
                 "to go from n down to 1, write: for k in n { let i = n - k ... }");
    }

    // To read a random default is a fair way to get a random number, unless it goes back into the same field.
    void checkInheritance(const AgentType& parent, const ir::Spawn& spawn) {
        const AgentType& child = model_.agents[spawn.type];
        Fields assigned{0};
        forEachStatement(spawn.body, [&](const Statement& statement) {
            const auto* const change = statement.as<ir::SetField>();
            const auto check = [&](const Expression& node) {
                const auto* const read = node.as<ir::Field>();
                if (read == nullptr || assigned.contains(read->field)) return;
                const Field& field = child.fields[read->field];
                const bool isRandom =
                    contains<ir::Draw>(field.array ? child.arrays[*field.array].initial : field.initial);
                if (findNamed(parent.fields, field.name) &&
                    (!isRandom || (change != nullptr && change->field == read->field)))
                    warn(
                        node.where,
                        fmt::format("this is the child's '{}', which still has its default", child.nameOf(read->field)),
                        fmt::format("for the parent's, write parent.{}", child.nameOf(read->field)));
            };
            forEachPart(statement, [&](const Expression& part) { forEachNode(part, check); }, [](const Block&) {});
            if (change != nullptr) assigned.insert(change->field);
        });
    }

    // A draw is keyed by the step and by its place in the text, so a see gives the same one in every phase.
    void checkSharedDraws(const AgentType& agent) {
        std::vector<std::set<std::size_t>> phases(agent.sees.size());  // that read each
        const auto noteReads = [&](const auto& part, const std::set<std::size_t>& of) {
            forEachNodeIn(part, [&](const Expression& node) {
                if (const auto* const read = node.as<ir::See>()) phases[read->see].insert(of.begin(), of.end());
            });
        };
        for (std::size_t phase = 0; phase < agent.acts.size(); ++phase) {
            noteReads(agent.acts[phase].before, {phase});
            noteReads(agent.acts[phase].after, {phase});
        }
        for (const Rule& rule : agent.rules) {
            for (const std::optional<Expression>& part : {std::optional(rule.condition), rule.target})
                noteReads(part, {rule.phase});
            noteReads(rule.body, {rule.phase});
        }
        for (std::size_t number = agent.sees.size(); number-- > 0;) {
            const See& see = agent.sees[number];
            noteReads(see, std::set(phases[number]));
            bool draws = see.search && see.search->reduction == Reduction::Random;
            forEachNodeIn(see, [&](const Expression& node) { draws = draws || node.is<ir::Draw>(); });
            if (draws && phases[number].size() > 1)
                warn(see.where, "this see is read in several phases, and draws the same random number in each",
                     "for a new draw, give each phase a see of its own. To keep one choice on purpose, store it in a "
                     "field");
        }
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
        for (const Statement& statement : block) {
            forEachPart(
                statement, [&](const Expression& part) { checkStaleReads(agent, part, assigned); },
                [](const Block&) {});
            if (const auto* const change = statement.as<ir::SetField>()) assigned.insert(change->field);
            if (const auto* const loop = statement.as<ir::For>())
                assigned = assignedAfter(agent, loop->body, std::move(assigned));
            if (statement.as<ir::Move>() != nullptr) assigned.insert(0);
            if (const auto* const choice = statement.as<ir::If>()) {
                Fields otherwise = assignedAfter(agent, choice->otherwise, assigned);
                assigned = assignedAfter(agent, choice->then, std::move(assigned));
                assigned.merge(otherwise);
            }
        }
        return assigned;
    }

    // Who writes `pos - self.pos` knows that the two differ. The checker itself reads an extent in this way.
    void checkStaleReads(const AgentType& agent, const Expression& whole, const Fields& assigned) {
        forEachNode(whole, [&](const Expression& node) {
            const auto* const read = node.as<ir::Member>();
            if (read == nullptr || !read->agent->is<ir::Self>() || !assigned.contains(read->field) ||
                agent.extent == read->field ||
                anyNode(whole, [&](const Expression& bare) { return isOwnField(bare, read->field); }))
                return;
            const std::string& name = agent.fields[read->field].name;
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
            const auto* const sample = node.as<ir::Sample>();
            if (sample == nullptr || sample->grid == number || !model_.grids[sample->grid].diffuse) return;
            if (!withOwnValue && sample->place->where != node.where) return;
            const std::string& other = model_.grids[sample->grid].name;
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
            const auto* factors = node.operandsIf(Op::Multiply);
            if (factors == nullptr) factors = node.operandsIf(Op::Divide);
            if (factors != nullptr && grid.diffuse && std::ranges::none_of(*factors, &Expression::uniform) &&
                contains<ir::CellValue>(node))
                forEachNode(node, [&](const Expression& factor) { check(factor, true); });
        });
    }

    Model& model_;
    bool wraps_;
};

}  // namespace

std::optional<Diagnostic> doubtAboutFilter(const Model& model, const Expression& filter, const Expression& each,
                                           const syntax::Expression& search) {
    if (variesWithSeen(filter) || (!each.is<ir::Seen>() && !each.is<ir::CellValue>())) return std::nullopt;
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
