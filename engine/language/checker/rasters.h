// Checks a grid whose first values come from a file.
#pragma once

#include "language/checker/scope.h"

namespace warren {

inline bool isRasterSetting(std::string_view name) { return name == "missing" || name == "enum"; }

// Gives the grid its raster, if it has one. One that is declared with `file` also gets its type.
void checkRaster(const syntax::Grid& written, Grid& grid, Checking& checking);

}  // namespace warren
