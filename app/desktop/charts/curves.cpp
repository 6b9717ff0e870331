#include "desktop/charts/curves.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/extremes.h"
#include "analysis/low_pass.h"
#include "language/checker/look.h"

namespace warren {

std::vector<Plotted> plotsOf(const Model& model) {
    std::vector<Plotted> plots;
    std::size_t spare = 0;
    const auto lookOf = [&](std::size_t number) -> const Look& {
        return number < model.agents.size() ? model.agents[number].look
                                            : model.grids[number - model.agents.size()].look;
    };
    for (const Plot& plot : model.plots) {
        std::uint32_t colour = plot.subject ? lookOf(*plot.subject).colour : paletteColour(spare++);
        for (std::size_t tries = 0; tries <= plots.size() && std::ranges::count(plots, colour, &Plotted::colour) > 0;
             ++tries)
            colour = paletteColour(spare++);
        plots.push_back({plot.name, colour});
    }
    return plots;
}

std::span<const double> Curves::filtered(const std::string& name, double period) {
    if (const std::pair wanted(history_.rewrites, period); std::exchange(filteredFor_, wanted) != wanted)
        filtered_.clear();
    std::vector<double>& known = filtered_[name];
    extendLowPass(known, raw(name), period);
    return known;
}

Interval Curves::range(const std::string& name) const {
    const auto [low, high] = extremesOf(raw(name));
    return {low, high};
}

QList<QPointF> Curves::filteredOutline(const std::string& name, double period, std::size_t columns, Interval steps) {
    QList<QPointF> points = outline(filtered(name, period), columns, steps);
    const Interval bounds = range(name);
    for (QPointF& point : points) point.setY(bounds.nearest(point.y()));
    return points;
}

QList<QPointF> outlineBetween(std::span<const double> low, std::span<const double> high, std::size_t columns,
                              Interval steps) {
    const auto end = static_cast<std::size_t>(
        std::clamp(steps.high + 2, 0.0, static_cast<double>(std::min(low.size(), high.size()))));
    const auto first = std::min(end, static_cast<std::size_t>(std::max(0.0, steps.low)));
    const std::size_t stride = (end - first) / std::max<std::size_t>(columns, 1) + 1;
    QList<QPointF> points;
    for (std::size_t next = first; next + 1 < end + stride && first < end; next += stride) {
        const std::size_t step = std::min(next, end - 1);
        if (std::isnan(low[step]) || std::isnan(high[step])) continue;
        points.prepend({static_cast<double>(step), low[step]});
        points.append({static_cast<double>(step), high[step]});
    }
    return points;
}

QList<QPointF> outline(std::span<const double> samples, std::size_t columns, Interval steps) {
    const auto within = [&](double step) {
        return static_cast<std::size_t>(std::clamp(step, 0.0, static_cast<double>(samples.size())));
    };
    samples = samples.first(within(steps.high + 2));
    const std::size_t begin = within(steps.low);
    QList<QPointF> points;
    const auto add = [&](std::size_t step) {
        const auto x = static_cast<double>(step);
        if (!std::isnan(samples[step]) && (points.empty() || points.back().x() < x)) points.append({x, samples[step]});
    };
    const std::size_t stretch = (samples.size() - begin) / std::max<std::size_t>(columns, 1) + 1;
    for (std::size_t first = begin; first < samples.size(); first += stretch) {
        std::size_t lowest = first;
        std::size_t highest = first;
        for (std::size_t step = first; step < std::min(samples.size(), first + stretch); ++step) {
            if (samples[step] < samples[lowest] || std::isnan(samples[lowest])) lowest = step;
            if (samples[step] > samples[highest] || std::isnan(samples[highest])) highest = step;
        }
        add(std::min(lowest, highest));
        add(std::max(lowest, highest));
    }
    if (!samples.empty()) add(samples.size() - 1);
    return points;
}

}  // namespace warren
