#include "language/scope.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/text.h"
#include "language/advice.h"
#include "language/limits.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

using Written = syntax::Expression::Kind;

bool contains(const std::vector<std::string>& names, const std::string& name) {
    return std::ranges::find(names, name) != names.end();
}

}  // namespace

void Checking::claim(Namespace& names, const syntax::Name& name) {
    const auto [earlier, fresh] = names.emplace(name.text, name.where.line);
    if (fresh) return;
    typing.fail(name.where,
                earlier->second > 0 ? fmt::format("'{}' is already declared on line {}", name.text, earlier->second)
                                    : fmt::format("'{}' is built in", name.text),
                "choose another name");
}

void Checking::warn(Location where, std::string message, std::string hint) {
    model.warnings.push_back({where, std::move(message), std::move(hint), true});
}

void Checking::spend(std::size_t bytes, Location where) {
    spent += bytes;
    if (spent <= mostExpandedBytes) return;
    throw ModelError(
        {{where,
          fmt::format("written out in full, the model is past the limit of {} MB here", mostExpandedBytes >> 20U),
          "each use of a table or of a 'let' of the start block is a copy, and so is each preset"}},
        model.file, model.text);
}

Expression Scope::checkAs(const syntax::Expression& written, Type wanted, std::string_view role) const {
    return typing().convert(check(written), wanted, role);
}

std::vector<Expression> Scope::operands(const syntax::Expression& written) const {
    std::vector<Expression> checked;
    checked.reserve(written.operands.size());
    for (const syntax::Expression& operand : written.operands) checked.push_back(check(operand));
    return checked;
}

Expression Scope::check(const syntax::Expression& written) const {
    const Location where = written.name.where;
    switch (written.kind) {
    case Written::Missing: return {};
    case Written::Integer: return constant(written.number, intType, where);
    case Written::Real: return constant(written.number, realType, where);
    case Written::Text: return typing().fail(where, "a text in quotes is not a value");
    case Written::List: return typing().fail(where, "only a parameter can be a table", "a vector has round brackets");
    case Written::Name: return name(written.name);
    case Written::Member: return member(written);
    case Written::Index: return indexed(written);
    case Written::Search: return search(written);
    case Written::Call: return call(written);
    case Written::Vector: return typing().vector(where, operands(written));
    case Written::Nobody: {
        const auto type = findType(written.name);
        if (type && (place == Place::Formula || (onHost() && !inSearch)))
            return typing().fail(where, "there are no agents to refer to here");
        return type ? node(Op::Nobody, agentType(*type), where) : Expression();
    }
    case Written::If:
    case Written::Operator: break;
    }
    std::vector<Expression> parts = operands(written);
    if (parts.size() == 1) return typing().unary(written.name, std::move(parts[0]));
    if (parts.size() == 2) return typing().binary(written.name, std::move(parts[0]), std::move(parts[1]));
    return typing().conditional(where, std::move(parts[0]), std::move(parts[1]), std::move(parts[2]));
}

std::optional<std::size_t> Scope::findType(const syntax::Name& name) const {
    const auto type = findNamed(model().agents, name.text);
    if (!type)
        typing().fail(name.where, fmt::format("unknown agent type '{}'", name.text),
                      suggestion(name.text, namesOf(model().agents)));
    return type;
}

Expression Scope::name(const syntax::Name& written) const {
    const auto& [text, where] = written;
    for (std::size_t i = bindings.size(); i-- > 0;) {
        if (bindings[i].name != text) continue;
        checking->spendOnCopy(bindings[i].value, where);
        Expression value = bindings[i].value;
        value.where = where;
        return value;
    }
    if (contains(outOfReach, text))
        return typing().fail(where, fmt::format("a search cannot use the 'let' name '{}'", text),
                             "searches read the state at the start of the step; make it a 'see'");
    if (subject) {
        const std::vector<Field>& fields = model().agents[*subject].fields;
        if (const auto field = findNamed(fields, text)) return node(Op::Field, fields[*field].type, where, {}, *field);
    }
    if (seer && calls == 0) {
        const std::vector<See>& sees = model().agents[*seer].sees;
        if (const auto see = findNamed(sees, text)) return node(Op::See, sees[*see].type, where, {}, *see);
    }
    if (auto value = modelName(written)) return std::move(*value);
    if (auto value = builtInName(written)) return std::move(*value);
    return unknownName(written);
}

