#include "picture/annotations.h"

#include <fmt/format.h>

#include <cmath>

#include "picture/labels.h"
#include "picture/legend.h"

namespace warren {
namespace {

constexpr std::uint32_t card = 0xE61C2029, ink = 0xFFE2E6EE, faintInk = 0xFF9AA3B4;

// Lengths below are in lines of text.
constexpr float spacing = 1.2F;

float lineHeight(QSize picture) {
    return std::max(11.0F, static_cast<float>(std::min(picture.width(), picture.height())) / 36);
}

std::vector<LegendRow> rowsAt(const Frame& frame, std::int32_t step) {
    std::vector<LegendRow> rows = legendOf(frame, true);
    rows.insert(rows.begin(), {fmt::format("Step {}{}", step, frame.approximation ? ", approximate" : "")});
    return rows;
}

float widthOf(const std::vector<LegendRow>& rows, float line) {
    float width = 0;
    for (const LegendRow& row : rows)
        width = std::max({width, Canvas::widthOf(row.text, line) + (row.swatch ? line : 0), row.ramp ? 7 * line : 0});
    return width;
}

}  // namespace

Corners legendCorner(const Frame& frame, QSize picture) {
    const float line = lineHeight(picture);
    const std::vector<LegendRow> rows = rowsAt(frame, 40'000);
    return {0, std::min(0.4, static_cast<double>(widthOf(rows, line) + 2.2F * line) / picture.width()),
            static_cast<double>((heightOf(rows) * spacing + 1.8F) * line) / picture.height()};
}

void drawLabels(Canvas& canvas, const Frame& frame, const Projection& projection, QSize picture) {
    const float line = lineHeight(picture);
    for (const auto& [corner, text] : labelsOf(frame, projection, {picture.width(), picture.height()}, line)) {
        const glm::vec2 start(corner);
        canvas.fill({start - glm::vec2(line / 8, 0), start + glm::vec2(Canvas::widthOf(text, line) + line / 8, line),
                     labelShade});
        canvas.text(text, start + glm::vec2(0, 0.8F * line), line, ink);
    }
}

void drawLegend(Canvas& canvas, const Frame& frame, QSize picture) {
    const float line = lineHeight(picture);
    const std::vector<LegendRow> rows =
        cutTo(rowsAt(frame, frame.step), (static_cast<float>(picture.height()) / line - 2) / spacing);
    const float width = widthOf(rows, line), height = heightOf(rows) * spacing * line;
    glm::vec2 pen(static_cast<float>(picture.width()) - width - 1.5F * line, 1.3F * line);
    canvas.fill({pen - glm::vec2(0.6F, 0.4F) * line, pen + glm::vec2(width + 0.6F * line, height + 0.4F * line), card});
    const auto at = [&](float right, float down) { return pen + glm::vec2(right, down * line); };
    for (const LegendRow& row : rows) {
        if (row.swatch)
            canvas.shape({at(0.32F * line, 0).x, at(0, 0.6F).y, 0, 0.32F * line, 0, 0, *row.swatch}, Shape::Circle,
                         false);
        canvas.text(row.text, at(row.swatch ? line : 0, 0.9F), line, ink);
        if (row.ramp) {
            for (float tint = 0; const std::uint32_t colour : row.ramp->scale) {
                canvas.fill({at(width * tint / 256, 1.3F), at(width * (tint + 1) / 256, 1.85F), 0xFF000000 | colour});
                ++tint;
            }
            canvas.text(row.ramp->least, at(0, 2.8F), line, faintInk);
            canvas.text(row.ramp->greatest, at(width - Canvas::widthOf(row.ramp->greatest, line), 2.8F), line,
                        faintInk);
        }
        pen.y += row.height() * spacing * line;
    }
}

double roundLength(double most) {
    const double unit = std::pow(10, std::floor(std::log10(most)));
    return unit * (most >= 5 * unit ? 5 : most >= 2 * unit ? 2 : 1);
}

void drawScaleBar(Canvas& canvas, const Frame& frame, const Projection& projection, QSize picture) {
    const float line = lineHeight(picture);
    const double length = roundLength(picture.width() / 4.0 / projection.pixelsPerUnit);
    const std::string label =
        fmt::format("{:g} {}{}", length, frame.world.lattice ? "cell" : "unit", length == 1 ? "" : "s");
    const auto bar = static_cast<float>(length * projection.pixelsPerUnit);
    const float text = Canvas::widthOf(label, line), width = std::max(bar, text);
    const glm::vec2 middle(1.5F * line + width / 2, static_cast<float>(picture.height()) - 1.5F * line);
    canvas.fill({middle - glm::vec2(width / 2 + 0.6F * line, 1.9F * line),
                 middle + glm::vec2(width / 2, 0) + 0.6F * line, card});
    canvas.fill({middle - glm::vec2(bar / 2, 0.25F * line), middle + glm::vec2(bar / 2, 0), 0xFFFFFFFF});
    canvas.text(label, middle - glm::vec2(text / 2, 0.65F * line), line, ink);
}

}  // namespace warren
