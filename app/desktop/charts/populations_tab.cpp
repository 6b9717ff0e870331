#include "desktop/charts/populations_tab.h"

namespace warren {

Drawing PopulationsTab::makeDrawing(std::size_t columns) {
    const Model& model = *session_.model();
    const auto isCount = [&](const Plot& plot) {
        const auto* const measured = plot.value.as<ir::Aggregate>();
        return measured != nullptr && model.aggregates[measured->aggregate].reduction == Reduction::Count;
    };
    Drawing drawing = StepsTab::makeDrawing(columns);
    drawing.y.whole = std::ranges::all_of(model.plots, isCount);
    drawing.y.title = drawing.y.whole ? tr("Count") : tr("Value");
    if (data_.period > 2) drawing.title = tr("raw (faint) and low-pass, period %1 (bold)").arg(data_.period);
    return drawing;
}

}  // namespace warren
