#include "language/checker/data_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "language/interpreter/formulas.h"

namespace warren {
namespace {

// The type that has all these words as its choices, and the number of each.
std::optional<std::pair<Type, std::vector<double>>> choicesFor(const std::vector<std::string>& words,
                                                               const Model& model) {
    for (std::size_t number = model.enumerations.size() + 1; number-- > 0;) {
        const Type type = number == model.enumerations.size() ? boolType : enumType(number);
        const std::vector<std::string> members = model.choicesOf(type);
        std::vector<double> numbers;
        for (const std::string& word : words) {
            auto found = std::ranges::find(members, word);
            if (found == members.end()) found = std::ranges::find(members, lowerCase(word), lowerCase);
            if (found == members.end()) break;
            numbers.push_back(static_cast<double>(found - members.begin()));
        }
        if (numbers.size() == words.size()) return std::pair(type, numbers);
    }
    return std::nullopt;
}

Expression columnAsDatum(const Checking::DataTable& table, const DataColumn& column, const std::string& name,
                         Location where, const Scope& scope) {
    const Dataset& data = *table.data;
    std::vector<double> values = column.values;
    const bool hasGaps = std::ranges::any_of(values, [](double x) { return std::isnan(x); });
    if (hasGaps && !table.missing)
        return scope.typing().fail(where, fmt::format("{}: a value is missing", column.firstGap),
                                   fmt::format("say what it becomes, as in: file \"{}\" {{ missing = 0 }}", data.file));
    Type type = column.isWhole && (!hasGaps || table.isMissingWhole) ? intType : realType;
    if (!column.words.empty()) {
        const auto choices = choicesFor(column.words, scope.model());
        if (!choices)
            return scope.typing().fail(where, column.firstWord,
                                       "a column holds numbers, or true and false, or the members of one enum");
        type = choices->first;
        for (double& value : values)
            if (!std::isnan(value)) value = choices->second[static_cast<std::size_t>(value)];
    }
    std::ranges::replace_if(values, [](double x) { return std::isnan(x); }, table.missing.value_or(0));
    const auto fits = [&](double x) { return canHold(scope.model(), type, x); };
    if (type == intType && !std::ranges::all_of(values, fits)) type = realType;
    if (!std::ranges::all_of(values, fits))
        return scope.typing().fail(
            where, fmt::format("the 'missing' of {} is not one of the choices of this column", data.file));
    return datumOf(data, name, std::move(values), type, constant(0, intType));
}

}  // namespace

bool canHold(const Model& model, Type type, double value) {
    if (type.holdsReals()) return std::isfinite(value);
    const double least = type == intType ? INT32_MIN : 0;
    const double most = type == intType    ? INT32_MAX
                        : type == boolType ? 1
                                           : static_cast<double>(model.enumerations[type.of].members.size()) - 1;
    return value >= least && value <= most && value == std::floor(value);
}

Expression datumOf(const Dataset& data, std::string name, std::vector<double> values, Type type, Expression row) {
    const Location where = row.where;
    std::string pastTheEnd = fmt::format("a row outside {} (which has {} row{}, counted from 0)", data.file, data.rows,
                                         data.rows == 1 ? "" : "s");
    auto column = std::make_shared<const ir::DataValues>(
        ir::DataValues{std::move(name), std::move(pastTheEnd), std::move(values)});
    return {ir::Datum{std::move(column), std::move(row)}, type, where};
}

void declareDataTables(std::span<const syntax::Grid> written, Checking& checking) {
    for (const syntax::Grid& declared : written) {
        checking.claim(checking.values, declared.first.name);
        Checking::DataTable& table = checking.dataTables[declared.first.name.text];
        if (!declared.file.text.empty())
            table.data = checking.read({DataKey::Kind::Table, declared.file.text}, declared.file.where);
        for (const auto& [name, value, none] : declared.settings) {
            const Expression missing = Scope(checking, Scope::Place::Formula).check(value);
            if (name.text != "missing") {
                checking.typing.fail(name.where, fmt::format("a table of data has no '{}'", name.text),
                                     "its one setting is 'missing'");
            } else if (missing.uniform && missing.type.size == 1 && !contains<ir::Parameter, ir::TableEntry>(missing)) {
                table.missing = evaluate(missing, {}).value[0];
                table.isMissingWhole = missing.type != realType;
            } else if (!missing.type.is(Type::Kind::Unknown)) {
                checking.typing.fail(value.name.where, "what a missing value becomes is a constant");
            }
        }
    }
}

// A let, a field or a see of the same name hides it.
Checking::DataTable* Scope::dataTableNamed(const syntax::Expression& written) const {
    const std::string& text = written.name.text;
    const auto found = checking->dataTables.find(text);
    const bool isHidden = findNamed(bindings, text) || (subject && findNamed(model().agents[*subject].fields, text)) ||
                          (seer && findNamed(model().agents[*seer].sees, text));
    const bool isName = written.kind == syntax::Expression::Kind::Name;
    return isName && found != checking->dataTables.end() && !isHidden ? &found->second : nullptr;
}

Expression Scope::datum(Checking::DataTable& table, const syntax::Expression& written) const {
    if (!table.data) return {};
    const auto& [text, where] = written.name;
    const std::vector<std::string> names = namesOf(table.data->columns);
    auto found = std::ranges::find(names, text);
    if (found == names.end()) found = std::ranges::find(names, lowerCase(text), lowerCase);
    if (found == names.end())
        return typing().fail(where, fmt::format("{} has no column '{}'", table.data->file, text),
                             suggestion(text, names));
    if (std::ranges::count(names, *found) > 1)
        return typing().fail(where,
                             fmt::format("{} has two columns '{}'; rename or remove one", table.data->file, *found));
    const auto number = static_cast<std::size_t>(found - names.begin());
    if (!table.columns.contains(number))
        table.columns[number] =
            columnAsDatum(table, table.data->columns[number], written.operands[0].name.text + "." + text, where, *this);
    const Expression& first = table.columns[number];
    Expression row = check(written.operands[1]);
    if (row.type.is(Type::Kind::Enum)) row = operation(Op::Ordinal, intType, where, std::move(row));
    row = typing().convert(std::move(row), intType, "the number of a row");
    if (!first.is<ir::Datum>() || row.type != intType) return {};
    return {ir::Datum{first.as<ir::Datum>()->column, std::move(row)}, first.type, where};
}

Expression Scope::rowsOfTable(const syntax::Expression& written) const {
    const Checking::DataTable* const table = dataTableNamed(written);
    if (table == nullptr)
        return typing().fail(written.name.where, "'rows' takes the name of a table of data",
                             "declare one, as in: data weather = file \"rain.csv\"");
    return table->data ? constant(static_cast<double>(table->data->rows), intType, written.name.where) : Expression();
}

}  // namespace warren
