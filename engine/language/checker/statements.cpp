#include "language/checker/statements.h"

#include <fmt/format.h>

#include "core/text.h"

namespace warren {
namespace {

using WrittenKind = syntax::Statement::Kind;

Statement bind(const syntax::Name& name, Expression value, Scope& scope) {
    const std::size_t local = scope.checking->locals++;
    scope.bindings.push_back({name.text, {ir::Local{local}, value.type, name.where}});
    return {ir::Let{local, std::move(value)}, name.where};
}

void refuseTarget(const Expression& target, const syntax::Name& name, const Scope& scope) {
    std::string hint = "only the agent's own fields and 'let' names can be changed";
    if (target.is<ir::Parameter>()) hint = "it is a parameter; for a value that changes, declare a 'var'";
    if (target.is<ir::See>()) hint = "a 'see' is read-only; for a value that changes, declare a 'var'";
    if (target.is<ir::Global>()) hint = "a global 'var' is changed by an event, with 'at' or 'every'";
    if (target.is<ir::Member>() || target.is<ir::ParentField>()) hint = "an agent changes only itself";
    if (const auto* const member = target.as<ir::Member>(); member != nullptr && member->agent->is<ir::Self>())
        hint = fmt::format("an agent's own field is changed by its name alone, as in: {} = ...", name.text);
    scope.typing().fail(name.where, fmt::format("'{}' cannot be changed here", name.text), hint);
}

Statement deposit(const syntax::Statement& written, const Expression& cell, Expression amount, const Scope& scope) {
    const std::string& symbol = written.name.text;
    if (!scope.seer || (symbol != "+=" && symbol != "-="))
        scope.typing().fail(written.name.where, "a grid is changed only by agents, with += or -=",
                            "many may write to one cell at once, and only adding is fair to all");
    if (symbol == "-=") amount = scope.typing().unary({"-", written.name.where}, std::move(amount));
    amount = scope.typing().convert(std::move(amount), cell.type,
                                    fmt::format("what is added to '{}'", written.target.name.text));
    const auto& [grid, place] = std::get<ir::Sample>(cell.node);
    return {ir::Deposit{grid, *place, std::move(amount)}, cell.where};
}

Statement assignment(const syntax::Statement& written, const Scope& scope) {
    const Expression current = scope.check(written.target);
    Expression value = scope.check(written.value);
    if (current.type.is(Type::Kind::Unknown)) return {};
    if (current.is<ir::Sample>()) return deposit(written, current, std::move(value), scope);

    // On a lattice, pos.x is read through a Floor.
    const bool isMember = written.target.kind == syntax::Expression::Kind::Member;
    const std::vector<Expression>* const floored = isMember ? current.operandsIf(Op::Floor) : nullptr;
    const Expression* target = floored != nullptr ? floored->data() : &current;
    const Type type = target->type;
    std::optional<std::size_t> component;
    if (const auto* const part = target->as<ir::Component>()) {
        component = part->axis;
        target = &*part->vector;
    }
    const bool plain = isMember || written.target.kind == syntax::Expression::Kind::Name;
    const auto* const global = target->as<ir::Global>();
    const bool isVariable =
        global != nullptr && scope.place == Scope::Place::Event && scope.model().globals[global->global].stored;
    if (!plain || (!target->is<ir::Field>() && !target->is<ir::Local>() && !isVariable)) {
        refuseTarget(*target, written.target.name, scope);
        return {};
    }
    if (written.name.text != "=") value = scope.typing().binary(written.name, current, std::move(value));
    value = scope.typing().convert(std::move(value), type, fmt::format("'{}'", written.target.name.text));
    if (isVariable) return {ir::SetGlobal{global->global, component, std::move(value)}, target->where};
    if (const auto* const own = target->as<ir::Field>())
        return {ir::SetField{own->field, component, std::move(value)}, target->where};
    return {ir::SetLocal{std::get<ir::Local>(target->node).local, component, std::move(value)}, target->where};
}

Statement move(const syntax::Statement& written, const Scope& scope) {
    const auto& [name, where] = written.name;
    const std::vector<std::string> moves = {"step_towards", "step_away", "step_randomly"};
    const std::vector<syntax::Expression>& arguments = written.value.operands;
    ir::Move result{scope.typing().newSite()};
    if (name == moves[2]) {
        if (!arguments.empty()) scope.typing().fail(where, "'step_randomly' takes no arguments");
    } else if (name != moves[0] && name != moves[1]) {
        scope.typing().fail(where, fmt::format("'{}' is not a statement", name), suggestion(name, moves));
    } else if (arguments.size() != 1) {
        scope.typing().fail(where, fmt::format("'{}' takes one argument, not {}", name, arguments.size()));
    } else {
        result.away = name == moves[1];
        Expression& goal = result.goal.emplace(scope.check(arguments[0]));
        if (!goal.type.is(Type::Kind::Agent))
            goal = scope.typing().convert(std::move(goal), vectorType(scope.model().dimensions()),
                                          "unless it is a reference, the goal of a step");
    }
    return {std::move(result), where};
}

Statement lifeOrDeath(const syntax::Statement& written, const Scope& scope) {
    const Location where = written.name.where;
    if (scope.place != Scope::Place::Behaviour || scope.inSpawn) {
        scope.typing().fail(where, "a new agent cannot spawn or die in its own block");
        return {};
    }
    if (written.kind == WrittenKind::Die) return {ir::Die{}, where};
    Scope child = scope;
    child.subject = scope.findType(written.name);
    child.inSpawn = true;
    if (!child.subject) return {};
    return {ir::Spawn{*child.subject, scope.typing().newSite(), checkBlock(written.body, child)}, where};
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
    return {ir::Create{model.creations.size() - 1}, written.name.where};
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
    return {ir::If{scope.checkAs(written.value, boolType, "a condition"), checkBlock(written.body, scope),
                   checkBlock(written.otherwise, scope)},
            written.name.where};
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
