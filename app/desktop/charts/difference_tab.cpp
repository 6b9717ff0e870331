#include "desktop/charts/difference_tab.h"

#include "desktop/charts/seed_runs.h"

namespace warren {

Curves& DifferenceTab::curves() {
    const History &a = session_.onSide(0).plots, &b = session_.onSide(1).plots;
    const std::array now{a.series.samples, b.series.samples, static_cast<std::size_t>(a.rewrites),
                         static_cast<std::size_t>(b.rewrites)};
    if (std::exchange(madeOf_, now) == now && gaps_.markers.size() == a.markers.size() + b.markers.size())
        return curves_;
    gaps_ = {{std::min(a.series.samples, b.series.samples), {}, {}}, a.markers, gaps_.rewrites + 1};
    gaps_.markers.insert(gaps_.markers.end(), b.markers.begin(), b.markers.end());
    for (const std::string& name : b.series.names) {
        if (a.series.column(name).empty()) continue;
        gaps_.series.names.push_back(name);
        std::ranges::transform(b.series.column(name), a.series.column(name),
                               std::back_inserter(gaps_.series.columns.emplace_back()), std::minus());
    }
    return curves_;
}

// A little before the first edit that only one twin has.
double DifferenceTab::firstStep() const {
    if (!session_.onSide(0).startsAs(session_.onSide(1))) return 0;
    std::int32_t first = session_.lastStep();
    for (std::size_t side = 0; side < 2; ++side)
        for (const Marker& marker :
             markersApart(session_.onSide(side).plots.markers, session_.onSide(1 - side).plots.markers))
            if (marker.kind != Marker::Kind::Method) first = std::min(first, marker.step);
    return std::max(0, first - 10);
}

Drawing DifferenceTab::makeDrawing(std::size_t columns) {
    Drawing drawing = StepsTab::makeDrawing(columns);
    drawing.title = tr("twin B less twin A");
    drawing.y.title = tr("B − A");
    const Interval steps = drawing.x.range.value();
    drawing.lines.push_back({"", neutralColour, Drawing::Style::Faint, {{steps.low, 0}, {steps.high, 0}}});
    if (data_.seeds.done() == 0) return drawing;
    const Series paired = data_.seeds.table()->columns();
    for (const auto& [name, colour] : plots()) {
        const std::string stem = name + ".difference";
        drawing.lines.push_back(
            {"", colour, Drawing::Style::Band,
             outlineBetween(paired.column(stem + ".low"), paired.column(stem + ".high"), columns / 3, steps)});
        drawing.lines.push_back({"", colour, Drawing::Style::Median, outline(paired.column(stem), columns / 6, steps)});
    }
    drawing.lines.push_back({tr("mean of %1").arg(data_.seeds.done()), neutralColour, Drawing::Style::Median, {}});
    drawing.lines.push_back({tr("95% interval"), neutralColour, Drawing::Style::Band, {}});
    return drawing;
}

ChartTable DifferenceTab::table() {
    ChartTable made = StepsTab::table();
    const Series paired = data_.seeds.table() != nullptr ? data_.seeds.table()->columns() : Series();
    for (const std::string& name : paired.names)
        if (name.find(".difference") != std::string::npos) made.add(name, paired.column(name));
    return made;
}

}  // namespace warren
