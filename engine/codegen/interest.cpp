#include "codegen/interest.h"

#include "language/traversal.h"

namespace warren {

Interest interestIn(const AgentType& agent, const See& see) {
    const auto isThis = [&](const Expression& e) { return e.op == Op::See && &agent.sees[e.index] == &see; };
    int uses = 0, ofPlace = 0;
    forEachExpression(agent, [&](const Expression& whole) {
        forEachNode(whole, [&](const Expression& e) {
            uses += isThis(e) ? 1 : e.op == Op::Found && isThis(e.operands[0]) ? -1 : 0;
            const bool asksPlace = e.op == Op::Offset || e.op == Op::Distance || e.op == Op::Direction ||
                                   (e.op == Op::Member && e.index == 0);
            ofPlace += asksPlace && isThis(e.operands[0]) ? 1 : 0;
        });
    });
    forEachStatement(agent, [&](const Statement& statement) {
        const bool aims = statement.kind == Statement::Kind::StepTowards || statement.kind == Statement::Kind::StepAway;
        ofPlace += aims && isThis(statement.value) ? 1 : 0;
    });
    return uses == 0 ? Interest::Whether : uses == ofPlace ? Interest::Where : Interest::Who;
}

}  // namespace warren
