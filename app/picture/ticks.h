// Round places for the labels of an axis.
#pragma once

#include "desktop/charts/drawing.h"

namespace warren {

struct Tick {
    double value;
    QString label;
};

// At most about `most`, inside the range. On a log axis they are at 1, 2 and 5 times the powers of ten, or at fewer.
std::vector<Tick> ticksOf(const Drawing::Axis& axis, Interval range, double most);

}  // namespace warren
