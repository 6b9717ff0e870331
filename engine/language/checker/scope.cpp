#include "language/checker/scope.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/text.h"
#include "language/ir/rewriting.h"
#include "language/syntax/advice.h"
#include "language/syntax/limits.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

using Written = syntax::Expression::Kind;

bool isAmong(const std::vector<std::string>& names, const std::string& name) {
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
          "each use of a 'let' of the start block is a copy, and so is each preset"}},
        model.file, model.text);
}

std::shared_ptr<const Dataset> Checking::read(const DataKey& key, Location where) {
    if (const auto known = model.data.find(key); known != model.data.end()) return known->second;
    std::shared_ptr<const Dataset> data;
    try {
        data = source(key, model);
    } catch (const InputError& error) {
        typing.fail(where, error.what());
    }
    if (!data) return nullptr;
    if (!data->notes.empty()) warn(where, join(data->notes, ". Also, "), "");
    return model.data[key] = data;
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
    case Written::Entry: return entryOfOther(written);
    case Written::Rank: return rank(check(written.operands[0]), written.operands[1]);
    case Written::Search: return search(written);
    case Written::Call: return call(written);
    case Written::Vector: return typing().vector(where, operands(written));
    case Written::Nobody: {
        const auto type = findType(written.name);
        if (type && (place == Place::Formula || (onHost() && !inSearch)))
            return typing().fail(where, "there are no agents to refer to here");
        return type ? Expression(ir::Nobody{}, agentType(*type), where) : Expression();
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
        if (bindings[i].length) return wholeArray(written);
        checking->spendOnCopy(bindings[i].value, where);
        Expression value = bindings[i].value;
        value.where = where;
        return value;
    }
    if (isAmong(outOfReach, text))
        return typing().fail(
            where,
            fmt::format("{} cannot use the 'let' name '{}'", inSearch ? "a search" : "an event's 'create'", text),
            inSearch ? "searches read the state at the start of the step; make it a 'see'"
                     : "keep the value in a global 'var'");
    if (subject) {
        const std::vector<Field>& fields = model().agents[*subject].fields;
        if (const auto field = findNamed(fields, text))
            return Expression(ir::Field{*field}, fields[*field].type, where);
    }
    if (subject && findNamed(model().agents[*subject].arrays, text)) return wholeArray(written);
    if (seer && calls == 0) {
        const std::vector<See>& sees = model().agents[*seer].sees;
        if (const auto see = findNamed(sees, text)) return Expression(ir::See{*see}, sees[*see].type, where);
    }
    if (place == Place::Plot && !inSearch && calls == 0 && findNamed(model().plots, text) &&
        findNamed(model().parameters, text))
        checking->warn(where, fmt::format("this is the parameter '{}', and not the plot of that name", text),
                       "give the two different names");
    if (auto value = modelName(written)) return std::move(*value);
    if (arrayNamed(written)) return wholeArray(written);
    if (auto value = builtInName(written)) return std::move(*value);
    if (const auto plot = findNamed(model().plots, text); plot && place == Place::Plot && !inSearch) {
        checking->spendOnCopy(model().plots[*plot].value, where);
        return model().plots[*plot].value;
    }
    return unknownName(written);
}

