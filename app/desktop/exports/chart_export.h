// Writes a chart as PNG, SVG or PDF, on white for print, or its numbers as CSV.
#pragma once

#include "desktop/charts/drawing.h"
#include "desktop/exports/export_dialog.h"

namespace warren {

// The frame says which run it is of.
QImage chartImage(const Drawing& drawing, const Frame& frame, QSize size);
Job chartWriter(const Drawing& drawing, ChartTable table, const Frame& frame, const ExportRequest& request);

}  // namespace warren
