#include "picture/annotations.h"

#include <fmt/format.h>

#include <cmath>

#include "picture/labels.h"
#include "picture/legend.h"

namespace warren {
namespace {

constexpr std::uint32_t ink = 0xFFF2F4F8, faintInk = 0xFFB4BBC8;

// These lengths are in lines of text.
constexpr float rowPitch = 1.45F, edge = 0.6F, gap = 0.9F, rampLength = 4.5F, rampLabel = 2.6F, scaleBarRoom = 8.5F;

// The entries of a legend, set from left to right like words.
struct FlowingLegend {
    FlowingLegend(const Figure& figure, bool hasLegend, bool hasScaleBar, int width, float line) {
        const Frame& first = *figure[0].scene.frame;
        if (hasLegend)
            entries.push_back({fmt::format("Step {}{}", first.step, first.approximation ? ", approximate" : "")});
        // Twins share a legend, unless theirs differ.
        std::vector<LegendRow> before;
        for (const Panel& panel : hasLegend ? figure : Figure()) {
            const std::vector<LegendRow> own = legendOf(*panel.scene.frame, true);
            for (LegendRow row : own) {
                if (std::ranges::count(before, row) > 0) continue;
                if (!before.empty() && !row.swatch) row.text = "Right: " + row.text;
                entries.push_back(std::move(row));
            }
            before = own;
        }
        const float room = static_cast<float>(width) / line - 2 * edge;
        float used = 0;
        const auto place = [&](float length) {
            if (used > 0 && used + length > room) ++rows, used = 0;
            places.emplace_back(edge + used, static_cast<float>(rows - 1) * rowPitch);
            used += length + gap;
        };
        for (const LegendRow& entry : entries)
            place(&entry == entries.data()
                      ? std::max(textWidth(entry.text, 1),
                                 textWidth(first.approximation ? "Step 4000, approximate" : "Step 4000", 1))
                      : textWidth(entry.text, 1) + (entry.swatch ? 0.9F : 0) +
                            (entry.ramp ? rampLength + 2 * rampLabel + 1 : 0));
        if (hasScaleBar) place(scaleBarRoom);
    }

    std::vector<LegendRow> entries;
    std::vector<glm::vec2> places;  // of each, and then of the scale bar
    int rows = 1;
};

// `start` is the left end of its baseline.
void drawEntry(Surface& surface, const LegendRow& entry, glm::vec2 start, float line) {
    const auto at = [&](float right, float up = 0) { return start + glm::vec2(right, -up) * line; };
    if (entry.swatch)
        surface.shape({at(0.32F).x, at(0, 0.3F).y, 0, 0.32F * line, 0, 0, *entry.swatch}, Shape::Circle, false);
    surface.text(entry.text, at(entry.swatch ? 0.9F : 0), line, ink);
    if (!entry.ramp) return;
    const float least = textWidth(entry.text, 1) + 0.5F, left = least + textWidth(entry.ramp->least, 1) + 0.25F;
    surface.text(entry.ramp->least, at(least), line, faintInk);
    // Each part reaches to the end, under the later ones, so that a viewer of PDF shows no seams.
    for (std::size_t tint = 0; tint < entry.ramp->scale.size(); tint += 3)
        surface.fill({at(left + rampLength * static_cast<float>(tint) / 258, 0.6F), at(left + rampLength),
                      0xFF000000 | entry.ramp->scale[tint]});
    surface.text(entry.ramp->greatest, at(left + rampLength + 0.25F), line, faintInk);
}

// `end` is the right end of its baseline.
void drawScaleBar(Surface& surface, const Frame& frame, double pixelsPerUnit, glm::vec2 end, float line) {
    const double length = roundLength(0.52 * scaleBarRoom * line / pixelsPerUnit);
    const std::string label =
        fmt::format("{:g} {}{}", length, frame.world.lattice ? "cell" : "unit", length == 1 ? "" : "s");
    const auto bar = static_cast<float>(length * pixelsPerUnit);
    surface.fill({end - glm::vec2(bar, 0.42F * line), end - glm::vec2(0, 0.2F * line), 0xFFFFFFFF});
    surface.text(label, end - glm::vec2(bar + 0.4F * line + textWidth(label, line), 0), line, ink);
}

}  // namespace

int stripHeight(const Figure& figure, bool hasLegend, bool hasScaleBar, int width, float line) {
    if (!hasLegend && !hasScaleBar) return 0;
    const int rows = FlowingLegend(figure, hasLegend, hasScaleBar, width, line).rows;
    return static_cast<int>((static_cast<float>(rows) * rowPitch + 0.35F) * line);
}

void drawStrip(Surface& surface, const Figure& figure, const PictureLayout& layout) {
    const float line = layout.line;
    const FlowingLegend legend(figure, layout.hasLegend, layout.hasScaleBar, layout.strip.width(), line);
    const glm::vec2 origin(0, static_cast<float>(layout.strip.top()) + 1.1F * line);
    const float lastRow = static_cast<float>(layout.strip.bottom()) - 0.5F * line;
    // Where the strip is too low for them all, its last row counts the rest.
    const bool overflows = origin.y + static_cast<float>(legend.rows - 1) * rowPitch * line > lastRow + 1;
    for (std::size_t number = 0; number < legend.entries.size(); ++number) {
        const glm::vec2 start = origin + legend.places[number] * line;
        if (overflows && start.y + rowPitch * line > lastRow) {
            surface.text(fmt::format("and {} more", legend.entries.size() - number), {edge * line, start.y}, line, ink);
            break;
        }
        drawEntry(surface, legend.entries[number], start, line);
    }
    if (layout.hasScaleBar)
        drawScaleBar(surface, *figure[0].scene.frame, layout.views[0].projection.pixelsPerUnit,
                     {static_cast<float>(layout.strip.width()) - edge * line,
                      std::min(lastRow, origin.y + legend.places.back().y * line)},
                     line);
}

void drawCaption(Surface& surface, const std::string& caption, const QRect& view, float line) {
    std::string text = caption;
    for (std::size_t letters = text.size();
         letters > 6 && textWidth(text, line) > static_cast<float>(view.width()) - line; --letters)
        text = shortened(caption, letters);
    surface.text(text, {static_cast<float>(view.center().x()) - textWidth(text, line) / 2, 1.35F * line}, line, ink);
}

void drawLabels(Surface& surface, const Frame& frame, const PictureLayout::View& view, float line) {
    for (const auto& [corner, text] : labelsOf(frame, view.projection, {view.area.width(), view.area.height()}, line)) {
        const glm::vec2 start = glm::vec2(corner) + glm::vec2(view.area.left(), view.area.top());
        surface.fill(
            {start - glm::vec2(line / 8, 0), start + glm::vec2(textWidth(text, line) + line / 8, line), labelShade});
        surface.text(text, start + glm::vec2(0, 0.8F * line), line, ink);
    }
}

double roundLength(double most) {
    const double unit = std::pow(10, std::floor(std::log10(most)));
    return unit * (most >= 5 * unit ? 5 : most >= 2 * unit ? 2 : 1);
}

}  // namespace warren
