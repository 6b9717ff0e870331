#include "language/ir/statement.h"

namespace warren {

void forEachPart(Statement& statement, const std::function<void(Expression&)>& visitExpression,
                 const std::function<void(Block&)>& visitBlock) {
    const auto assigned = [&](auto& node) {
        visitExpression(node.value);
        if (node.entry) visitExpression(*node.entry);
    };
    match(
        statement.node, [](AnyOf<ir::Die, ir::Create, ir::Break>) {},
        [&](ir::Let& node) { visitExpression(node.value); }, [&](ir::SetLocal& node) { assigned(node); },
        [&](ir::SetField& node) { assigned(node); }, [&](ir::SetGlobal& node) { assigned(node); },
        [&](ir::Spawn& node) { visitBlock(node.body); },
        [&](ir::LetArray& node) {
            visitExpression(node.length);
            visitExpression(node.value);
        },
        [&](ir::For& node) {
            visitExpression(node.first);
            visitExpression(node.last);
            visitBlock(node.body);
        },
        [&](ir::SetCell& node) {
            visitExpression(node.value);
            visitExpression(node.place);
        },
        [&](ir::ChangeOther& node) {
            visitExpression(node.agent);
            assigned(node);
        },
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
