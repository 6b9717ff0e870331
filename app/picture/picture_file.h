// A picture in the format that its file's name asks for.
#pragma once

#include "files/output_file.h"
#include "files/progress.h"
#include "picture/scene.h"

namespace warren {

enum class PictureFormat : std::uint8_t { Png, Svg, Pdf };

// A name without a suffix is of a PNG. Throws InputError for any other suffix than these.
PictureFormat pictureFormatOf(const std::filesystem::path& path);

void writePicture(OutputFile& file, PictureFormat format, const Figure& figure, const PictureStyle& style,
                  const Progress& progress = unwatched);

}  // namespace warren
