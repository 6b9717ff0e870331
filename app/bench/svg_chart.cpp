#include "bench/svg_chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "picture/ticks.h"

namespace warren::bench {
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

std::string svgText(double x, double y, std::string_view attributes, const std::string& text) {
    return fmt::format("<text x='{:.1f}' y='{:.1f}' {}>{}</text>\n", x, y, attributes,
                       QString::fromStdString(text).toHtmlEscaped().toStdString());
}

std::string svgRule(double x1, double y1, double x2, double y2, std::uint32_t colour, int width = 1) {
    return fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='#{:06x}' stroke-width='{}'/>\n", x1, y1, x2, y2,
                       colour, width);
}

std::string svgFrame(const Suite& suite, const SvgAxis& across, const SvgAxis& up) {
    std::string svg = svgText(plotLeft, 26, "font-size='16' font-weight='600'", suite.title);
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
    svg += svgText((plotLeft + plotRight) / 2, plotFoot + 38, "text-anchor='middle'", suite.across);
    return svg + svgText(-(plotTop + plotFoot) / 2, 20, "text-anchor='middle' transform='rotate(-90)'", "ms a step");
}

}  // namespace

std::string svgOf(const Report& report) {
    const std::vector<Line> lines = linesOf(report);
    const bool log = report.suite->logarithmic;
    std::vector<double> xs, ys(log ? 0 : 1);
    for (const Line& line : lines) {
        xs.insert(xs.end(), line.x.begin(), line.x.end());
        ys.insert(ys.end(), line.milliseconds.begin(), line.milliseconds.end());
    }
    const SvgAxis across(xs, log, {plotLeft, plotRight}), up(ys, log, {plotFoot, plotTop});
    std::string svg = fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='770' height='{0}' viewBox='0 0 770 {0}' font-size='12' "
        "font-family='Inter, sans-serif' fill='#1d2433'>\n<rect width='770' height='{0}' fill='white'/>\n{1}",
        legendTop + legendRow * static_cast<double>(lines.size()), svgFrame(*report.suite, across, up));
    for (double row = legendTop; const Line& line : lines) {
        for (std::size_t i = 0; i < line.x.size(); ++i) {
            const double x = across(line.x[i]), y = up(line.milliseconds[i]);
            if (i > 0) svg += svgRule(across(line.x[i - 1]), up(line.milliseconds[i - 1]), x, y, line.colour, 2);
            svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3.5' fill='#{:06x}'/>\n", x, y, line.colour);
        }
        svg += svgRule(plotLeft, row - 4, plotLeft + 22, row - 4, line.colour, 3);
        svg += svgText(plotLeft + 30, row, "", line.name);
        svg += svgText(plotLeft + 150, row, "fill='#667085'", describeFit(line));
        row += legendRow;
    }
    return svg + "</svg>\n";
}

}  // namespace warren::bench
