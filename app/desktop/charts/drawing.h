// What a chart shows, as plain data: the same Drawing goes to the screen and to a file.
#pragma once

#include <QList>
#include <QPointF>
#include <QStringList>

#include "desktop/history.h"
#include "experiments/band_table.h"
#include "picture/ticks.h"

namespace warren {

// The part of a chart that the user has zoomed to. Without an interval, an axis fits what it shows.
struct Zoom {
    std::optional<Interval> x{}, y{};
};

// Of what belongs to no plot.
constexpr std::uint32_t neutralColour = 0x9AA3B4;

struct Drawing {
    // Those before Dots are lines. A Response is given in shares of the height. A bar has two points, its top corners,
    // and a band is an outline.
    enum class Style : std::uint8_t { Faint, Raw, Bold, Earlier, Median, Response, Dots, Bars, Band };

    struct Line {
        QString name;  // for the legend, if it has one
        std::uint32_t colour;
        Style style;
        QList<QPointF> points;
    };

    struct Axis {
        QString title;
        bool log = false;
        bool whole = false;  // whether it counts: its ticks are whole numbers from zero
        std::optional<Interval> range{};
        QStringList names{};  // of the whole numbers from 0, if they stand for choices
    };

    QString title;  // for print
    Axis x{}, y{};
    std::vector<Line> lines{};
    std::vector<Marker> markers{};
    std::optional<double> cursor{};  // an upright line
    std::optional<double> handle{};  // another, which can be dragged
};

// A chart's numbers, by column. A short column ends in gaps.
struct ChartTable {
    void add(std::string heading, std::span<const double> values) {
        headings.push_back(std::move(heading));
        columns.emplace_back(values.begin(), values.end());
    }

    std::vector<std::string> headings;
    std::vector<std::vector<double>> columns;
};

// Short, for reading at a glance.
inline QString brief(double value) { return QString::fromStdString(briefText(value)); }

}  // namespace warren
