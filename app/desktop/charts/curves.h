// A run's series, raw and low-pass filtered, and their outlines for drawing.
#pragma once

#include <functional>
#include <map>

#include "desktop/charts/drawing.h"

namespace warren {

struct Plotted {
    std::string name;
    std::uint32_t colour;
};

// A plot takes the colour of what it measures, or else one that no earlier plot has.
std::vector<Plotted> plotsOf(const Model& model);

class Curves {
public:
    explicit Curves(const History& history) : history_(history) {}

    const History& history() const { return history_; }
    std::span<const double> raw(const std::string& name) const { return history_.series.column(name); }

    // While the history only grows, only its end is filtered again.
    std::span<const double> filtered(const std::string& name, double period);

    // Of the raw values. A filter overshoots at a sharp turn, which would show counts that cannot be, so what is drawn
    // of it is kept within this.
    Interval range(const std::string& name) const;

    QList<QPointF> filteredOutline(const std::string& name, double period, std::size_t columns, Interval steps);

private:
    const History& history_;
    std::pair<int, double> filteredFor_;  // the rewrites and the period
    std::map<std::string, std::vector<double>> filtered_;
};

class SeedRuns;

// What the tabs share.
struct ChartData {
    struct Earlier {
        explicit Earlier(History kept) : history(std::move(kept)) {}

        History history;
        Curves curves{history};
    };

    Curves now, twin;
    SeedRuns& seeds;
    std::function<void(double)> setPeriod{};
    int window = 0;  // the last so many steps are shown, or all
    std::optional<Earlier> earlier{};
    double period = 2;
    int keepings = 0;  // rises whenever `earlier` changes
};

// The outline of what lies between two series, in at most so many columns.
QList<QPointF> outlineBetween(std::span<const double> low, std::span<const double> high, std::size_t columns,
                              Interval steps);

// At most two points for each of `columns` stretches of the steps, the lowest and the highest, so that the cost of
// drawing follows the chart's width and no spike is lost. Gaps are left out.
QList<QPointF> outline(std::span<const double> samples, std::size_t columns, Interval steps = {0, HUGE_VAL});

}  // namespace warren
