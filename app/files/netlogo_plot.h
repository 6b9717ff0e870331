// Reads what NetLogo's export-plot and export-all-plots write.
#pragma once

#include <string>
#include <string_view>

namespace warren {

bool isNetLogoPlot(std::string_view text);

// The same series as a plain CSV: `step`, which is the x of the points, and then a column for each pen. A pen named
// "default" takes the name of its plot. Throws InputError if a pen is not a series.
std::string netLogoPlotAsCsv(const std::string& file, std::string_view text);

}  // namespace warren