std::optional<Expression> Scope::modelName(const syntax::Name& written) const {
    const auto& [text, where] = written;
    if (const auto parameter = findNamed(model().parameters, text)) {
        checking->usedParameters.insert(text);
        return node(Op::Parameter, model().parameters[*parameter].type, where, {}, *parameter);
    }
    if (const auto global = findNamed(model().globals, text); global && readsState()) {
        if (!model().globals[*global].stored && (place == Place::Start || (place == Place::Cell && !grid)))
            return typing().fail(where, fmt::format("'{}' has no value yet at the start", text));
        return node(Op::Global, model().globals[*global].value.type, where, {}, *global);
    }
    if (const auto found = findNamed(model().grids, text); found && grid) {
        const Type type = model().grids[*found].type;
        if (found == grid) return node(Op::Cell, type, where, {}, *found);
        return node(Op::Sample, type, where, {node(Op::Centre, vectorType(model().dimensions()), where)}, *found);
    }
    for (std::size_t number = model().enumerations.size(); number-- > 0;) {
        const std::vector<std::string>& members = model().enumerations[number].members;
        if (const auto found = std::ranges::find(members, text); found != members.end())
            return constant(static_cast<double>(found - members.begin()), enumType(number), where);
    }
    return std::nullopt;
}

std::optional<Expression> Scope::builtInName(const syntax::Name& written) const {
    const auto& [text, where] = written;
    if (text == "true" || text == "false") return constant(text == "true" ? 1 : 0, boolType, where);
    if (text == "pi") return constant(std::numbers::pi, realType, where);
    if (text == "step" && place != Place::Formula) return node(Op::Step, intType, where);
    if (calls > 0) return std::nullopt;
    if (text == "index" && place == Place::Creation) return node(Op::Index, intType, where);
    if (text == "pos" && place == Place::Cell) return node(Op::Centre, vectorType(model().dimensions()), where);
    if (seer && text == (inSpawn ? "parent" : "self")) return node(Op::Self, agentType(*seer), where);
    return std::nullopt;
}

Expression Scope::unknownName(const syntax::Name& written) const {
    const auto& [text, where] = written;
    if (contains(later, text))
        return typing().fail(where, fmt::format("'{}' is not declared yet", text), "a see can use only those above it");
    std::vector<std::string> names = namesOf(bindings);
    const auto add = [&](const auto& items) { std::ranges::move(namesOf(items), std::back_inserter(names)); };
    if (subject) add(model().agents[*subject].fields);
    if (seer) add(model().agents[*seer].sees);
    for (const auto& [value, line] : checking->values) names.push_back(value);

    std::string hint = "declare it with param, var, see or let";
    if (findNamed(model().grids, text))
        hint = fmt::format("it is a grid; read it at a position, as {}[pos]", text);
    else if (findNamed(model().tables, text))
        hint = fmt::format("it is a table; pick an entry, as {}[0]", text);
    else if (std::ranges::any_of(checking->functions, [&](const auto& own) { return own.name.text == written.text; }) ||
             contains(builtinFunctions(), text))
        hint = adviceForUncalled(text);
    else if (!adviceForValue(text).empty())
        hint = adviceForValue(text);
    else if (const auto closest = closestName(text, names); closest && closest != text)
        hint = fmt::format("did you mean '{}'?", *closest);
    else if (findNamed(model().agents, text))
        hint = fmt::format("it is an agent type; to look for one, write: nearest {} within 5", text);
    else if (text == "parent")
        hint = "only a spawn block has a parent, read as parent.field";
    else if (!readsState())
        hint = "only parameters can be used here";
    else if (calls > 0)
        hint = "a function knows only its arguments and the model's own names";
    return typing().fail(where, fmt::format("unknown name '{}'", text), hint);
}

