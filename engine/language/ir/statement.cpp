#include "language/ir/statement.h"

namespace warren {

void forEachPart(Statement& statement, const std::function<void(Expression&)>& visitExpression,
                 const std::function<void(Block&)>& visitBlock) {
    match(
        statement.node, [](AnyOf<ir::Die, ir::Create>) {}, [&](ir::Let& node) { visitExpression(node.value); },
        [&](ir::SetLocal& node) { visitExpression(node.value); },
        [&](ir::SetField& node) { visitExpression(node.value); },
        [&](ir::SetGlobal& node) { visitExpression(node.value); }, [&](ir::Spawn& node) { visitBlock(node.body); },
        [&](ir::If& node) {
            visitExpression(node.condition);
            visitBlock(node.then);
            visitBlock(node.otherwise);
        },
        [&](ir::Move& node) {
            if (node.goal) visitExpression(*node.goal);
        },
        [&](ir::Deposit& node) {
            visitExpression(node.amount);
            visitExpression(node.place);
        });
}

void forEachPart(const Statement& statement, const std::function<void(const Expression&)>& visitExpression,
                 const std::function<void(const Block&)>& visitBlock) {
    forEachPart(
        const_cast<Statement&>(statement), [&](Expression& part) { visitExpression(part); },
        [&](Block& part) { visitBlock(part); });
}

}  // namespace warren
