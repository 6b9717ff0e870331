// A chart of lines as SVG. It needs no display.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace warren {

struct SvgChart {
    struct Line {
        std::string name, remark;
        std::uint32_t colour = 0;
        std::vector<double> x, y;
    };

    std::string text() const;

    std::string title, across, up;
    bool logarithmic = false;  // both axes
    bool fromZero = false;
    std::vector<Line> lines{};
};

}  // namespace warren
