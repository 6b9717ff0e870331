#include "picture/png_file.h"

#include <png.h>

#include <algorithm>

namespace warren {
namespace {

// libpng reports an error by a call that must not return. Exceptions pass through its frames, which own nothing.
class PngEncoder {
public:
    using Sink = std::function<void(std::string_view)>;

    explicit PngEncoder(Sink sink) : sink_(std::move(sink)) {
        const auto fail = [](png_structp, png_const_charp problem) {
            throw RunError(std::string("the picture could not be written as PNG: ") + problem);
        };
        png_ = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, [](png_structp, png_const_charp) {});
        info_ = png_create_info_struct(png_);
        png_set_write_fn(
            png_, this,
            [](png_structp png, png_bytep bytes, std::size_t size) {
                static_cast<PngEncoder*>(png_get_io_ptr(png))->sink_({reinterpret_cast<const char*>(bytes), size});
            },
            [](png_structp) {});
    }
    PngEncoder(const PngEncoder&) = delete;
    PngEncoder& operator=(const PngEncoder&) = delete;
    ~PngEncoder() { png_destroy_write_struct(&png_, &info_); }

    void encode(const Figure& figure, const PictureStyle& style, const Progress& progress) {
        const PictureLayout layout(figure, style);
        const bool isOpaque = style.background != Background::Clear;
        png_set_IHDR(png_, info_, static_cast<png_uint_32>(layout.size.width()),
                     static_cast<png_uint_32>(layout.size.height()), 8,
                     isOpaque ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGB_ALPHA, PNG_INTERLACE_NONE,
                     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
        for (auto& [key, value] : metadataOf(figure)) {
            const bool ascii = std::ranges::all_of(value, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
            png_text text{};
            text.compression = ascii ? PNG_TEXT_COMPRESSION_NONE : PNG_ITXT_COMPRESSION_NONE;
            text.key = key.data();
            text.text = value.data();
            png_set_text(png_, info_, &text, 1);
        }
        png_set_filter(png_, 0, PNG_FILTER_NONE);  // flat colours pack better, and sooner, unfiltered
        png_write_info(png_, info_);
        png_set_bgr(png_);
        if (isOpaque) png_set_filler(png_, 0, PNG_FILLER_AFTER);
        drawPicture(figure, layout, style.background, [&](const Canvas& strip) {
            for (std::ptrdiff_t row = 0; row < strip.region.height(); ++row) {
                progress(static_cast<double>(strip.region.top() + row) / layout.size.height());
                png_write_row(png_,
                              reinterpret_cast<png_const_bytep>(strip.pixels.data() + row * strip.region.width()));
            }
        });
        png_write_end(png_, nullptr);
    }

private:
    Sink sink_;
    png_structp png_ = nullptr;
    png_infop info_ = nullptr;
};

}  // namespace

void writePng(OutputFile& file, const Figure& figure, const PictureStyle& style, const Progress& progress) {
    PngEncoder([&](std::string_view bytes) { file.write(bytes); }).encode(figure, style, progress);
}

std::string pngOf(const Figure& figure, const PictureStyle& style) {
    std::string all;
    PngEncoder([&](std::string_view bytes) { all += bytes; }).encode(figure, style, unwatched);
    return all;
}

std::string thumbnailOf(std::shared_ptr<const Frame> frame) {
    Scene scene;
    scene.show(std::move(frame));
    return pngOf({{scene}}, {{256, 256}});
}

}  // namespace warren