Expression Scope::member(const syntax::Expression& written) const {
    const auto& [text, where] = written.name;
    Expression whose = check(written.operands[0]);
    if (whose.op == Op::Self && inSpawn) {
        const AgentType& parent = model().agents[whose.type.of];
        if (const auto field = findNamed(parent.fields, text))
            return node(Op::ParentField, parent.fields[*field].type, where, {}, *field);
    }
    const bool measures =
        whose.type.is(Type::Kind::Agent) && contains({"offset", "distance", "direction", "gap"}, text);
    const bool relative = measures && !findNamed(model().agents[whose.type.of].fields, text);
    if (measures && !relative && seer)
        return typing().fail(where, fmt::format("this could be the field '{0}', or the {0} to that agent", text),
                             "rename the field");
    if (relative && !seer)
        return typing().fail(where, fmt::format("there is no position here to measure '{}' from", text),
                             "use offset(from, to)");
    if (relative && text == "gap") return node(Op::Length, realType, where, {gapTo(std::move(whose))});
    return typing().member(std::move(whose), written.name);
}

Expression Scope::indexed(const syntax::Expression& written) const {
    const auto& [text, where] = written.name;
    if (const auto table = findNamed(model().tables, text)) return lookup(model().tables[*table], written);
    const auto field = findNamed(model().grids, text);
    const auto type = findNamed(model().agents, text);
    if (!field && !type) {
        std::vector<std::string> names = namesOf(model().tables);
        for (const auto& more : {namesOf(model().grids), namesOf(model().agents)})
            names.insert(names.end(), more.begin(), more.end());
        return typing().fail(where, fmt::format("'{}' is not a table, a grid or an agent type", text),
                             suggestion(text, names));
    }
    if (!readsState() || (onHost() && !inSearch) || (place == Place::Cell && !grid))
        return typing().fail(where, fmt::format("'{}' cannot be read here", text),
                             "agents, 'create' and searches can read it");

    Expression result;
    if (field) {
        std::vector<Expression> parts = operands(written);
        Expression point = parts.size() == 1 ? std::move(parts[0]) : typing().vector(where, std::move(parts));
        point = typing().convert(std::move(point), vectorType(model().dimensions()), "a place on a grid");
        result = node(Op::Sample, model().grids[*field].type, where, {std::move(point)}, *field);
    } else if (written.operands.size() == 1) {
        model().agents[*type].referredTo = true;
        result =
            node(Op::Numbered, agentType(*type), where, {checkAs(written.operands[0], intType, "an agent's number")});
    } else {
        return typing().fail(where, "an agent has one number");
    }
    result.uniform = false;
    return result;
}

Expression Scope::lookup(const Table& table, const syntax::Expression& written) const {
    const Location where = written.name.where;
    checking->usedParameters.insert(table.name);
    if (written.operands.size() != table.shape.size())
        return typing().fail(where, fmt::format("'{}' takes {} in its brackets", table.name,
                                                table.shape.size() == 1 ? "one number" : "two numbers"));
    Expression flat = constant(0, intType, where);
    std::size_t entries = 1;
    for (std::size_t axis = 0; axis < table.shape.size(); ++axis) {
        Expression number = check(written.operands[axis]);
        if (!number.type.is(Type::Kind::Enum)) number = typing().convert(std::move(number), intType, "an index");
        Expression checked = node(Op::Checked, intType, where, {std::move(number)});
        checked.number = static_cast<double>(table.shape[axis]);
        flat = node(Op::Multiply, intType, where, {std::move(flat), constant(checked.number, intType)});
        flat = node(Op::Add, intType, where, {std::move(flat), std::move(checked)});
        entries *= table.shape[axis];
    }
    const Type type = model().parameters[table.first].type;
    checking->spend(entries * sizeof(Expression), where);
    std::vector<Expression> parts{std::move(flat)};
    for (std::size_t entry = 0; entry < entries; ++entry)
        parts.push_back(node(Op::Parameter, type, where, {}, table.first + entry));
    return node(Op::Lookup, type, where, std::move(parts));
}

}  // namespace warren
