#include "desktop/charts/steps_tab.h"

#include <cmath>
#include <numeric>

namespace warren {

std::vector<StepsTab::Trace> StepsTab::traces() {
    std::vector<Trace> all{{&curves(), "", Drawing::Style::Bold}};
    if (compares() && data_.earlier) all.push_back({&data_.earlier->curves, tr("kept"), Drawing::Style::Earlier});
    return all;
}

// The last steps are those up to the one in view, if the run has been rewound past them.
Interval StepsTab::shownSteps(std::size_t samples) const {
    const Interval all{firstStep(), std::max(firstStep() + 50, static_cast<double>(samples) - 1)};
    if (data_.window == 0 || !usesFilter()) return all;
    const double window = data_.window;
    const double first = std::clamp<double>(session_.lastStep() - window, 0, session_.step());
    return {first, first + window};
}

Drawing StepsTab::makeDrawing(std::size_t columns) {
    const std::vector<Trace> all = traces();
    std::size_t samples = 0;
    for (const Trace& trace : all) samples = std::max(samples, trace.curves->history().series.samples);
    view_->limits = {std::min(firstStep(), shownSteps(samples).low),
                     std::max(shownSteps(samples).high, static_cast<double>(samples) - 1)};
    const Interval steps = view_->zoom.x.value_or(shownSteps(samples));
    Drawing drawing{"", {tr("Step"), false, true, steps}};
    drawing.markers = curves().history().markers;
    // While the run plays, its frames are a little behind its series.
    if (session_.step() < (session_.isPlaying() ? 0.95 : 1) * session_.lastStep()) drawing.cursor = session_.step();
    // The raw curves lie over the filtered ones, which would otherwise hide them.
    std::vector<Drawing::Line> raw;
    for (const auto& [name, colour] : plots()) {
        for (const auto& [of, tag, style] : all) {
            if (of->raw(name).empty() && style != Drawing::Style::Bold) continue;
            drawing.lines.push_back({name.c_str() + (tag.isEmpty() ? tag : ", " + tag), colour, style,
                                     of->filteredOutline(name, period(), columns / 3, steps)});
            if (period() > 2 && style == Drawing::Style::Bold)
                raw.push_back({"", colour, Drawing::Style::Raw, outline(of->raw(name), columns / 2, steps)});
        }
    }
    if (!raw.empty() && drawing.lines.size() < 4) raw.push_back({tr("raw"), neutralColour, Drawing::Style::Raw, {}});
    drawing.lines.insert(drawing.lines.end(), raw.begin(), raw.end());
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
        for (const Trace& trace : traces()) {
            const double value = at(trace.curves->raw(plot.name));
            if (std::isnan(value)) continue;
            values << (trace.tag + ' ' + brief(value)).trimmed();
            found.points.append({step, value});
        }
        if (!values.isEmpty()) found.lines << QString("%1: %2").arg(plot.name.c_str(), values.join(", "));
    }
    return found;
}

ChartTable StepsTab::table() {
    ChartTable made;
    made.add("step", {});
    for (const auto& [of, tag, style] : traces()) {
        const std::string suffix = tag.isEmpty() ? "" : '_' + tag.toLower().toStdString();
        for (const Plotted& plot : plots()) made.add(plot.name + suffix, of->raw(plot.name));
        for (const Plotted& plot : plots())
            if (usesFilter() && !(data_.earlier && of == &data_.earlier->curves))
                made.add(plot.name + suffix + "_lowpass", of->filtered(plot.name, period()));
    }
    made.columns[0].resize(std::ranges::max_element(made.columns, {}, &std::vector<double>::size)->size());
    std::iota(made.columns[0].begin(), made.columns[0].end(), 0.0);
    return made;
}

}  // namespace warren
