#include "picture/vector_file.h"

#include <cairo-ft.h>
#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <fmt/format.h>

#include <QString>
#include <cmath>
#include <glm/common.hpp>
#include <numbers>

#include "core/errors.h"
#include "picture/font.h"

namespace warren {
namespace {

using CairoSurface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

struct Typeface {
    cairo_font_face_t* face;
    double emsInLine;
};

// It lasts as long as the process, as cairo's caches hold on to it.
const Typeface& typeface() {
    static const Typeface loaded = [] {
        FT_Library library = nullptr;
        FT_Face face = nullptr;
        if (FT_Init_FreeType(&library) != 0 ||
            FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(fontFile().constData()), fontFile().size(), 0,
                               &face) != 0)
            throw RunError("the typeface of pictures could not be loaded");
        return Typeface{cairo_ft_font_face_create_for_ft_face(face, FT_LOAD_NO_HINTING),
                        static_cast<double>(face->ascender - face->descender) / face->units_per_EM};
    }();
    return loaded;
}

class VectorPage : public Surface {
public:
    VectorPage(cairo_surface_t& page, QSize size, Background behind, double scale)
        : Surface(QRect({}, size), behind), pen_(cairo_create(&page), cairo_destroy) {
        cairo_scale(pen(), scale, scale);
        cairo_set_line_cap(pen(), CAIRO_LINE_CAP_ROUND);
        cairo_set_font_face(pen(), typeface().face);
        if (behind != Background::Clear) VectorPage::fill({{0, 0}, {size.width(), size.height()}, worldColour});
    }

    bool isScalable() const override { return true; }
    cairo_status_t status() const { return cairo_status(pen()); }

    void clip(const QRect& area) override {
        cairo_reset_clip(pen());
        cairo_rectangle(pen(), area.left(), area.top(), area.width(), area.height());
        cairo_clip(pen());
    }

    void copy(const QRect& area, const std::vector<std::uint32_t>& from) override {
        if (area.isEmpty()) return;
        const CairoSurface image(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, area.width(), area.height()),
                                 cairo_surface_destroy);
        if (cairo_surface_status(image.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
        std::ranges::transform(from, reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(image.get())),
                               [this](std::uint32_t pixel) { return pixelOn(background, pixel); });
        cairo_surface_mark_dirty(image.get());
        cairo_set_source_surface(pen(), image.get(), area.left(), area.top());
        cairo_pattern_set_filter(cairo_get_source(pen()), CAIRO_FILTER_NEAREST);
        cairo_paint(pen());
    }

    void fill(const Stroke& rectangle) override {
        const auto& [from, to, colour] = rectangle;
        dip(colour);
        cairo_rectangle(pen(), from.x, from.y, to.x - from.x, to.y - from.y);
        cairo_fill(pen());
    }

    void line(const Stroke& line, int width) override {
        dip(line.colour);
        cairo_set_line_width(pen(), width);
        cairo_move_to(pen(), line.from.x, line.from.y);
        cairo_line_to(pen(), line.to.x, line.to.y);
        cairo_stroke(pen());
    }

    // With the outlines of Canvas::shape. In three dimensions the far ones fade, but none is shaded.
    void shape(const AgentPicture::Sprite& sprite, Shape shape, bool solid) override {
        dip(0xFF000000 | mixedColour(sprite.colour, worldColour, solid ? 0.75 * sprite.depth * sprite.depth : 0));
        const glm::dvec2 centre(sprite.x, sprite.y), heading(sprite.headingX, sprite.headingY);
        const bool turned = heading != glm::dvec2(0);
        const glm::dvec2 ahead = turned ? heading : glm::dvec2(0, -1);
        const glm::dvec2 side = glm::dvec2(-ahead.y, ahead.x) / (turned && shape >= Shape::Diamond ? 1.7 : 1);
        const auto outline = [&](std::initializer_list<glm::dvec2> corners) {
            for (const glm::dvec2 corner : corners) {
                const glm::dvec2 place = centre + (corner.x * side - corner.y * ahead) * double{sprite.radius};
                cairo_line_to(pen(), place.x, place.y);
            }
        };
        if (shape == Shape::Square)
            outline({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}});
        else if (shape == Shape::Diamond)
            outline({{0, -1}, {1, 0}, {0, 1}, {-1, 0}});
        else if (shape == Shape::Triangle)
            outline({{0, -1}, {1, 0.73}, {-1, 0.73}});
        else
            cairo_arc(pen(), centre.x, centre.y, sprite.radius, 0, 2 * std::numbers::pi);
        cairo_fill(pen());
    }

