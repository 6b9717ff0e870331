// A suite's chart for print. It needs no display, which Qt's charts do.
#pragma once

#include "bench/report.h"

namespace warren::bench {

std::string svgOf(const Report& report);

}  // namespace warren::bench
