// The pieces of an SVG figure for print, on white unless it is given other colours.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace warren {

struct SvgColours {
    std::uint32_t paper = 0xFFFFFF, ink = 0x1D2433, grid = 0xE4E7EC;
};

std::string svgText(double x, double y, std::string_view attributes, const std::string& text);
std::string svgUprightText(double x, double y, const std::string& text);
std::string svgTitle(double x, const std::string& text);
std::string svgRule(double x1, double y1, double x2, double y2, std::uint32_t colour, int width = 1);
std::string svgBox(double x, double y, double width, double height, std::uint32_t colour);
std::string svgFigure(double width, double height, const std::string& body, const SvgColours& colours = {});

}  // namespace warren
