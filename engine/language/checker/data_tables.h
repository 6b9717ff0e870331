// Checks tables of data: their declarations, and through Scope their columns and rows.
#pragma once

#include "language/checker/scope.h"

namespace warren {

void declareDataTables(std::span<const syntax::Grid> written, Checking& checking);

// Whether a value of this type, or one component of it, can be this number.
bool canHold(const Model& model, Type type, double value);

// Reads one of the values, which must all fit the type.
Expression datumOf(const Dataset& data, std::string name, std::vector<double> values, Type type, Expression row);

}  // namespace warren
