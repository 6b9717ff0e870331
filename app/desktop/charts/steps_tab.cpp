#include "desktop/charts/steps_tab.h"

#include <cmath>
#include <numeric>

namespace warren {

Drawing StepsTab::makeDrawing(std::size_t columns) {
    const std::size_t samples =
        std::max(curves().history().series.samples, earlier() != nullptr ? earlier()->history().series.samples : 0);
    view_->limits = {0, std::max(50.0, static_cast<double>(samples) - 1)};
    const Interval steps = view_->zoom.x.value_or(view_->limits);
    Drawing drawing{"", {tr("Step"), false, true, steps}};
    drawing.markers = curves().history().markers;
    // While the run plays, its frames are a little behind its series.
    if (session_.step() < (session_.isPlaying() ? 0.95 : 1) * session_.lastStep()) drawing.cursor = session_.step();
    const std::vector<Plotted> shown = plots();
    for (const auto& [name, colour] : shown)
        drawing.lines.push_back({"", colour, Drawing::Style::Faint, outline(curves().raw(name), columns / 2, steps)});
    for (const auto& [name, colour] : shown)
        drawing.lines.push_back(
            {name.c_str(), colour, Drawing::Style::Bold, curves().filteredOutline(name, period(), columns / 3, steps)});
    for (const auto& [name, colour] : shown)
        if (earlier() != nullptr && !earlier()->raw(name).empty())
            drawing.lines.push_back({tr("%1, kept").arg(name.c_str()), colour, Drawing::Style::Earlier,
                                     earlier()->filteredOutline(name, period(), columns / 3, steps)});
    return drawing;
}

Readout StepsTab::readout(QPointF position) {
    const double step = std::max(0.0, std::round(view_->shown().valueAt(position).x()));
    const auto at = [&](std::span<const double> samples) {
        return step < static_cast<double>(samples.size()) ? samples[static_cast<std::size_t>(step)] : std::nan("");
    };
    Readout found{{tr("Step %1").arg(brief(step))}};
    for (const Marker& marker : curves().history().markers)
        if (std::abs(view_->shown().positionOf({static_cast<double>(marker.step), 1}).x() - position.x()) <= 4)
            found.lines << tr("▾ step %1: %2").arg(marker.step).arg(marker.text.c_str());
    if (found.lines.size() > 4) found.lines.remove(1, found.lines.size() - 4);
    for (const Plotted& plot : plots()) {
        QStringList values;
        if (const double value = at(curves().raw(plot.name)); !std::isnan(value)) {
            values << brief(value);
            found.points.append({step, value});
        }
        if (const double value = earlier() != nullptr ? at(earlier()->raw(plot.name)) : std::nan("");
            !std::isnan(value))
            values << tr("kept %1").arg(brief(value));
        if (!values.isEmpty()) found.lines << QString("%1: %2").arg(plot.name.c_str(), values.join(", "));
    }
    return found;
}

ChartTable StepsTab::table() {
    ChartTable made;
    made.add("step", {});
    for (const Plotted& plot : plots()) made.add(plot.name, curves().raw(plot.name));
    for (const Plotted& plot : plots())
        if (usesFilter()) made.add(plot.name + "_lowpass", curves().filtered(plot.name, period()));
    for (const Plotted& plot : plots())
        if (earlier() != nullptr) made.add(plot.name + "_kept", earlier()->raw(plot.name));
    made.columns[0].resize(std::ranges::max_element(made.columns, {}, &std::vector<double>::size)->size());
    std::iota(made.columns[0].begin(), made.columns[0].end(), 0.0);
    return made;
}

}  // namespace warren
