// Pictures as PNG, with their metadata as text chunks.
#pragma once

#include "files/output_file.h"
#include "picture/picture.h"

namespace warren {

void writePng(OutputFile& file, const Figure& figure, const PictureStyle& style, const Progress& progress = unwatched);
std::string pngOf(const Figure& figure, const PictureStyle& style);

// For a saved run: the whole world, small.
std::string thumbnailOf(std::shared_ptr<const Frame> frame);

}  // namespace warren
