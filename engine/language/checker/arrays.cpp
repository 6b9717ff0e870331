// The part of Scope that checks arrays.
#include <fmt/format.h>

#include "core/text.h"
#include "language/checker/scope.h"
#include "language/interpreter/formulas.h"
#include "language/syntax/limits.h"

namespace warren {

// Room is kept for the longest that a parameter allows, so that changing the parameter compiles nothing.
std::pair<Expression, std::size_t> Scope::checkLength(const syntax::Expression& written,
                                                      std::size_t entriesBefore) const {
    const Expression given = Scope(*checking, Place::Formula).checkAs(written, intType, "the length of an array");
    const Location where = written.name.where;
    const auto refuse = [&](std::string message, std::string hint) {
        if (given.type == intType) typing().fail(where, std::move(message), std::move(hint));
        return std::pair(constant(1, intType), std::size_t{1});
    };
    const auto* const named = given.as<ir::Parameter>();
    const bool isRanged = named != nullptr && model().parameters[named->parameter].bounded;
    if (!isRanged && (!given.uniform || contains<ir::Parameter, ir::TableEntry>(given)))
        return refuse("the length of an array is a constant, or a parameter with a range",
                      "as in: param n = 5 in 1..16");
    const double most = isRanged ? model().parameters[named->parameter].greatest : evaluate(given, {}).value[0];
    if (most < 1 || (isRanged && model().parameters[named->parameter].least < 0))
        return refuse("the length of an array must be able to be 1, and cannot be negative", "");
    if (most > static_cast<double>(longestArray))
        return refuse(fmt::format("this array could have {} entries, which is past the limit of {}", formatReal(most),
                                  longestArray),
                      isRanged ? "narrow the range of the parameter" : "");
    const auto capacity = static_cast<std::size_t>(most);
    if (entriesBefore + capacity > mostEntriesInAll)
        return refuse(fmt::format("with those before it, this array is past the limit of {} entries", mostEntriesInAll),
                      "");
    checking->spend(capacity * 512, where);
    if (!isRanged) return {constant(most, intType, where), capacity};
    // A run keeps its length when its model is edited, and the new range may be narrower.
    return {
        operation(Op::Min, intType, where, Scope(*checking, Place::Initial).check(written), constant(most, intType)),
        capacity};
}

std::optional<Scope::Binding> Scope::arrayNamed(const syntax::Name& written) const {
    const auto& [text, where] = written;
    for (std::size_t i = bindings.size(); i-- > 0;)
        if (bindings[i].name == text && bindings[i].length) return bindings[i];
    if (subject)
        if (const auto own = findNamed(model().agents[*subject].arrays, text)) {
            const Array& array = model().agents[*subject].arrays[*own];
            return Binding{text, {ir::Field{array.first}, array.initial.type, where}, array.length};
        }
    if (const auto global = findNamed(model().globalArrays, text); global && readsState()) {
        const Array& array = model().globalArrays[*global];
        return Binding{text, {ir::Global{array.first}, array.initial.type, where}, array.length};
    }
    return std::nullopt;
}

Expression Scope::element(const Binding& array, const syntax::Expression& index, Location where) const {
    Expression number = check(index);
    if (number.type.is(Type::Kind::Enum)) number = operation(Op::Ordinal, intType, where, std::move(number));
    number = typing().convert(std::move(number), intType, "an index");
    Expression first = array.value;
    first.where = where;
    return {
        ir::Element{std::move(first), operation(Op::InRange, intType, where, std::move(number), array.length.value())},
        array.value.type, where};
}

Expression Scope::entryOfOther(const syntax::Expression& written) const {
    const auto& [text, where] = written.name;
    if (Checking::DataTable* const table = dataTableNamed(written.operands[0])) return datum(*table, written);
    Expression whose = check(written.operands[0]);
    if (whose.type.is(Type::Kind::Unknown)) return {};
    const bool isAgent = whose.type.is(Type::Kind::Agent);
    const auto found = isAgent ? findNamed(model().agents[whose.type.of].arrays, text) : std::nullopt;
    if (!found)
        return typing().fail(where, fmt::format("{} has no array '{}'", typing().describe(whose.type), text),
                             isAgent ? suggestion(text, namesOf(model().agents[whose.type.of].arrays)) : "");
    const Array& array = model().agents[whose.type.of].arrays[*found];
    Expression::Node first = ir::ParentField{array.first};
    if (!whose.is<ir::Self>() || !inSpawn) first = ir::Member{std::move(whose), array.first};
    return element({text, {std::move(first), array.initial.type, where}, array.length}, written.operands[1], where);
}

Expression Scope::wholeArray(const syntax::Name& written) const {
    return typing().fail(
        written.where, fmt::format("'{}' is an array, which is used one entry at a time", written.text),
        fmt::format("write {0}[0], or go through it as in: for i in n {{ {0}[i] = ... }}", written.text));
}

}  // namespace warren
