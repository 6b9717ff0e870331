#include "picture/svg_chart.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "picture/svg.h"
#include "picture/ticks.h"

namespace warren {
namespace {

constexpr double plotLeft = 70, plotRight = 740, plotTop = 44, plotFoot = 384, legendTop = 452, legendRow = 19;

class SvgAxis {
public:
    SvgAxis(const std::vector<double>& values, bool log, Interval pixels) : log_(log), pixels_(pixels) {
        if (values.empty()) return;
        const auto [least, most] = std::ranges::minmax(values);
        const double margin = most > least ? 0.04 * (most - least) : 1;
        range_ = log ? Interval{least / 1.3, most * 1.3} : Interval{least == 0 ? 0 : least - margin, most + margin};
        whole_ = std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
    }

    double operator()(double value) const {
        const auto placed = [this](double some) { return log_ ? std::log(some) : some; };
        return pixels_.low +
               pixels_.length() * (placed(value) - placed(range_.low)) / (placed(range_.high) - placed(range_.low));
    }
    std::vector<Tick> ticks() const { return ticksOf(range_, 8, log_, whole_); }

private:
    bool log_, whole_ = false;
    Interval pixels_, range_{1, 10};
};

std::string svgFrame(const SvgChart& chart, const SvgAxis& across, const SvgAxis& up) {
    std::string svg = svgTitle(plotLeft, chart.title);
    for (const Tick& tick : across.ticks()) {
        svg += svgRule(across(tick.value), plotTop, across(tick.value), plotFoot, 0xE4E7EC);
        svg += svgText(across(tick.value), plotFoot + 17, "text-anchor='middle'", tick.label.toStdString());
    }
    for (const Tick& tick : up.ticks()) {
        svg += svgRule(plotLeft, up(tick.value), plotRight, up(tick.value), 0xE4E7EC);
        svg += svgText(plotLeft - 7, up(tick.value) + 4, "text-anchor='end'", tick.label.toStdString());
    }
    svg += svgRule(plotLeft, plotFoot, plotRight, plotFoot, 0x667085);
    svg += svgRule(plotLeft, plotTop, plotLeft, plotFoot, 0x667085);
    svg += svgText((plotLeft + plotRight) / 2, plotFoot + 38, "text-anchor='middle'", chart.across);
    return svg + svgUprightText(20, (plotTop + plotFoot) / 2, chart.up);
}

}  // namespace

std::string SvgChart::text() const {
    std::vector<double> xs, ys(fromZero ? 1 : 0);
    for (const Line& line : lines) {
        xs.insert(xs.end(), line.x.begin(), line.x.end());
        ys.insert(ys.end(), line.y.begin(), line.y.end());
    }
    const SvgAxis xOf(xs, logarithmic, {plotLeft, plotRight}), yOf(ys, logarithmic, {plotFoot, plotTop});
    std::string svg = svgFrame(*this, xOf, yOf);
    for (double row = legendTop; const Line& line : lines) {
        for (std::size_t i = 0; i < line.x.size(); ++i) {
            const double x = xOf(line.x[i]), y = yOf(line.y[i]);
            if (i > 0) svg += svgRule(xOf(line.x[i - 1]), yOf(line.y[i - 1]), x, y, line.colour, 2);
            svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3.5' fill='#{:06x}'/>\n", x, y, line.colour);
        }
        svg += svgRule(plotLeft, row - 4, plotLeft + 22, row - 4, line.colour, 3);
        svg += svgText(plotLeft + 30, row, "", line.name);
        svg += svgText(plotLeft + 150, row, "fill='#667085'", line.remark);
        row += legendRow;
    }
    return svgFigure(770, legendTop + legendRow * static_cast<double>(lines.size()), svg);
}

}  // namespace warren