    void text(std::string_view text, glm::vec2 start, float height, std::uint32_t colour) override {
        dip(colour | 0xFF000000);
        cairo_set_font_size(pen(), height / typeface().emsInLine);
        cairo_move_to(pen(), start.x, start.y);
        cairo_show_text(pen(), QString::fromStdString(std::string(text)).toUtf8().constData());
        cairo_new_path(pen());
    }

private:
    cairo_t* pen() const { return pen_.get(); }

    void dip(std::uint32_t colour) {
        const auto channel = [ink = inkOn(background, colour)](unsigned shift) {
            return (ink >> shift & 0xFFU) / 255.0;
        };
        cairo_set_source_rgba(pen(), channel(16), channel(8), channel(0), channel(24));
    }

    std::unique_ptr<cairo_t, void (*)(cairo_t*)> pen_;
};

std::string svgMetadata(const Metadata& metadata) {
    std::string lines;
    for (const auto& [key, value] : metadata) lines += fmt::format("{}: {}\n", key, value);
    const auto escaped = [](const std::string& text) {
        return QString::fromStdString(text).toHtmlEscaped().toStdString();
    };
    return fmt::format("<title>{}</title>\n<desc>{}</desc>\n", escaped(metadata[0].second), escaped(lines));
}

}  // namespace

std::string vectorPictureOf(const Figure& figure, const PictureStyle& style, VectorFormat format) {
    const PictureLayout layout(figure, style);
    const bool isSvg = format == VectorFormat::Svg;
    const double scale = isSvg ? 1 : 0.75;
    std::string bytes;
    const auto append = [](void* to, const unsigned char* data, unsigned length) noexcept {
        try {
            static_cast<std::string*>(to)->append(reinterpret_cast<const char*>(data), length);
            return CAIRO_STATUS_SUCCESS;
        } catch (const std::exception&) {
            return CAIRO_STATUS_NO_MEMORY;
        }
    };
    const CairoSurface page((isSvg ? cairo_svg_surface_create_for_stream : cairo_pdf_surface_create_for_stream)(
                                append, &bytes, layout.size.width() * scale, layout.size.height() * scale),
                            cairo_surface_destroy);
    const Metadata metadata = metadataOf(figure);
    if (isSvg) {
        cairo_svg_surface_set_document_unit(page.get(), CAIRO_SVG_UNIT_PX);
    } else {
        cairo_pdf_surface_set_metadata(page.get(), CAIRO_PDF_METADATA_TITLE,
                                       QString::fromStdString(captionOf(*figure[0].scene.frame)).toUtf8().constData());
        cairo_pdf_surface_set_metadata(page.get(), CAIRO_PDF_METADATA_CREATOR, "Warren " WARREN_VERSION);
    }
    VectorPage surface(*page, layout.size, style.background, scale);
    drawFigure(surface, figure, layout);
    cairo_surface_finish(page.get());
    for (const cairo_status_t status : {surface.status(), cairo_surface_status(page.get())})
        if (status != CAIRO_STATUS_SUCCESS)
            throw RunError(fmt::format("the picture could not be drawn: {}", cairo_status_to_string(status)));
    if (isSvg) bytes.insert(bytes.find('\n', bytes.find("<svg")) + 1, svgMetadata(metadata));
    return bytes;
}

}  // namespace warren
