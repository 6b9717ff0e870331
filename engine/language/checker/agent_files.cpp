#include "language/checker/agent_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "core/text.h"
#include "language/checker/data_tables.h"
#include "language/checker/links.h"
#include "language/checker/statements.h"
#include "language/interpreter/formulas.h"

namespace warren {
namespace {

const DataColumn* columnFor(const Dataset& data, const Field& field, std::size_t component = 0) {
    const auto found = findNamed(data.columns, columnOfField(field.name, component));
    return found ? &data.columns[*found] : nullptr;
}

bool setsPosition(const Block& body) {
    return std::ranges::any_of(body, [](const Statement& statement) {
        bool sets = statement.as<ir::SetField>() != nullptr && statement.as<ir::SetField>()->field == 0;
        forEachPart(
            statement, [](const Expression&) {}, [&](const Block& inner) { sets = sets || setsPosition(inner); });
        return sets;
    });
}

// The creation, with all the fields of the file but its references.
Statement creationFrom(const Dataset& data, const syntax::Statement& written, const Scope& scope) {
    const Location where = written.file.where;
    Statement created = checkCreation(written, constant(static_cast<double>(data.rows), intType, where), scope);
    Model& model = scope.model();
    Creation& creation = model.creations.back();
    const AgentType& agent = model.agents[creation.type];
    Block reading;
    for (std::size_t number = 0; number < agent.fields.size(); ++number) {
        const Field& field = agent.fields[number];
        if (field.type.is(Type::Kind::Agent) || field.type.is(Type::Kind::Unknown)) continue;
        const bool isVector = field.type.holdsReals() && field.type != realType;
        for (std::size_t i = 0; i < field.type.size; ++i) {
            const DataColumn* const column = columnFor(data, field, i);
            if (column == nullptr) continue;
            if (!std::ranges::all_of(column->values, [&](double x) { return canHold(model, field.type, x); }))
                scope.typing().fail(where, fmt::format("{} has values that '{}' cannot hold", data.file, field.name));
            reading.push_back({ir::SetField{number, isVector ? std::optional(i) : std::nullopt,
                                            datumOf(data, data.file + ":" + column->name, column->values,
                                                    isVector ? realType : field.type, {ir::Index{}, intType, where})},
                               where});
        }
    }
    creation.body.insert(creation.body.begin(), reading.begin(), reading.end());
    const bool needsPlace =
        model.adjacencies.empty() || std::ranges::any_of(model.agents, [](const AgentType& any) {
            return std::ranges::any_of(any.sees, [](const See& see) { return see.search && see.search->radius; });
        });
    if (columnFor(data, agent.fields[0]) == nullptr && !setsPosition(creation.body) && needsPlace && !agent.ends)
        scope.checking->warn(where,
                             fmt::format("{} has no column 'x', so all its agents stand at the origin", data.file),
                             "head the columns of the position x and y, or set pos in a block after the file's name");
    return created;
}

// Those that refer to agents of this type, in the order in which the rows first have them.
std::vector<std::string> idsIn(const Dataset& data, const AgentType& agent, std::size_t type) {
    std::vector<std::pair<const DataColumn*, std::vector<bool>>> columns;
    for (const Field& field : agent.fields)
        if (const DataColumn* const column = columnFor(data, field); column != nullptr && field.type == agentType(type))
            columns.emplace_back(column, std::vector<bool>(column->words.size()));
    std::vector<std::string> ids;
    std::unordered_set<std::string_view> known;
    for (std::size_t row = 0; row < data.rows; ++row)
        for (auto& [column, met] : columns) {
            if (std::isnan(column->values[row]) || column->words.empty()) continue;
            const auto word = static_cast<std::size_t>(column->values[row]);
            if (!met[word] && known.insert(column->words[word]).second) ids.push_back(column->words[word]);
            met[word] = true;
        }
    return ids;
}

bool areNumbers(const std::vector<std::string>& ids) {
    return std::ranges::all_of(ids, [](const std::string& id) { return parseUnsigned(id).has_value(); });
}

}  // namespace

Statement creationFromFileInEvent(const syntax::Statement& written, const Scope& scope) {
    const std::optional<std::size_t> type = scope.findType(written.name);
    const auto data =
        type ? scope.checking->read({DataKey::Kind::Agents, written.file.text, written.name.text}, written.file.where)
             : nullptr;
    if (!data) return {};
    for (const Field& field : scope.model().agents[*type].fields)
        if (field.type.is(Type::Kind::Agent) && columnFor(*data, field) != nullptr)
            scope.typing().fail(
                written.file.where,
                fmt::format("{} has the reference '{}', and only the start can read those", data->file, field.name));
    return creationFrom(*data, written, scope);
}

void AgentFiles::add(const syntax::Statement& written, const Scope& scope) {
    const bool isEdgeList = written.kind == syntax::Statement::Kind::Connect;
    const std::optional<std::size_t> type =
        isEdgeList ? checkLinkType(written.name, scope) : scope.findType(written.name);
    const DataKey key{isEdgeList ? DataKey::Kind::Links : DataKey::Kind::Agents, written.file.text, written.name.text};
    const std::shared_ptr<const Dataset> data = type ? checking_.read(key, written.file.where) : nullptr;
    if (!data) return;
    if (isEdgeList) createNodes(*data, *type, written.file.where);
    creationFrom(*data, written, scope);
    read_.push_back({data, checking_.model.creations.size() - 1, written.file.where, isEdgeList});
}

// If the start makes none itself, there is one for each id. Numbers are taken in rising order.
void AgentFiles::createNodes(const Dataset& edges, std::size_t link, Location where) {
    Model& model = checking_.model;
    for (const std::size_t end : {0U, 1U}) {
        const std::size_t type = typeAtEnd(model.agents[link], end);
        const bool isCreated = std::ranges::any_of(start_, [&](const syntax::Statement& statement) {
            return statement.kind != syntax::Statement::Kind::Let && statement.name.text == model.agents[type].name;
        });
        if (isCreated || ids_.contains(type)) continue;
        std::vector<std::string> ids = idsIn(edges, model.agents[link], type);
        if (areNumbers(ids)) std::ranges::sort(ids, {}, [](const std::string& id) { return parseUnsigned(id); });
        Ids& made = ids_[type] = {{}, constant(0, intType), edges.file};
        for (const std::string& id : ids) made.numbers.emplace(id, made.numbers.size());
        model.creations.push_back({type, constant(static_cast<double>(ids.size()), intType, where)});
    }
}

Expression AgentFiles::countBefore(std::size_t type, std::size_t creation) const {
    Expression count = constant(0, intType);
    for (const Creation& earlier : std::span(checking_.model.creations).first(creation)) {
        if (earlier.type != type || earlier.count.type != intType || !earlier.count.uniform) continue;
        if (earlier.wiring)
            checking_.typing.fail(earlier.count.where,
                                  "a file refers to links of this type, so it must make all of them");
        count = operation(Op::Add, intType, {}, std::move(count), earlier.count);
    }
    return count;
}

void AgentFiles::gatherIds(const Read& read) {
    const Model& model = checking_.model;
    const std::size_t type = model.creations[read.creation].type;
    const auto number = findNamed(read.data->columns, "id");
    if (!number || read.data->columns[*number].words.empty()) return;
    const auto isOfType = [&](const Read& other) {
        return model.creations[other.creation].type == type && findNamed(other.data->columns, "id");
    };
    const Read& firstFile = *std::ranges::find_if(read_, isOfType);
    double first = 0;
    for (const Creation& between : std::span(model.creations).first(read.creation).subspan(firstFile.creation)) {
        const auto* const count = between.count.as<ir::Constant>();
        if (between.type == type && count == nullptr)
            checking_.typing.fail(between.count.where, "this 'create' stands between two files of one type",
                                  "move it below them");
        first += between.type == type && count != nullptr ? count->value : 0;
    }
    Ids& ids = ids_.try_emplace(type, Ids{{}, countBefore(type, read.creation), read.data->file}).first->second;
    const DataColumn& column = read.data->columns[*number];
    for (std::size_t row = 0; row < read.data->rows; ++row) {
        if (std::isnan(column.values[row])) continue;
        const std::string& id = column.words[static_cast<std::size_t>(column.values[row])];
        if (ids.numbers.emplace(id, first + static_cast<double>(row)).second) continue;
        checking_.typing.fail(
            read.where,
            fmt::format("in {}, the id {:.40} stands twice, so references to it are unclear", read.data->file, id));
        return;
    }
}

// Numbers are the agents' own, from 0. If they run up to the count of the agents and have no 0, they are from 1.
Expression AgentFiles::shiftOfNumbers(const Read& read, std::size_t type, const std::vector<std::string>& ids) {
    Model& model = checking_.model;
    const Expression all = countBefore(type, model.creations.size());
    std::uint64_t least = UINT64_MAX, greatest = 0;
    for (const std::string& id : ids) {
        least = std::min(least, parseUnsigned(id).value());
        greatest = std::max(greatest, parseUnsigned(id).value());
    }
    const Expression last = constant(static_cast<double>(std::min<std::uint64_t>(greatest, INT32_MAX)), intType);
    const Expression isFromOne =
        both(constant(least > 0 ? 1 : 0, boolType), operation(Op::Equal, boolType, {}, last, all));
    const std::string& name = model.agents[type].name;
    if (evaluate(isFromOne, {defaultParameters(model)}).value[0] != 0)
        checking_.warn(read.where,
                       fmt::format("the ids of {} are taken to count from 1, so 1 is {}[0]", read.data->file, name),
                       fmt::format("to say which is which, create {} from a file with a column 'id'", name));
    Expression fits = either(isFromOne, operation(Op::Less, boolType, {}, last, all));
    fits.where = read.where;
    model.preconditions.push_back(
        {std::move(fits),
         fmt::format("{} refers to {} {}, but the start makes too few for that", read.data->file, name, greatest),
         fmt::format(
             "agents are numbered from 0. For other ids, create {} from a file with a column 'id', or leave out "
             "its 'create'",
             name)});
    return {ir::Conditional{isFromOne, constant(-1, intType), constant(0, intType)}, intType};
}

void AgentFiles::resolve(const Read& read, std::size_t field, const DataColumn& column) {
    Model& model = checking_.model;
    const Dataset& data = *read.data;
    const AgentType& agent = model.agents[model.creations[read.creation].type];
    const Type type = agent.fields[field].type;
    const std::string& name = model.agents[type.of].name;
    Ids implied{{}, constant(0, intType)};
    if (!ids_.contains(type.of)) {
        const std::vector<std::string> ids = idsIn(data, agent, type.of);
        const bool areOwnNumbers = areNumbers(ids);
        for (const std::string& id : ids)
            implied.numbers.emplace(
                id,
                std::min<std::uint64_t>(areOwnNumbers ? parseUnsigned(id).value() : implied.numbers.size(), INT32_MAX));
        if (areOwnNumbers && !ids.empty()) implied.first = shiftOfNumbers(read, type.of, ids);
        if (!areOwnNumbers && !read.isEdgeList)
            checking_.typing.fail(
                read.where, fmt::format("in {}, '{}' refers to agents by name", data.file, agent.fields[field].name),
                fmt::format("create {} from a file that has those names in a column 'id'", name));
        if (!areOwnNumbers)
            model.preconditions.push_back(
                {operation(Op::LessOrEqual, boolType, read.where, constant(static_cast<double>(ids.size()), intType),
                           countBefore(type.of, model.creations.size())),
                 fmt::format("{} names {} of {}, but the start makes fewer", data.file, ids.size(), name),
                 "leave out its 'create', and there will be one for each name"});
    }
    const Ids& ids = ids_.contains(type.of) ? ids_.at(type.of) : implied;
    constexpr double toNobody = INT32_MIN / 2;  // it stays negative whatever is added
    std::vector<double> numbers;
    for (const std::string& id : column.words) {
        const auto found = ids.numbers.find(id);
        if (found == ids.numbers.end() && !ids.file.empty()) {
            checking_.typing.fail(read.where, fmt::format("{} refers to the {} '{:.40}', which is not in {}", data.file,
                                                          name, id, ids.file));
            return;
        }
        numbers.push_back(found == ids.numbers.end() ? toNobody : found->second);
    }
    std::vector<double> values = column.values;
    for (double& value : values)
        value = std::isnan(value) || numbers.empty() ? toNobody : numbers[static_cast<std::size_t>(value)];
    Expression number = operation(
        Op::Add, intType, read.where, ids.first,
        datumOf(data, data.file + ":" + column.name, std::move(values), intType, {ir::Index{}, intType, read.where}));
    Block& body = model.creations[read.creation].body;
    body.insert(body.begin(),
                {ir::SetField{field, {}, {ir::AgentById{std::move(number)}, type, read.where}}, read.where});
}

void AgentFiles::resolveReferences() {
    const Model& model = checking_.model;
    const auto forEachReference = [&](const auto& visit) {
        for (const Read& read : read_) {
            const std::vector<Field>& fields = model.agents[model.creations[read.creation].type].fields;
            for (std::size_t field = 0; field < fields.size(); ++field)
                if (const DataColumn* const column = columnFor(*read.data, fields[field]);
                    column != nullptr && fields[field].type.is(Type::Kind::Agent))
                    visit(read, field, *column, fields[field].type.of);
        }
    };
    std::set<std::size_t> referredTo;
    forEachReference([&](const Read&, std::size_t, const DataColumn&, std::size_t type) { referredTo.insert(type); });
    for (const Read& read : read_)
        if (referredTo.contains(model.creations[read.creation].type)) gatherIds(read);
    forEachReference([&](const Read& read, std::size_t field, const DataColumn& column, std::size_t) {
        resolve(read, field, column);
    });
}

}  // namespace warren
