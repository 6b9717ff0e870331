#include "picture/picture_file.h"

#include "core/errors.h"
#include "core/text.h"
#include "picture/png_file.h"
#include "picture/vector_file.h"

namespace warren {

PictureFormat pictureFormatOf(const std::filesystem::path& path) {
    const std::string suffix = lowerCase(path.extension().string());
    if (suffix.empty() || suffix == ".png") return PictureFormat::Png;
    if (suffix == ".svg" || suffix == ".pdf") return suffix == ".svg" ? PictureFormat::Svg : PictureFormat::Pdf;
    throw InputError("a picture is written as PNG, SVG or PDF, so its name cannot end in " + suffix);
}

void writePicture(OutputFile& file, PictureFormat format, const Figure& figure, const PictureStyle& style,
                  const Progress& progress) {
    if (format == PictureFormat::Png) return writePng(file, figure, style, progress);
    progress(-1);
    const std::string bytes =
        vectorPictureOf(figure, style, format == PictureFormat::Svg ? VectorFormat::Svg : VectorFormat::Pdf);
    progress(-1);
    file.write(bytes);
}

}  // namespace warren
