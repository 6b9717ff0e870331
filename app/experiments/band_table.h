// The bands of a run over its seeds, and the paired differences of twins, as columns and as sentences.
#pragma once

#include "study/replicates.h"

namespace warren {

struct BandTable {
    struct Plot {
        std::string name;
        std::vector<Bands::Band> bands;  // of the run, or of the twins A and B
        Bands::Difference difference;    // of twins
    };

    BandTable(const Bands& bands, std::size_t twins);

    // PLOT.median, .mean, .low and .high. Twins have those under PLOT.a and PLOT.b, and then PLOT.difference.
    Series columns() const;

    // What the sentences give, and then one for each plot, of the last step.
    std::string heading() const;
    std::vector<std::string> sentences() const;

    std::vector<Plot> plots;
};

// Short, for reading at a glance.
std::string briefText(double value, bool withSign = false, int digits = 4);

}  // namespace warren
