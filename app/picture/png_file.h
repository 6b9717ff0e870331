// Pictures as PNG, with their metadata as text chunks.
#pragma once

#include "files/output_file.h"
#include "picture/picture.h"

namespace warren {

void writePng(OutputFile& file, const Scene& scene, const PictureStyle& style, const Progress& progress = unwatched);
std::string pngOf(const Scene& scene, const PictureStyle& style);

// For a saved run: the whole world, small.
std::string thumbnailOf(std::shared_ptr<const Frame> frame);

}  // namespace warren
