// The part of Scope that checks calls. A model's own function is expanded at each call, with that call's types. It can
// call only those above it, so there is no recursion.
#include <fmt/format.h>

#include "core/text.h"
#include "language/checker/scope.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

// Each call can double the size of the last, and compilers slow down long before this.
constexpr std::size_t mostNodes = 200'000;
constexpr int deepestCall = 16;

}  // namespace

Expression Scope::call(const syntax::Expression& written) const {
    const auto& [text, where] = written.name;
    for (std::size_t number = 0; number < checking->functions.size(); ++number) {
        const syntax::Function& function = checking->functions[number];
        if (function.name.text != text) continue;
        if (number >= callable)
            return typing().fail(where, fmt::format("'{}' is not declared yet", text),
                                 "a function can call only those above it");
        if (written.operands.size() != function.arguments.size())
            return typing().wrongCount(written.name, function.arguments.size(), written.operands.size());
        return expand(number, operands(written), where);
    }
    if (std::ranges::count(derivedFunctions, text) > 0) return derived(written);
    std::vector<std::string> own;
    for (const syntax::Function& function : checking->functions) own.push_back(function.name.text);
    Expression result = typing().call(written.name, operands(written), std::move(own));
    const auto* const draw = result.type.is(Type::Kind::Unknown) ? nullptr : result.as<ir::Draw>();
    if (draw != nullptr && (place == Place::Formula || place == Place::Plot ||
                            (place == Place::Event && (inSearch || infoOf(draw->distribution).needsWorld))))
        return typing().fail(where, fmt::format("'{}' cannot be used here", text),
                             place == Place::Event ? "an event draws only numbers, and not inside a search"
                                                   : "agents, grids and 'create' draw random numbers");
    const auto* const applied = result.as<ir::Operation>();
    if (applied != nullptr && infoOf(applied->op).needsRun && (place == Place::Formula || (onHost() && !inSearch)))
        return typing().fail(where, fmt::format("'{}' cannot be used here", text),
                             "agents, grids, searches and 'create' can use it");
    return result;
}

Expression Scope::expand(std::size_t function, std::vector<Expression> arguments, Location where) const {
    if (calls >= deepestCall || checking->expandedNodes > mostNodes)
        return typing().fail(where, "these functions expand to too much code",
                             "work out shared parts once, with 'let' or 'see'");
    const syntax::Function& written = checking->functions[function];
    Scope inner(*checking, place);
    inner.seer = seer;
    inner.inSearch = inSearch;
    inner.callable = function;
    inner.calls = calls + 1;
    inner.grid = grid;
    inner.isShared = isShared;

    // A leaf or a formula stands in for its name. Anything else is computed once, around the body.
    std::vector<std::pair<std::size_t, Expression>> computed;
    const auto bind = [&](const syntax::Name& name, Expression value) {
        const bool simple = (sizeOf(value) == 1 && !value.is<ir::Draw>()) || (value.uniform && sizeOf(value) < 50);
        inner.bindings.push_back(
            {name.text, simple ? value : Expression(ir::Local{checking->locals}, value.type, name.where)});
        if (!simple) computed.emplace_back(checking->locals++, std::move(value));
    };
    for (std::size_t i = 0; i < arguments.size(); ++i) bind(written.arguments[i], std::move(arguments[i]));
    for (const auto& [name, value, none] : written.lets) bind(name, inner.check(value));
    Expression result = inner.check(written.result);
    for (; !computed.empty(); computed.pop_back()) {
        const Type type = result.type;
        result = {ir::Bind{computed.back().first, std::move(computed.back().second), std::move(result)}, type, where};
    }
    checking->expandedNodes += sizeOf(result);
    return result;
}

void Scope::checkFunction(std::size_t number) const {
    const syntax::Function& function = checking->functions[number];
    Scope anywhere = *this;
    anywhere.inSearch = true;  // so that it may look up a place: each call is checked where it stands
    anywhere.expand(number, std::vector<Expression>(function.arguments.size()), function.name.where);
}

}  // namespace warren
