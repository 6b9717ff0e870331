// Heat maps as SVG. Several are the pairs of some factors, and stand in a triangle that shares its axes.
#include <fmt/format.h>

#include <algorithm>

#include "experiments/heat_map.h"
#include "picture/svg.h"

namespace warren {
namespace {

constexpr double letterWidth = 6.6, labelHeight = 16, panelGap = 10, figureTop = 44;
constexpr std::uint32_t noValueColour = 0xE4E7EC;

double widestLabel(const HeatMap::Axis& axis) {
    return letterWidth * static_cast<double>(std::ranges::max(axis.labels, {}, &std::string::size).size());
}

// So that labels of this size do not touch.
std::size_t labelStride(double label, double cell) { return static_cast<std::size_t>(std::ceil(label / cell)); }

struct Panel {
    double left, top, width, height;
    bool labelsAcross, labelsUp;
};

std::string svgPanel(const HeatMap& map, const Panel& panel, Interval range, double margin) {
    const std::size_t columns = map.across.labels.size(), rows = map.up.labels.size();
    const double width = panel.width / static_cast<double>(columns), height = panel.height / static_cast<double>(rows);
    const double foot = panel.top + panel.height, seam = std::min(width, height) > 12 ? 1 : -0.3;
    const auto xOf = [&](std::size_t x) { return panel.left + width * static_cast<double>(x); };
    const auto yOf = [&](std::size_t y) { return foot - height * static_cast<double>(y + 1); };
    std::string svg;
    for (std::size_t y = 0; y < rows; ++y)
        for (std::size_t x = 0; x < columns; ++x)
            svg += svgBox(xOf(x), yOf(y), width - seam, height - seam,
                          map.at(x, y).runs > 0 ? heatColour(map.at(x, y).mean(), range) : noValueColour);
    for (std::size_t x = 0; x < columns && panel.labelsAcross; x += labelStride(widestLabel(map.across) + 6, width))
        svg += svgText(xOf(x) + width / 2, foot + 16, "text-anchor='middle'", map.across.labels[x]);
    for (std::size_t y = 0; y < rows && panel.labelsUp; y += labelStride(labelHeight, height))
        svg += svgText(panel.left - 6, yOf(y) + height / 2 + 4, "text-anchor='end'", map.up.labels[y]);
    if (panel.labelsAcross)
        svg += svgText(panel.left + panel.width / 2, foot + 36, "text-anchor='middle'", map.across.name);
    return panel.labelsUp ? svg + svgUprightText(panel.left - margin + 20, panel.top + panel.height / 2, map.up.name)
                          : svg;
}

std::string svgColourBar(double left, double height, Interval range, const std::string& result) {
    constexpr int slices = 64;
    std::string svg = svgUprightText(left - 8, figureTop + height / 2, result);
    for (int slice = 0; slice < slices; ++slice)
        svg += svgBox(left, figureTop + height * (slices - 1 - slice) / slices, 14, height / slices + 0.4,
                      heatColour(std::lerp(range.low, range.high, (slice + 0.5) / slices), range));
    if (range.length() == 0)
        return svg + svgText(left + 20, figureTop + height / 2 + 4, "", fmt::format("{:.4g}", range.low));
    for (const Tick& tick : ticksOf(range, 6, false, false))
        svg += svgText(left + 20, figureTop + height * (range.high - tick.value) / range.length() + 4, "",
                       tick.label.toStdString());
    return svg;
}

}  // namespace

std::string svgOf(const std::vector<HeatMap>& maps, const std::string& title) {
    std::size_t side = 1;
    while (side * (side + 1) / 2 < maps.size()) ++side;
    double margin = 0;
    std::optional<Interval> range;
    for (const HeatMap& map : maps) {
        margin = std::max(margin, 38 + widestLabel(map.up));
        if (const std::optional<Interval> own = map.range())
            range = range ? Interval{std::min(range->low, own->low), std::max(range->high, own->high)} : own;
    }
    const double width = side == 1 ? 520 : 140, height = side == 1 ? 380 : 110;
    const double right = margin + static_cast<double>(side) * (width + panelGap),
                 tall = static_cast<double>(side) * (height + panelGap) - panelGap;
    std::string svg = svgTitle(margin, title);
    auto map = maps.begin();
    for (std::size_t row = 0; row < side; ++row)
        for (std::size_t column = 0; column <= row; ++column)
            svg += svgPanel(*map++,
                            {margin + static_cast<double>(column) * (width + panelGap),
                             figureTop + static_cast<double>(row) * (height + panelGap), width, height, row + 1 == side,
                             column == 0},
                            range.value_or(Interval()), margin);
    if (range) svg += svgColourBar(right + 26, std::min(tall, 380.0), *range, maps[0].result);
    return svgFigure(right + 110, figureTop + tall + 50, svg);
}

}  // namespace warren
