// Reads a raster. The content says what kind it is, not the name.
#pragma once

#include "core/dataset.h"

namespace warren {

// `file` names it in messages. Each throws InputError with that name and the cause. Sizes are checked before memory is
// taken.
Dataset readRaster(const std::string& file, std::string bytes);

// One for each kind, in a file of its own.
bool isEsriAscii(std::string_view text);
Dataset readEsriAscii(const std::string& file, std::string_view text);
Dataset readPngRaster(const std::string& file, std::string_view bytes);
Dataset readMatrix(const std::string& file, std::string text);
Dataset readThroughGdal(const std::string& file, std::string_view bytes);

// A raster with no values yet. Throws InputError if it would be empty or too large.
Dataset emptyRaster(const std::string& file, double width, double height);

}  // namespace warren
