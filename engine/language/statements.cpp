#include "language/statements.h"

#include <fmt/format.h>

#include "core/text.h"

namespace warren {
namespace {

using WrittenKind = syntax::Statement::Kind;
using StatementKind = Statement::Kind;

Statement bind(const syntax::Name& name, Expression value, Scope& scope) {
    const std::size_t local = scope.checking->locals++;
    scope.bindings.push_back({name.text, node(Op::Local, value.type, name.where, {}, local)});
    return {StatementKind::Let, name.where, local, {}, std::move(value)};
}

void refuseTarget(const Expression& target, const syntax::Name& name, const Scope& scope) {
    std::string hint = "only the agent's own fields and 'let' names can be changed";
    if (target.op == Op::Parameter) hint = "it is a parameter; for a value that changes, declare a 'var'";
    if (target.op == Op::See) hint = "a 'see' is read-only; for a value that changes, declare a 'var'";
    if (target.op == Op::Global) hint = "a global 'var' is changed by an event, with 'at' or 'every'";
    if (target.op == Op::Member || target.op == Op::ParentField) hint = "an agent changes only itself";
    if (target.op == Op::Member && target.operands[0].op == Op::Self)
        hint = fmt::format("an agent's own field is changed by its name alone, as in: {} = ...", name.text);
    scope.typing().fail(name.where, fmt::format("'{}' cannot be changed here", name.text), hint);
}

Statement deposit(const syntax::Statement& written, Expression cell, Expression amount, const Scope& scope) {
    const std::string& symbol = written.name.text;
    if (!scope.seer || (symbol != "+=" && symbol != "-="))
        scope.typing().fail(written.name.where, "a grid is changed only by agents, with += or -=",
                            "many may write to one cell at once, and only adding is fair to all");
    if (symbol == "-=") amount = scope.typing().unary({"-", written.name.where}, std::move(amount));
    std::vector<Deposit>& deposits = scope.model().deposits;
    deposits.push_back({cell.index, scope.seer.value_or(0)});
    Statement result{StatementKind::Deposit, cell.where, deposits.size() - 1};
    result.value = scope.typing().convert(std::move(amount), cell.type,
                                          fmt::format("what is added to '{}'", written.target.name.text));
    result.place = std::move(cell.operands[0]);
    return result;
}

Statement assignment(const syntax::Statement& written, const Scope& scope) {
    const Expression current = scope.check(written.target);
    Expression value = scope.check(written.value);
    if (current.type.is(Type::Kind::Unknown)) return {};
    if (current.op == Op::Sample) return deposit(written, current, std::move(value), scope);

    // On a lattice, pos.x is read through a Floor.
    const bool isMember = written.target.kind == syntax::Expression::Kind::Member;
    const Expression* target = isMember && current.op == Op::Floor ? current.operands.data() : &current;
    const Type type = target->type;
    std::optional<std::size_t> component;
    if (target->op == Op::Component) {
        component = target->index;
        target = target->operands.data();
    }
    const bool plain = isMember || written.target.kind == syntax::Expression::Kind::Name;
    const bool isVariable =
        target->op == Op::Global && scope.place == Scope::Place::Event && scope.model().globals[target->index].stored;
    if (!plain || (target->op != Op::Field && target->op != Op::Local && !isVariable)) {
        refuseTarget(*target, written.target.name, scope);
        return {};
    }
    if (written.name.text != "=") value = scope.typing().binary(written.name, current, std::move(value));
    value = scope.typing().convert(std::move(value), type, fmt::format("'{}'", written.target.name.text));
    const StatementKind outsideFields = isVariable ? StatementKind::SetGlobal : StatementKind::SetLocal;
    return {target->op == Op::Field ? StatementKind::SetField : outsideFields, target->where, target->index, component,
            std::move(value)};
}

Statement move(const syntax::Statement& written, const Scope& scope) {
    const auto& [name, where] = written.name;
    const std::vector<std::string> moves = {"step_towards", "step_away", "step_randomly"};
    const std::vector<syntax::Expression>& arguments = written.value.operands;
    Statement result{StatementKind::StepRandomly, where};
    result.site = scope.typing().newSite();
    if (name == moves[2]) {
        if (!arguments.empty()) scope.typing().fail(where, "'step_randomly' takes no arguments");
    } else if (name != moves[0] && name != moves[1]) {
        scope.typing().fail(where, fmt::format("'{}' is not a statement", name), suggestion(name, moves));
    } else if (arguments.size() != 1) {
        scope.typing().fail(where, fmt::format("'{}' takes one argument, not {}", name, arguments.size()));
    } else {
        result.kind = name == moves[0] ? StatementKind::StepTowards : StatementKind::StepAway;
        result.value = scope.check(arguments[0]);
        if (!result.value.type.is(Type::Kind::Agent))
            result.value = scope.typing().convert(std::move(result.value), vectorType(scope.model().dimensions()),
                                                  "unless it is a reference, the goal of a step");
    }
    return result;
}

Statement lifeOrDeath(const syntax::Statement& written, const Scope& scope) {
    Statement result{StatementKind::Die, written.name.where};
    if (scope.place != Scope::Place::Behaviour || scope.inSpawn) {
        scope.typing().fail(result.where, "a new agent cannot spawn or die in its own block");
    } else if (written.kind == WrittenKind::Spawn) {
        Scope child = scope;
        child.subject = scope.findType(written.name);
        child.inSpawn = true;
        if (!child.subject) return result;
        result.kind = StatementKind::Spawn;
        result.index = *child.subject;
        result.site = scope.typing().newSite();
        result.body = checkBlock(written.body, std::move(child));
    }
    return result;
}

Statement creation(const syntax::Statement& written, Scope scope) {
    const bool inEvent = scope.place == Scope::Place::Event;
    Expression count = scope.checkAs(written.value, intType, "the number to create");
    if (!inEvent && count.type == intType && !count.uniform)
        scope.typing().fail(count.where, "the number to create can depend only on parameters");
    scope.place = Scope::Place::Creation;
    scope.subject = scope.findType(written.name);
    if (!scope.subject) return {};
    Model& model = scope.model();
    Creation result{*scope.subject, std::move(count), inEvent ? 0 : model.startLets.size()};
    if (inEvent) result.site = scope.typing().newSite();
    result.body = checkBlock(written.body, scope);
    model.creations.push_back(std::move(result));
    return {StatementKind::Create, written.name.where, model.creations.size() - 1};
}

Statement checkStatement(const syntax::Statement& written, Scope& scope) {
    if (scope.place == Scope::Place::Event && written.kind != WrittenKind::Assign && written.kind != WrittenKind::If) {
        if (written.kind == WrittenKind::Create) return creation(written, scope);
        scope.typing().fail(written.name.where, "an event holds only 'if', 'create' and changes to a global 'var'");
        return {};
    }
    switch (written.kind) {
    case WrittenKind::Let: return bind(written.name, scope.check(written.value), scope);
    case WrittenKind::Assign: return assignment(written, scope);
    case WrittenKind::Call: return move(written, scope);
    case WrittenKind::Spawn:
    case WrittenKind::Die: return lifeOrDeath(written, scope);
    case WrittenKind::Create:
        scope.typing().fail(written.name.where, "'create' stands directly in the start block, or in an event",
                            "an agent makes another with 'spawn'");
        return {};
    case WrittenKind::If: break;
    }
    Statement result{StatementKind::If, written.name.where};
    result.value = scope.checkAs(written.value, boolType, "a condition");
    result.body = checkBlock(written.body, scope);
    result.otherwise = checkBlock(written.otherwise, scope);
    return result;
}

// A let of parameters alone is replaced by its value, so that it can be part of a count.
void checkStartLet(const syntax::Statement& written, Scope& scope) {
    constexpr std::size_t largest = 2000;  // each let can double the size of the last
    Expression value = scope.check(written.value);
    if (value.uniform && sizeOf(value) <= largest)
        scope.bindings.push_back({written.name.text, std::move(value)});
    else
        scope.model().startLets.push_back(bind(written.name, std::move(value), scope));
}

}  // namespace

Block checkBlock(const syntax::Block& written, Scope scope) {
    for (const Scope::Binding& copied : scope.bindings) scope.checking->spendOnCopy(copied.value, copied.value.where);
    Block block;
    for (const syntax::Statement& statement : written) block.push_back(checkStatement(statement, scope));
    return block;
}

void checkStart(const syntax::Block& written, Checking& checking) {
    Scope scope(checking, Scope::Place::Start);
    for (const syntax::Statement& statement : written) {
        if (statement.kind == WrittenKind::Let)
            checkStartLet(statement, scope);
        else if (statement.kind == WrittenKind::Create)
            creation(statement, scope);
        else
            checking.typing.fail(statement.name.where, "the start block holds only 'let' and 'create'",
                                 "put this in the block of a create");
    }
}

}  // namespace warren
