// The values of fields as people read and type them.
#pragma once

#include <string>
#include <string_view>

#include "core/columns.h"
#include "language/interpreter/formulas.h"

namespace warren {

Value valueAt(const Population& agents, const Field& field, std::size_t row);

// The fewest digits that read back exactly in this precision.
std::string formatNumber(double value, Precision precision);

// Not for references. The second throws InputError, naming the field.
std::string formatValue(const Model& model, Type type, const Value& value, Precision precision);
Value parseValue(const Model& model, Type type, std::string_view name, std::string_view text, Precision precision);

// Why one component of a field cannot hold this number; empty if it can.
std::string refusalOf(const Model& model, Type type, double value, Precision precision);

}  // namespace warren
