// The part of Printer that prints values.
#include <algorithm>
#include <cmath>
#include <utility>

#include "codegen/printer.h"
#include "core/portable.h"

namespace warren {
namespace {

// Whether it is written out as numbers that either precision can hold.
bool isLiteral(const Expression& e) {
    if (const auto* const vector = e.as<ir::MakeVector>()) return std::ranges::all_of(vector->components, isLiteral);
    return e.is<ir::Constant>() && std::abs(e.as<ir::Constant>()->value) <= std::numeric_limits<float>::max();
}

bool canFault(const Expression& node) {
    const auto* const applied = node.as<ir::Operation>();
    return node.is<ir::TableEntry>() || node.is<ir::Datum>() ||
           (applied != nullptr && !infoOf(applied->op).fault.empty());
}

}  // namespace

std::string_view Printer::typeName(Type type) {
    if (type.is(Type::Kind::Bool)) return "bool";
    return type.holdsReals() ? "real" : "int";
}

void Printer::enter(std::size_t type, Subject subject) {
    seer_ = type;
    subject_ = std::move(subject);
    key_ = subject_.id;
}

void Printer::faultIf(const std::string& failed, Location where, std::string_view problem, const Expression* formula) {
    const std::string guarded = guard_.empty() ? failed : fmt::format("{} & ({})", guard_, failed);
    out_.line("fault = noteFault(fault, {}, {});", guarded, kernels_.faults.size());
    const std::string& owner = model_.nameOf(grid_ ? model_.agents.size() + *grid_ : subject_.type);
    kernels_.faults.push_back({{where, problem, owner + part_}, formula});
}

void Printer::faultUnlessFinite(const std::string& value, Location where) {
    faultIf(fmt::format("!isFinite({})", value), where, notFinite, nullptr);
}

// For an operand that may have 64 bits, as a global whole number does.
Code Printer::printWide(const Expression& e) {
    if (!e.is<ir::Global>() || e.type != intType) return print(e);
    return {out_.bind("i64", fmt::format("(i64)W_WORDS({})", kernels_.layout.global[e.as<ir::Global>()->global]))};
}

Code Printer::print(const Expression& e) {
    if (e.uniform && !isLiteral(e)) return printUniform(e);
    return std::visit([&](const auto& node) { return printNode(node, e); }, e.node);
}

std::string Printer::literal(double number, Type type) const {
    if (type.is(Type::Kind::Bool)) return number != 0 ? "true" : "false";
    if (!type.holdsReals()) return fmt::format("((int){})", portable::Arithmetic<double>::wrapToInt(number));
    if (precision_ == Precision::Double) return fmt::format("({:a})", number);
    return fmt::format("({:a}f)", static_cast<float>(number));
}

std::string Printer::uniformPlace(const Expression& formula, std::size_t component, Uniform::Use use) {
    const bool real = use == Uniform::Use::Real || use == Uniform::Use::SquaredReach;
    const std::size_t place = real ? kernels_.layout.reals++ : kernels_.layout.integers++;
    kernels_.uniforms.push_back({&formula, component, use, place});
    return fmt::format("env->{}[{}]", real ? "reals" : "integers", place);
}

Code Printer::printUniform(const Expression& e) {
    // A formula with no value stops the run only where an agent comes to use it.
    if (anyNode(e, canFault)) faultIf(uniformPlace(e, 0, Uniform::Use::Faulted) + " != 0", e.where, "", &e);
    Code components;
    const Uniform::Use use = e.type.holdsReals() ? Uniform::Use::Real : Uniform::Use::Integer;
    for (std::size_t i = 0; i < e.type.size; ++i)
        components.push_back(out_.bind(typeName(e.type), uniformPlace(e, i, use)));
    return components;
}

std::string Printer::selection(const std::string& condition, const std::string& yes, const std::string& no) const {
    return fmt::format("{} ? {} : {}", condition, yes, no);
}

Code Printer::printChoice(const std::string& condition, Type type, const std::function<Code(bool holds)>& side) {
    Code result;
    if (!guard_.empty()) {
        const std::string outer = guard_;
        guard_ = out_.bind("bool", fmt::format("{} & {}", outer, condition));
        const Code yes = side(true);
        guard_ = out_.bind("bool", fmt::format("{} & !{}", outer, condition));
        const Code no = side(false);
        guard_ = outer;

        for (std::size_t i = 0; i < yes.size(); ++i)
            result.push_back(out_.bind(
                typeName(type), type == boolType ? fmt::format("({0} & {1}) | (!{0} & {2})", condition, yes[i], no[i])
                                                 : selection(condition, yes[i], no[i])));
        return result;
    }
    for (std::size_t i = 0; i < type.size; ++i)
        out_.line("{} {};", typeName(type), result.emplace_back(out_.freshName()));
    out_.open("if ({})", condition);
    for (const bool holds : {true, false}) {
        const Code value = side(holds);
        for (std::size_t i = 0; i < value.size(); ++i) out_.line("{} = {};", result[i], value[i]);
        if (holds) out_.otherwise();
    }
    out_.close();
    return result;
}

Code Printer::printNode(const ir::Constant& node, const Expression& e) { return {literal(node.value, e.type)}; }

Code Printer::printNode(const ir::Parameter& /*node*/, const Expression& e) { return printUniform(e); }

// The entries of an array have places in a row.
Code Printer::printGlobal(std::size_t first, const std::string& entry, const Expression& e) {
    const std::string place =
        fmt::format("({} + {} * {})", kernels_.layout.global[first], e.type == intType ? 2 : e.type.size, entry);
    if (e.type == intType) {
        const std::string wide = out_.bind("i64", fmt::format("(i64)W_WORDS({})", place));
        faultIf(fmt::format("{0} != (int){0}", wide), e.where, tooWideForAgent, nullptr);
        return {out_.bind("int", "(int)" + wide)};
    }
    Code components;
    for (std::size_t i = 0; i < e.type.size; ++i)
        components.push_back(out_.bind(
            typeName(e.type), fmt::format("env->{}[{} + {}]", e.type.holdsReals() ? "reals" : "integers", place, i)));
    return components;
}

Code Printer::printNode(const ir::Global& node, const Expression& e) { return printGlobal(node.global, "0", e); }

Code Printer::printNode(const ir::TypeRank& node, const Expression& /*e*/) {
    return {fmt::format("env->integers[{}]", kernels_.layout.ranks[node.type] + node.rule)};
}

Code Printer::printNode(const ir::Element& node, const Expression& e) {
    const std::string entry = print(*node.index)[0];
    const Expression& first = *node.first;
    if (const auto* const global = first.as<ir::Global>()) return printGlobal(global->global, entry, e);
    if (const auto* const parents = first.as<ir::ParentField>()) return variablesOf(parent_, parents->field, entry);
    if (const auto* const others = first.as<ir::Member>())
        return readEntry(others->agent->type.of, others->field, printRowToRead(*others->agent, e.where), entry);
    if (const auto* const own = first.as<ir::Field>())
        return subject_.variables.empty() ? readEntry(seer_, own->field, "me->row", entry)
                                          : variablesOf(subject_, own->field, entry);
    Code names = print(first);
    for (std::string& name : names) name += fmt::format("[{}]", entry);
    return names;
}

Code Printer::printNode(const ir::Aggregate& /*node*/, const Expression& /*e*/) {
    throw std::logic_error("only globals, plots and events read an aggregate, and those are interpreted");
}

Code Printer::printNode(const ir::Step& /*node*/, const Expression& /*e*/) {
    return {fmt::format("env->integers[{}]", BufferLayout::clock)};
}

Code Printer::printNode(const ir::Nobody& /*node*/, const Expression& /*e*/) { return {"(-1)"}; }

Code Printer::printNode(const ir::TableEntry& node, const Expression& e) {
    std::string entry = "0";
    for (std::size_t axis = 0; axis < node.indices.size(); ++axis) {
        const std::uint32_t size = axis == 0 ? node.rows : node.columns;
        const std::string index = print(node.indices[axis])[0];
        faultIf(fmt::format("(u32){} >= {}", index, size), e.where, outsideTable, nullptr);
        entry = out_.bind("int", fmt::format("{0} * {2} + ((u32){1} < {2} ? {1} : 0)", entry, index, size));
    }
    return {out_.bind(typeName(e.type), fmt::format("env->{}[{} + {}]", e.type.holdsReals() ? "reals" : "integers",
                                                    kernels_.layout.tables.at(node.first).place, entry))};
}

Code Printer::printNode(const ir::Datum& node, const Expression& e) {
    std::vector<KernelData>& data = kernels_.data;
    auto found = std::ranges::find(data, node.column.get(), &KernelData::column);
    if (found == data.end())
        found = data.insert(found, {node.column.get(), e.type.holdsReals(),
                                    std::exchange(kernels_.layout.integers, kernels_.layout.integers + 2)});
    const std::size_t place = found->place;
    const std::string row = print(*node.row)[0];
    const std::string isOutside = out_.bind("bool", fmt::format("(u32){} >= (u32)env->integers[{} + 1]", row, place));
    faultIf(isOutside, e.where, node.column->pastTheEnd, nullptr);
    return {
        out_.bind(typeName(e.type), fmt::format("env->{}[{} ? 0 : env->integers[{}] + {}]",
                                                e.type.holdsReals() ? "reals" : "integers", isOutside, place, row))};
}

Code Printer::printNode(const ir::LinkEnd& node, const Expression& e) {
    return {out_.bind("int", fmt::format("env->integers[env->integers[{}] + 2 * {} + {}]", BufferLayout::linkEnds,
                                         printNode(ir::Index{}, e)[0], node.end))};
}

Code Printer::printNode(const ir::Self& /*node*/, const Expression& /*e*/) { return {"me->row"}; }

Code Printer::printNode(const ir::Field& node, const Expression& /*e*/) {
    return subject_.variables.empty() ? readField(seer_, node.field, "me->row") : variablesOf(subject_, node.field);
}

Code Printer::printNode(const ir::ParentField& node, const Expression& /*e*/) {
    return variablesOf(parent_, node.field);
}

Code Printer::printNode(const ir::Local& node, const Expression& /*e*/) { return locals_.at(node.local); }

Code Printer::printNode(const ir::Index& /*node*/, const Expression& /*e*/) {
    return {fmt::format("(row + env->integers[{}])", BufferLayout::rowToIndex)};
}

Code Printer::printNode(const ir::MakeVector& node, const Expression& /*e*/) {
    Code components;
    for (const Expression& component : node.components) components.push_back(print(component)[0]);
    return components;
}

Code Printer::printNode(const ir::Component& node, const Expression& /*e*/) { return {print(*node.vector)[node.axis]}; }

// `a and b` is `if a then b else false`, and `a or b` is `if a then true else b`.
Code Printer::printNode(const ir::Logical& node, const Expression& e) {
    return printChoice(print(*node.left)[0], e.type, [&](bool holds) {
        return holds == node.isAnd ? print(*node.right) : Code{holds ? "true" : "false"};
    });
}

Code Printer::printNode(const ir::Conditional& node, const Expression& e) {
    return printChoice(print(*node.condition)[0], e.type,
                       [&](bool holds) { return print(holds ? *node.then : *node.otherwise); });
}

Code Printer::printNode(const ir::Bind& node, const Expression& /*e*/) {
    locals_[node.local] = print(*node.value);
    return print(*node.body);
}

}  // namespace warren
