// What a chart shows, as plain data: the same Drawing goes to the screen and to a file.
#pragma once

#include <QList>
#include <QPointF>
#include <QStringList>

#include "desktop/history.h"
#include "picture/ticks.h"

namespace warren {

// The part of a chart that the user has zoomed to. Without an interval, an axis fits what it shows.
struct Zoom {
    std::optional<Interval> x{}, y{};
};

struct Drawing {
    enum class Style : std::uint8_t { Faint, Bold, Earlier, Dots, Bars };  // a bar has two points: its top corners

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
inline QString brief(double value) {
    return std::abs(value) >= 1000 && std::abs(value) < 1e9 ? QString::number(value, 'f', 0)
                                                            : QString::number(value, 'g', 4);
}

}  // namespace warren
