#include "language/checker/assignments.h"

#include <fmt/format.h>

namespace warren {
namespace {

using WrittenTarget = syntax::Expression::Kind;

// What is changed, taken apart.
struct Assigned {
    Assigned(Expression read, bool isMember) : whole(std::move(read)) {
        // On a lattice, pos.x is read through a Floor.
        if (const auto* const floored = isMember ? whole.operandsIf(Op::Floor) : nullptr) whole = floored->front();
        type = whole.type;
        if (const auto* const part = whole.as<ir::Component>()) {
            component = part->axis;
            whole = *part->vector;
        }
        if (const auto* const element = whole.as<ir::Element>()) {
            entry = *element->index;
            whole = *element->first;
        }
    }

    Expression whole;
    Type type;
    std::optional<std::size_t> component;
    ir::Entry entry;
};

// `self.energy += 1` means `energy += 1`.
syntax::Expression withoutSelf(syntax::Expression target, const Scope& scope) {
    if (target.kind != WrittenTarget::Member && target.kind != WrittenTarget::Entry) return target;
    const syntax::Expression& owner = target.operands[0];
    const bool isSelf =
        owner.kind == WrittenTarget::Name && owner.name.text == "self" && scope.check(owner).is<ir::Self>();
    if (!isSelf || std::ranges::count(scope.bindings, target.name.text, &Scope::Binding::name) > 0) {
        target.operands[0] = withoutSelf(owner, scope);
        return target;
    }
    target.kind = target.kind == WrittenTarget::Entry ? WrittenTarget::Index : WrittenTarget::Name;
    target.operands.erase(target.operands.begin());
    return target;
}

bool isRank(const Model& model, std::size_t type, std::size_t field) {
    return model.agents[type].firstRank && field >= *model.agents[type].firstRank;
}

Statement refuse(const Expression& target, const syntax::Name& name, const Scope& scope) {
    std::string hint = "only fields, cells and 'let' names can be changed";
    if (target.is<ir::Parameter>()) hint = "it is a parameter; for a value that changes, declare a 'var'";
    if (target.is<ir::See>()) hint = "a 'see' is read-only; for a value that changes, declare a 'var'";
    if (target.is<ir::Global>())
        hint =
            "a global 'var' is changed by an event, with 'at' or 'every'. For agents to keep a total, let them add to "
            "a grid";
    if (target.is<ir::Local>()) hint = "it counts the turns of its loop; leave the loop with 'break'";
    if (target.is<ir::Field>()) hint = "the ranks of rules change only at birth";
    if (target.is<ir::Member>())
        hint = scope.seer ? "the ranks of rules change only at birth" : "only an agent that acts can change another";
    scope.typing().fail(name.where, fmt::format("'{}' cannot be changed here", name.text), hint);
    return {};
}

// What is assigned or added to something that many may change at once.
Expression sharedValue(const syntax::Statement& written, Expression value, Type type, const Scope& scope) {
    const auto& [symbol, where] = written.name;
    const std::string& name = written.target.name.text;
    if (symbol == "*=" || symbol == "/=")
        return scope.typing().fail(
            where, fmt::format("'{}' is not the agent's own, so it is changed only with =, += or -=", name),
            "many may change it at once, and those three have a result that is fair to all");
    if (symbol != "=" && !type.isNumber() && !type.is(Type::Kind::Vector))
        return scope.typing().fail(where, fmt::format("nothing can be added to {}", scope.typing().describe(type)),
                                   "set it with =");
    if (symbol == "-=") value = scope.typing().unary({"-", where}, std::move(value));
    return scope.typing().convert(std::move(value), type,
                                  fmt::format(fmt::runtime(symbol == "=" ? "'{}'" : "what is added to '{}'"), name));
}

Statement changeOfCell(const syntax::Statement& written, const Expression& cell, Expression value, const Scope& scope) {
    if (!scope.seer)
        scope.typing().fail(written.name.where, "a grid is changed only by agents that act, and by its 'update'",
                            "its first value can use pos, draws and the grids above it");
    value = sharedValue(written, std::move(value), cell.type, scope);
    const auto& [grid, place] = std::get<ir::Sample>(cell.node);
    if (scope.model().grids[grid].isRoute)
        scope.typing().fail(written.name.where, "a grid of path lengths cannot be changed",
                            "change the grids that it reads, and it follows them");
    if (written.name.text == "=") return {ir::SetCell{grid, *place, std::move(value)}, cell.where};
    return {ir::Deposit{grid, *place, std::move(value)}, cell.where};
}

}  // namespace

Statement checkAssignment(const syntax::Statement& written, const Scope& scope) {
    const syntax::Expression named = withoutSelf(written.target, scope);
    const Expression current = scope.check(named);
    Expression value = scope.check(written.value);
    if (current.type.is(Type::Kind::Unknown)) return {};
    if (current.is<ir::Sample>()) return changeOfCell(written, current, std::move(value), scope);

    auto [target, type, component, entry] = Assigned(current, named.kind == WrittenTarget::Member);
    const bool isPlain = named.kind == WrittenTarget::Member || named.kind == WrittenTarget::Name || entry;
    if (!isPlain) return refuse({}, named.name, scope);
    const Location where = target.where;
    if (const auto* const parents = target.as<ir::ParentField>())
        target = {ir::Member{Expression(ir::Self{}, agentType(scope.seer.value()), where), parents->field}, target.type,
                  where};
    if (const auto* const others = target.as<ir::Member>()) {
        if (!scope.seer || isRank(scope.model(), others->agent->type.of, others->field))
            return refuse(target, named.name, scope);
        return {ir::ChangeOther{*others->agent, others->field, component,
                                sharedValue(written, std::move(value), type, scope), entry, written.name.text != "="},
                where};
    }
    const auto newValue = [&, wanted = type] {
        if (written.name.text != "=") value = scope.typing().binary(written.name, current, std::move(value));
        return scope.typing().convert(std::move(value), wanted, fmt::format("'{}'", named.name.text));
    };
    if (const auto* const own = target.as<ir::Field>();
        own != nullptr && !isRank(scope.model(), scope.subject.value(), own->field))
        return {ir::SetField{own->field, component, newValue(), entry}, where};
    if (const auto* const global = target.as<ir::Global>(); global != nullptr && scope.place == Scope::Place::Event) {
        const Global& changed = scope.model().globals[global->global];
        if (changed.stored && !changed.name.starts_with(' '))
            return {ir::SetGlobal{global->global, component, newValue(), entry}, where};
    }
    if (const auto* const local = target.as<ir::Local>()) {
        const bool isFixed = std::ranges::any_of(scope.bindings, [&](const Scope::Binding& binding) {
            return binding.isFixed && binding.value.as<ir::Local>()->local == local->local;
        });
        if (!isFixed) return {ir::SetLocal{local->local, component, newValue(), entry}, where};
    }
    return refuse(target, named.name, scope);
}

}  // namespace warren
