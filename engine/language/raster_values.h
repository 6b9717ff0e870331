// What the numbers or colours of a raster mean to a grid, and how they are fitted to its cells.
#pragma once

#include "core/columns.h"
#include "language/interpreter/formulas.h"

namespace warren {

// True of any raster that is not in colour.
bool hasOnlyGreys(const Dataset& raster);

// Whether it is a picture, and each of its pixels has one of the look's colours.
bool hasOnlyColoursOf(const Dataset& raster, const Look& look);

// The raster with values of the grid's type, and NaN only if the grid has a `missing`. Throws InputError, which names
// the file, the cell and the cause.
std::shared_ptr<const Dataset> valuesForGrid(const std::shared_ptr<const Dataset>& raster, const Model& model,
                                             const Grid& grid);

// Each cell takes the value nearest its centre, with north up. Past two dimensions every layer is alike. Throws
// InputError if a value is too large for the storage.
Column fittedRaster(const Dataset& values, const Model& model, const Grid& grid, std::span<const double> parameters,
                    Storage storage);

}  // namespace warren
