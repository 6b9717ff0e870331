// Reads a PNG of any colour type as a raster. Greys stay as they are stored, with no gamma, and a pixel that is wholly
// transparent has no data.
#include <fmt/format.h>
#include <png.h>

#include <cmath>
#include <cstring>

#include "core/errors.h"
#include "files/rasters/raster_reader.h"

namespace warren {
namespace {

// libpng reports an error by a call that must not return. Exceptions pass through its frames, which own nothing.
class PngDecoder {
public:
    PngDecoder(const std::string& file, std::string_view bytes) : file_(file), left_(bytes) {
        const auto fail = [](png_structp png, png_const_charp problem) {
            throw InputError(fmt::format("{} is a damaged PNG: {}",
                                         static_cast<PngDecoder*>(png_get_error_ptr(png))->file_, problem));
        };
        png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, png_const_charp) {});
        info_ = png_create_info_struct(png_);
        png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_set_read_fn(png_, this, [](png_structp png, png_bytep to, std::size_t size) {
            std::string_view& left = static_cast<PngDecoder*>(png_get_io_ptr(png))->left_;
            if (size > left.size()) png_error(png, "it is cut short");
            std::memcpy(to, left.data(), size);
            left.remove_prefix(size);
        });
    }
    PngDecoder(const PngDecoder&) = delete;
    PngDecoder& operator=(const PngDecoder&) = delete;
    ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

    Dataset decode() {
        png_read_info(png_, info_);
        Dataset raster = emptyRaster(file_, png_get_image_width(png_, info_), png_get_image_height(png_, info_));
        const unsigned depth = png_get_bit_depth(png_, info_);
        constexpr std::size_t bestCompression = 1032;
        if (png_get_rowbytes(png_, info_) * raster.rows > bestCompression * (left_.size() + 1))
            png_error(png_, "it is cut short");
        raster.isColour = (png_get_color_type(png_, info_) & PNG_COLOR_MASK_COLOR) != 0;
        png_set_expand(png_);
        png_set_interlace_handling(png_);
        png_read_update_info(png_, info_);
        const std::size_t rowBytes = png_get_rowbytes(png_, info_);
        std::vector<png_byte> pixels(rowBytes * raster.rows);
        std::vector<png_bytep> rows(raster.rows);
        for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = pixels.data() + row * rowBytes;
        png_read_image(png_, rows.data());

        const std::size_t channels = png_get_channels(png_, info_), cells = raster.rows * raster.width;
        const auto sample = [&](std::size_t cell, std::size_t channel) -> unsigned {
            const std::size_t number = cell * channels + channel;
            return depth == 16 ? 256U * pixels[2 * number] + pixels[2 * number + 1] : pixels[number];
        };
        // Sixteen bits of grey keep them all, even in a file of colours.
        if (raster.isColour && depth == 16) {
            raster.isColour = false;
            for (std::size_t cell = 0; cell < cells && !raster.isColour; ++cell)
                raster.isColour = sample(cell, 0) != sample(cell, 1) || sample(cell, 0) != sample(cell, 2);
        }
        const unsigned white = (1U << depth) - 1, stretch = depth < 8 ? 255 / white : 1, shift = depth == 16 ? 8 : 0;
        raster.white = raster.isColour ? 0 : white;
        std::vector<double>& values = raster.columns[0].values;
        values.resize(cells);
        for (std::size_t cell = 0; cell < cells; ++cell) {
            const unsigned value = raster.isColour ? sample(cell, 0) >> shift << 16U | sample(cell, 1) >> shift << 8U |
                                                         sample(cell, 2) >> shift
                                                   : sample(cell, 0) / stretch;
            values[cell] = channels % 2 == 0 && sample(cell, channels - 1) == 0 ? std::nan("") : value;
        }
        return raster;
    }

private:
    const std::string& file_;
    std::string_view left_;
    png_structp png_ = nullptr;
    png_infop info_ = nullptr;
};

}  // namespace

Dataset readPngRaster(const std::string& file, std::string_view bytes) { return PngDecoder(file, bytes).decode(); }

}  // namespace warren