std::optional<Expression> Scope::modelName(const syntax::Name& written) const {
    const auto& [text, where] = written;
    if (const auto parameter = findNamed(model().parameters, text)) {
        checking->usedParameters.insert(text);
        const auto kept = checking->lengths.find(*parameter);
        if (kept != checking->lengths.end() && place != Place::Formula && place != Place::Start)
            return Expression(ir::Global{kept->second}, intType, where);
        return Expression(ir::Parameter{*parameter}, model().parameters[*parameter].type, where);
    }
    if (const auto global = findNamed(model().globals, text); global && readsState()) {
        if (!model().globals[*global].stored && (place == Place::Start || (place == Place::Cell && !grid)))
            return typing().fail(where, fmt::format("'{}' has no value yet at the start", text));
        return Expression(ir::Global{*global}, model().globals[*global].value.type, where);
    }
    if (const auto found = findNamed(model().grids, text); found && place == Place::Cell) {
        const Type type = model().grids[*found].type;
        if (found == grid) return Expression(ir::CellValue{*found}, type, where);
        return Expression(ir::Sample{*found, Expression(ir::CellCentre{}, vectorType(model().dimensions()), where)},
                          type, where);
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
    if (text == "step" && place != Place::Formula) return Expression(ir::Step{}, intType, where);
    if (calls > 0) return std::nullopt;
    if (text == "index" && place == Place::Creation) return Expression(ir::Index{}, intType, where);
    if (text == "pos" && place == Place::Cell)
        return Expression(ir::CellCentre{}, vectorType(model().dimensions()), where);
    if (seer && text == (inSpawn ? "parent" : "self")) return Expression(ir::Self{}, agentType(*seer), where);
    return std::nullopt;
}

Expression Scope::unknownName(const syntax::Name& written) const {
    const auto& [text, where] = written;
    if (isAmong(later, text))
        return typing().fail(where, fmt::format("'{}' is not declared yet", text), "a see can use only those above it");
    std::vector<std::string> names = namesOf(bindings);
    const auto add = [&](const auto& items) { std::ranges::move(namesOf(items), std::back_inserter(names)); };
    if (subject) add(model().agents[*subject].fields);
    if (seer) add(model().agents[*seer].sees);
    for (const auto& [value, line] : checking->values) names.push_back(value);

    std::string hint = "declare it with param, var, see or let";
    if (findNamed(model().grids, text))
        hint = fmt::format("it is a grid; read it at a position, as {}[pos]", text);
    else if (checking->dataTables.contains(text))
        hint = fmt::format("it is a table of data; read a column at a row, as {}.column[step]", text);
    else if (findNamed(model().tables, text))
        hint = fmt::format("it is a table; pick an entry, as {}[0]", text);
    else if (std::ranges::any_of(checking->functions, [&](const auto& own) { return own.name.text == written.text; }) ||
             isAmong(builtinFunctions(), text))
        hint = adviceForUncalled(text);
    else if (!adviceForValue(text).empty())
        hint = adviceForValue(text);
    else if (const auto closest = closestName(text, names); closest && closest != text)
        hint = fmt::format("did you mean '{}'?", *closest);
    else if (findNamed(model().agents, text))
        hint = fmt::format("it is an agent type; to look for one, write: nearest {} within 5", text);
    else if (isShared)
        hint = "this search is worked out once for everybody, so it knows only those that it looks at";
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
    if (whose.type.is(Type::Kind::Cell)) return cellMember(std::move(whose), written.name);
    if (whose.type.is(Type::Kind::Agent) && findNamed(model().agents[whose.type.of].arrays, text))
        return wholeArray(written.name);
    if (whose.is<ir::Self>() && inSpawn) {
        const AgentType& parent = model().agents[whose.type.of];
        if (const auto field = findNamed(parent.fields, text))
            return Expression(ir::ParentField{*field}, parent.fields[*field].type, where);
    }
    const bool measures = whose.type.is(Type::Kind::Agent) && isAmong({"offset", "distance", "direction", "gap"}, text);
    const bool relative = measures && !findNamed(model().agents[whose.type.of].fields, text);
    if (measures && !relative && seer)
        return typing().fail(where, fmt::format("this could be the field '{0}', or the {0} to that agent", text),
                             "rename the field");
    if (relative && !seer)
        return typing().fail(where, fmt::format("there is no position here to measure '{}' from", text),
                             "use offset(from, to)");
    if (relative && text == "gap") {
        checking->spend(16 * sizeOf(whose) * sizeof whose, where);  // it stands twice, and nests
        return operation(Op::Length, realType, where, gapBetween(model(), *seer, whose));
    }
    if (const auto isSee =
            [&](const syntax::Agent& agent) {
                return std::ranges::count(agent.sees, written.name.text,
                                          [](const auto& see) { return see.name.text; }) > 0;
            };
        whose.type.is(Type::Kind::Agent) && !measures && whose.type.of < checking->agents.size() &&
        isSee(checking->agents[whose.type.of]))
        return typing().fail(where, fmt::format("'{}' is a see, which only its own agent can read", text),
                             "let that agent copy it into a 'var' in an act, and read that");
    return typing().member(std::move(whose), written.name);
}

std::optional<Expression> Scope::origin(Location where) const {
    const Type position = vectorType(model().dimensions());
    if (seer) return Expression(ir::Member{Expression(ir::Self{}, agentType(*seer), where), 0}, position, where);
    if (place == Place::Cell) return Expression(ir::CellCentre{}, position, where);
    if (place == Place::Creation && subject) return Expression(ir::Field{0}, position, where);
    return std::nullopt;
}

Expression Scope::cellMember(Expression cell, const syntax::Name& member) const {
    const auto& [text, where] = member;
    Expression position = Typing::asPosition(std::move(cell));
    const Type vector = position.type;
    position.where = where;
    if (text == "pos") return position;
    if (std::ranges::count(axisNames, text) > 0) return typing().member(std::move(position), member);
    const std::vector<std::string> members = {"pos", "offset", "distance", "direction"};
    if (!isAmong(members, text)) {
        const bool isGrid = findNamed(model().grids, text).has_value();
        return typing().fail(
            where, fmt::format("a cell has no '{}'", text),
            isGrid ? fmt::format("read the grid at the cell, as in: {}[c]", text) : suggestion(text, members));
    }
    const std::optional<Expression> from = origin(where);
    if (!from)
        return typing().fail(where, fmt::format("there is no position here to measure '{}' from", text),
                             "use offset(from, to)");
    Expression offset = operation(Op::Offset, vector, where, *from, std::move(position));
    if (text == "offset") return offset;
    return text == "distance" ? operation(Op::Length, realType, where, std::move(offset))
                              : operation(Op::Unit, vector, where, std::move(offset));
}

Expression Scope::indexed(const syntax::Expression& written) const {
    const auto& [text, where] = written.name;
    if (const std::optional<Binding> array = arrayNamed(written.name)) {
        if (written.operands.size() != 1) return typing().fail(where, "an array takes one number in its brackets");
        return element(*array, written.operands[0], where);
    }
    if (isAmong(outOfReach, text) && !findNamed(model().tables, text) && !findNamed(model().grids, text) &&
        !findNamed(model().agents, text))
        return name(written.name);
    if (const auto table = findNamed(model().tables, text)) return lookup(model().tables[*table], written);
    const auto field = findNamed(model().grids, text);
    const auto type = findNamed(model().agents, text);
    if (!field && !type) {
        std::vector<std::string> names = namesOf(model().tables);
        for (const auto& more : {namesOf(model().grids), namesOf(model().agents)})
            names.insert(names.end(), more.begin(), more.end());
        return typing().fail(where, fmt::format("'{}' is not an array, a table, a grid or an agent type", text),
                             suggestion(text, names));
    }
    if (!readsState() || (onHost() && !inSearch) || (place == Place::Cell && !grid && !field))
        return typing().fail(where, fmt::format("'{}' cannot be read here", text),
                             place == Place::Event ? "an event can neither read nor change one agent or cell. Let it "
                                                     "set a global 'var', and let them react to that"
                                                   : "agents, 'create' and searches can read it");

    if (field) {
        std::vector<Expression> parts = operands(written);
        Expression point = parts.size() == 1 ? std::move(parts[0]) : typing().vector(where, std::move(parts));
        point = typing().convert(std::move(point), vectorType(model().dimensions()), "a place on a grid");
        return {ir::Sample{*field, std::move(point)}, model().grids[*field].type, where};
    }
    if (written.operands.size() != 1) return typing().fail(where, "an agent has one number");
    return {ir::AgentById{checkAs(written.operands[0], intType, "an agent's number")}, agentType(*type), where};
}

Expression Scope::lookup(const Table& table, const syntax::Expression& written) const {
    const Location where = written.name.where;
    checking->usedParameters.insert(table.name);
    if (written.operands.size() != table.shape.size())
        return typing().fail(where, fmt::format("'{}' takes {} in its brackets", table.name,
                                                table.shape.size() == 1 ? "one number" : "two numbers"));
    std::vector<Expression> indices = operands(written);
    for (Expression& index : indices)
        if (!index.type.is(Type::Kind::Enum)) index = typing().convert(std::move(index), intType, "an index");
    const auto rows = static_cast<std::uint32_t>(table.shape[0]);
    return {ir::TableEntry{table.first, rows, static_cast<std::uint32_t>(table.entries()) / rows, std::move(indices)},
            model().parameters[table.first].type, where};
}

}  // namespace warren
