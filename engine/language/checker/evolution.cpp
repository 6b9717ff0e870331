#include "language/checker/evolution.h"

#include "core/text.h"
#include "language/ir/rewriting.h"

namespace warren {
namespace {

constexpr std::string_view mutationSee = " evolve rules";

}  // namespace

void addRanks(const syntax::Agent& written, std::size_t type, Namespace& members, Checking& checking) {
    constexpr std::size_t mostRules = 64;
    if (!written.mutation.present()) return;
    const Location where = written.mutation.name.where;
    const std::vector<std::string> rules = ruleNamesOf(written);
    if (rules.size() < 2 || rules.size() > mostRules) {
        checking.typing.fail(
            where, "for its rules to evolve, a type must have from 2 to " + std::to_string(mostRules) + " of them");
        return;
    }
    AgentType& agent = checking.model.agents[type];
    agent.firstRank = agent.fields.size();
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        addField(agent, {ir::TypeRank{type, rule}, intType, where});
        agent.fields.back().name = "rank_" + rules[rule];
        checking.claim(members, {agent.fields.back().name, where});
    }
}

void addMutationRate(const syntax::Agent& written, const Scope& scope) {
    if (!written.mutation.present()) return;
    Expression rate = scope.checkAs(written.mutation, realType, "the rate of 'evolve rules'");
    const Location where = rate.where;
    scope.model().agents[scope.seer.value()].sees.push_back(
        {std::string(mutationSee), realType, where, {}, std::move(rate)});
}

Block inheritedRanks(const Scope& child) {
    const AgentType& agent = child.model().agents[child.subject.value()];
    if (!agent.firstRank || child.subject != child.seer) return {};
    const std::size_t rules = agent.fields.size() - *agent.firstRank, local = child.checking->locals++;
    const Expression one = constant(1, intType), upper(ir::Local{local}, intType);
    const Expression lower = operation(Op::Add, intType, {}, upper, one);
    const auto draw = [&](Distribution distribution, Expression argument, Type type) {
        return Expression(ir::Draw{distribution, child.typing().newMutationSite(), {std::move(argument)}}, type);
    };
    child.checking->spend(rules * 32 * sizeof(Expression), agent.fields.back().initial.where);
    const Expression pairs = constant(static_cast<double>(rules - 1), intType);
    Block block, swap = {{ir::Let{local, rules > 2 ? draw(Distribution::Below, pairs, intType) : zeroOf(intType)}}};
    for (std::size_t field = *agent.firstRank; field < agent.fields.size(); ++field) {
        const Expression rank(ir::Field{field}, intType);
        const auto unless = [&](const Expression& place, const Expression& then, const Expression& otherwise) {
            return Expression(ir::Conditional{operation(Op::Equal, boolType, {}, rank, place), then, otherwise},
                              intType);
        };
        block.push_back(assignment(rank, {ir::ParentField{field}, intType}));
        swap.push_back(assignment(rank, unless(upper, lower, unless(lower, upper, rank))));
    }
    const Expression rate(ir::See{findNamed(agent.sees, mutationSee).value()}, realType);
    block.push_back(onlyIf(draw(Distribution::Chance, rate, boolType), std::move(swap)));
    return block;
}

}  // namespace warren
