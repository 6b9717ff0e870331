#include "language/checker/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/text.h"
#include "language/interpreter/formulas.h"

namespace warren {
namespace {

using Written = syntax::Expression::Kind;

constexpr std::size_t mostEntries = 1024;  // each has a slider

// The entries of a table row by row, or a single value with no shape.
struct Entries {
    std::vector<std::size_t> shape;
    std::vector<const syntax::Expression*> values;
};

Entries entriesOf(const syntax::Expression& written, Typing& typing) {
    if (written.kind != Written::List) return {{}, {&written}};
    Entries entries{{written.operands.size()}, {}};
    if (written.operands[0].kind == Written::List) entries.shape.push_back(written.operands[0].operands.size());
    for (const syntax::Expression& row : written.operands) {
        if (entries.shape.size() == 1)
            entries.values.push_back(&row);
        else if (row.kind == Written::List && row.operands.size() == entries.shape[1])
            for (const syntax::Expression& value : row.operands) entries.values.push_back(&value);
        else
            typing.fail(row.name.where, "the rows of a table must be equally long");
    }
    if (entries.values.size() > mostEntries) {
        typing.fail(written.name.where, fmt::format("a table has at most {} entries", mostEntries));
        return {{}, {entries.values[0]}};
    }
    return entries;
}

std::string entryName(const std::string& name, const std::vector<std::size_t>& shape, std::size_t entry) {
    if (shape.empty()) return name;
    return shape.size() == 1 ? fmt::format("{}[{}]", name, entry)
                             : fmt::format("{}[{},{}]", name, entry / shape[1], entry % shape[1]);
}

void checkRange(const Parameter& parameter, const syntax::Parameter& written, Location where, Typing& typing) {
    if (written.least.present() && !parameter.choices.empty())
        typing.fail(written.least.name.where, "only a number has a range");
    else if (parameter.least > parameter.greatest)
        typing.fail(written.least.name.where, "this range runs backwards", "put the smaller number first");
    else if (parameter.type == intType && std::max(-parameter.least, parameter.greatest) > INT32_MAX)
        typing.fail(written.greatest.name.where, "this range is too wide for an integer",
                    "write the value with a point");
    else if (const std::string refusal = refusalOf(parameter, parameter.value); !refusal.empty())
        typing.fail(where, refusal);
}

// A number or a choice, worked out.
Expression checkConstant(const syntax::Expression& written, Checking& checking) {
    const Expression value = Scope(checking, Scope::Place::Formula).check(written);
    if (value.type.is(Type::Kind::Unknown)) return {};
    if (!value.uniform || value.type.is(Type::Kind::Vector) || contains<ir::Parameter, ir::TableEntry>(value))
        return checking.typing.fail(value.where, "a parameter's value is a number or a choice, made of constants alone",
                                    "for a value that follows from parameters, declare a 'see' or a 'function'");
    const auto [known, fault] = evaluate(value, {});
    if (fault || !isFinite(known))
        return checking.typing.fail(fault ? fault->where : value.where,
                                    std::string(fault ? fault->problem : notFinite));
    return constant(known[0], value.type, value.where);
}

double checkBound(const syntax::Expression& written, Checking& checking) {
    const Expression bound = checkConstant(written, checking);
    checking.typing.requireNumber(bound, "the end of a range");
    return std::get<ir::Constant>(bound.node).value;
}

void declareParameter(const syntax::Parameter& written, Checking& checking) {
    Model& model = checking.model;
    checking.claim(checking.values, written.name);
    const Entries entries = entriesOf(written.value, checking.typing);
    std::vector<Expression> values;
    Type type = intType;
    for (const syntax::Expression* entry : entries.values) {
        const Expression& value = values.emplace_back(checkConstant(*entry, checking));
        if (value.type != intType && !value.type.is(Type::Kind::Unknown)) type = value.type;
    }
    if (!entries.shape.empty()) model.tables.push_back({written.name.text, entries.shape, model.parameters.size()});

    const double most = type == realType ? std::numeric_limits<double>::max() : INT32_MAX;
    Parameter parameter{"",    written.help, written.group,        type, written.least.present(), 0,
                        -most, most,         model.choicesOf(type)};
    if (!parameter.choices.empty() || parameter.bounded) {
        parameter.least = checkBound(written.least, checking);
        parameter.greatest = parameter.bounded ? checkBound(written.greatest, checking)
                                               : static_cast<double>(parameter.choices.size() - 1);
    }
    std::size_t bytes = sizeof parameter + written.name.text.size() + written.help.size() + written.group.size();
    for (const std::string& choice : parameter.choices) bytes += sizeof(std::string) + choice.size();
    checking.spend(values.size() * bytes, written.name.where);
    for (std::size_t entry = 0; entry < values.size(); ++entry) {
        checking.typing.convert(values[entry], type, "each entry");
        parameter.name = entryName(written.name.text, entries.shape, entry);
        parameter.value = std::get<ir::Constant>(values[entry].node).value;
        if (!values[entry].type.is(Type::Kind::Unknown))
            checkRange(parameter, written, values[entry].where, checking.typing);
        model.parameters.push_back(parameter);
    }
}

void setInPreset(Preset& preset, const syntax::Definition& written, std::span<const double> defaults,
                 Checking& checking) {
    const Model& model = checking.model;
    const auto& [name, where] = written.name;
    const auto table = findNamed(model.tables, name);
    const auto first = table ? model.tables[*table].first : findNamed(model.parameters, name);
    const Entries entries = entriesOf(written.value, checking.typing);
    if (!first) {
        checking.typing.fail(where, fmt::format("unknown parameter '{}'", name),
                             suggestion(name, namesOf(model.parameters)));
        return;
    }
    if (entries.shape != (table ? model.tables[*table].shape : std::vector<std::size_t>()) ||
        *first + entries.values.size() > model.parameters.size()) {
        checking.typing.fail(written.value.name.where, fmt::format("this does not have the shape of '{}'", name));
        return;
    }
    for (std::size_t entry = 0; entry < entries.values.size(); ++entry) {
        const Parameter& parameter = model.parameters[*first + entry];
        const Type wanted = parameter.choices.empty() ? realType : parameter.type;
        const Expression value =
            Scope(checking, Scope::Place::Formula).checkAs(*entries.values[entry], wanted, fmt::format("'{}'", name));
        if (value.type != wanted || !value.uniform) continue;
        const Evaluation result = evaluate(value, {defaults});
        preset.values[*first + entry] = result.value[0];
        const std::string refusal =
            result.fault ? std::string(result.fault->problem) : refusalOf(parameter, result.value[0]);
        if (!refusal.empty()) checking.typing.fail(value.where, refusal);
    }
}

}  // namespace

void checkParameters(const syntax::Model& written, Checking& checking) {
    Model& model = checking.model;
    model.enumerations.push_back({"edge", {"walls", "wrap", "open"}});
    for (const syntax::Enumeration& enumeration : written.enumerations) {
        model.enumerations.push_back({enumeration.name.text, {}});
        for (const syntax::Name& member : enumeration.members) {
            checking.claim(checking.values, member);
            model.enumerations.back().members.push_back(member.text);
        }
    }
    for (const syntax::Parameter& parameter : written.parameters) declareParameter(parameter, checking);
    const std::vector<double> defaults = defaultParameters(model);
    Namespace presets;
    for (const syntax::Preset& each : written.presets) {
        checking.claim(presets, each.name);
        checking.spend(defaults.size() * sizeof(double), each.name.where);
        Preset preset{each.name.text, each.description, defaults};
        for (const syntax::Definition& value : each.values) setInPreset(preset, value, defaults, checking);
        model.presets.push_back(std::move(preset));
    }
}

}  // namespace warren
