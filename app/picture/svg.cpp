#include "picture/svg.h"

#include <fmt/format.h>

#include <QString>

namespace warren {

std::string svgText(double x, double y, std::string_view attributes, const std::string& text) {
    return fmt::format("<text x='{:.1f}' y='{:.1f}' {}>{}</text>\n", x, y, attributes,
                       QString::fromStdString(text).toHtmlEscaped().toStdString());
}

std::string svgUprightText(double x, double y, const std::string& text) {
    return svgText(-y, x, "text-anchor='middle' transform='rotate(-90)'", text);
}

std::string svgTitle(double x, const std::string& text) {
    return svgText(x, 26, "font-size='16' font-weight='600'", text);
}

std::string svgRule(double x1, double y1, double x2, double y2, std::uint32_t colour, int width) {
    return fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='#{:06x}' stroke-width='{}'/>\n", x1, y1, x2, y2,
                       colour, width);
}

std::string svgBox(double x, double y, double width, double height, std::uint32_t colour) {
    return fmt::format("<rect x='{:.1f}' y='{:.1f}' width='{:.1f}' height='{:.1f}' fill='#{:06x}'/>\n", x, y, width,
                       height, colour);
}

std::string svgFigure(double width, double height, const std::string& body, const SvgColours& colours) {
    return fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' font-size='12' "
        "font-family='Inter, sans-serif' fill='#{3:06x}'>\n<rect width='{0}' height='{1}' "
        "fill='#{4:06x}'/>\n{2}</svg>\n",
        width, height, body, colours.ink, colours.paper);
}

}  // namespace warren
