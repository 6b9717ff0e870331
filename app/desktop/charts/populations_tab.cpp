#include "desktop/charts/populations_tab.h"

#include "desktop/charts/seed_runs.h"

namespace warren {

std::vector<StepsTab::Trace> PopulationsTab::traces() {
    std::vector<Trace> all = StepsTab::traces();
    if (!session_.hasTwin()) return all;
    all[0] = {&curvesOn(1), "B", Drawing::Style::Bold};
    all.insert(all.begin(), {&curvesOn(0), "A", Drawing::Style::Earlier});
    return all;
}

// A model can name the preset that has something to filter.
QString PopulationsTab::advice() const {
    if (session_.hasTwin()) return tr("A is dashed and B is solid. The shade between them is their difference.");
    const Preset* found = nullptr;
    for (const Preset& preset : session_.model()->presets)
        if (preset.description.find("low-pass filter") != std::string::npos) found = &preset;
    if (found == nullptr) return {};
    if (found->values == session_.settings().parameters)
        return tr("Drag Low-pass, and the cycle comes out of the noise. The Spectrum tab gives its period.");
    return tr("To see populations rise and fall, try the preset <a href='%1'>%1</a>.").arg(found->name.c_str());
}

// They go first, so that the lines lie over them.
void PopulationsTab::addBands(Drawing& drawing, std::size_t columns) {
    const Interval steps = drawing.x.range.value();
    std::vector<Drawing::Line> under;
    for (const auto& [name, colour] : plots()) {
        const BandTable::Plot* const seeds = data_.seeds.plot(name);
        if (seeds == nullptr && session_.hasTwin())
            under.push_back({"", colour, Drawing::Style::Band,
                             outlineBetween(curvesOn(0).raw(name), curvesOn(1).raw(name), columns / 3, steps)});
        if (seeds == nullptr) continue;
        for (const Bands::Band& band : seeds->bands) {
            under.push_back(
                {"", colour, Drawing::Style::Band, outlineBetween(band.low, band.high, columns / 3, steps)});
            under.push_back({"", colour, Drawing::Style::Median, outline(band.median, columns / 6, steps)});
        }
    }
    drawing.lines.insert(drawing.lines.begin(), under.begin(), under.end());
    if (data_.seeds.done() == 0) return;
    drawing.lines.push_back({tr("median of %1").arg(data_.seeds.done()), neutralColour, Drawing::Style::Median, {}});
    drawing.lines.push_back({tr("5% to 95%"), neutralColour, Drawing::Style::Band, {}});
}

ChartTable PopulationsTab::table() {
    ChartTable made = StepsTab::table();
    const Series bands = data_.seeds.table() != nullptr ? data_.seeds.table()->columns() : Series();
    for (const std::string& name : bands.names) made.add(name, bands.column(name));
    return made;
}

Drawing PopulationsTab::makeDrawing(std::size_t columns) {
    const Model& model = *session_.model();
    const auto isCount = [&](const Plot& plot) {
        const auto* const measured = plot.value.as<ir::Aggregate>();
        return measured != nullptr && model.aggregates[measured->aggregate].reduction == Reduction::Count;
    };
    Drawing drawing = StepsTab::makeDrawing(columns);
    addBands(drawing, columns);
    drawing.y.whole = std::ranges::all_of(model.plots, isCount);
    drawing.y.title = drawing.y.whole ? tr("Count") : tr("Value");
    if (data_.period > 2) drawing.title = tr("raw (thin) and low-pass, period %1 (bold)").arg(data_.period);
    return drawing;
}

}  // namespace warren
