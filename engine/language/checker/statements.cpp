#include "language/checker/statements.h"

#include <fmt/format.h>

#include <utility>

#include "core/text.h"
#include "language/checker/agent_files.h"
#include "language/checker/assignments.h"
#include "language/checker/evolution.h"
#include "language/ir/rewriting.h"

namespace warren {
namespace {

using WrittenKind = syntax::Statement::Kind;

Statement bind(const syntax::Name& name, Expression value, Scope& scope) {
    const std::size_t local = scope.checking->locals++;
    scope.bindings.push_back({name.text, {ir::Local{local}, value.type, name.where}});
    return {ir::Let{local, std::move(value)}, name.where};
}

Statement bindArray(const syntax::Statement& written, Scope& scope) {
    const auto [length, capacity] = scope.checkLength(written.target, scope.entries);
    Expression value = Typing::asPosition(scope.check(written.value));
    const std::size_t local = std::exchange(scope.checking->locals, scope.checking->locals + capacity);
    scope.entries += capacity;
    scope.bindings.push_back({written.name.text, {ir::Local{local}, value.type, written.name.where}, length});
    return {ir::LetArray{local, capacity, length, std::move(value)}, written.name.where};
}

Statement loop(const syntax::Statement& written, Scope scope) {
    std::vector<Expression> ends = scope.checkRange(written.range);
    const std::size_t local = scope.checking->locals++;
    scope.bindings.push_back({written.name.text, {ir::Local{local}, intType, written.name.where}, {}, true, ends});
    scope.inLoop = true;
    return {ir::For{local, std::move(ends[0]), std::move(ends[1]), checkBlock(written.body, scope)},
            written.name.where};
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
        if (goal.type.is(Type::Kind::Cell)) {  // towards no cell there is no step, as towards nobody
            const std::size_t local = scope.checking->locals++;
            const Expression cell(ir::Local{local}, goal.type, where);
            Statement named{ir::Let{local, std::exchange(goal, Typing::asPosition(cell))}, where};
            return onlyIf(constant(1, boolType), {std::move(named), onlyIf({ir::IsSomebody{cell}, boolType, where},
                                                                           {{std::move(result), where}})});
        }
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
    child.inLoop = false;
    if (!child.subject) return {};
    ir::Spawn spawn{*child.subject, scope.typing().newSite(), inheritedRanks(child)};
    std::ranges::move(checkBlock(written.body, child), std::back_inserter(spawn.body));
    return {std::move(spawn), where};
}

Statement checkStatement(const syntax::Statement& written, Scope& scope) {
    if (scope.place == Scope::Place::Event) {
        if (written.kind == WrittenKind::Create && !written.file.text.empty())
            return creationFromFileInEvent(written, scope);
        if (written.kind == WrittenKind::Create)
            return checkCreation(written, scope.checkAs(written.value, intType, "the number to create"), scope);
        if (written.kind == WrittenKind::Call || written.kind == WrittenKind::Spawn ||
            written.kind == WrittenKind::Die) {
            scope.typing().fail(written.name.where,
                                "an event holds only 'if', 'for', 'let', 'create' and changes to a global 'var'");
            return {};
        }
    }
    switch (written.kind) {
    case WrittenKind::Let:
        return written.target.present() ? bindArray(written, scope)
                                        : bind(written.name, scope.check(written.value), scope);
    case WrittenKind::Assign: return checkAssignment(written, scope);
    case WrittenKind::For: return loop(written, scope);
    case WrittenKind::Break:
        if (!scope.inLoop) scope.typing().fail(written.name.where, "'break' leaves a 'for', and there is none here");
        return {ir::Break{}, written.name.where};
    case WrittenKind::Call: return move(written, scope);
    case WrittenKind::Spawn:
    case WrittenKind::Die: return lifeOrDeath(written, scope);
    case WrittenKind::Create:
        scope.typing().fail(written.name.where, "'create' stands directly in the start block, or in an event",
                            "an agent makes another with 'spawn'");
        return {};
    case WrittenKind::Connect:
        scope.typing().fail(written.name.where, "'connect' stands directly in the start block",
                            "an agent makes a link with 'spawn'");
        return {};
    case WrittenKind::If: break;
    }
    return {ir::If{scope.checkAs(written.value, boolType, "a condition"), checkBlock(written.body, scope),
                   checkBlock(written.otherwise, scope)},
            written.name.where};
}

}  // namespace

Statement checkCreation(const syntax::Statement& written, Expression count, Scope scope) {
    const bool inEvent = scope.place == Scope::Place::Event;
    if (!inEvent && count.type == intType && !count.uniform)
        scope.typing().fail(count.where, "the number to create can depend only on parameters");
    scope.place = Scope::Place::Creation;
    scope.inLoop = false;
    if (inEvent) scope.outOfReach = namesOf(std::exchange(scope.bindings, {}));
    scope.subject = scope.findType(written.name);
    if (!scope.subject) return {};
    Model& model = scope.model();
    Creation result{*scope.subject, std::move(count), inEvent ? 0 : model.startLets.size()};
    if (inEvent) result.site = scope.typing().newSite();
    result.body = checkBlock(written.body, scope);
    model.creations.push_back(std::move(result));
    return {ir::Create{model.creations.size() - 1}, written.name.where};
}

// A let of parameters alone is replaced by its value, so that it can be part of a count.
void checkStartLet(const syntax::Statement& written, Scope& scope) {
    constexpr std::size_t largest = 2000;  // each let can double the size of the last
    if (written.target.present()) {
        scope.model().startLets.push_back(bindArray(written, scope));
        return;
    }
    Expression value = scope.check(written.value);
    if (value.uniform && sizeOf(value) <= largest)
        scope.bindings.push_back({written.name.text, std::move(value)});
    else
        scope.model().startLets.push_back(bind(written.name, std::move(value), scope));
}

Block checkBlock(const syntax::Block& written, Scope scope) {
    for (const Scope::Binding& copied : scope.bindings) scope.checking->spendOnCopy(copied.value, copied.value.where);
    Block block;
    for (const syntax::Statement& statement : written) block.push_back(checkStatement(statement, scope));
    return block;
}

}  // namespace warren
