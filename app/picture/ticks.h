// Round places for the labels of an axis.
#pragma once

#include <QString>
#include <vector>

namespace warren {

struct Interval {
    double low = 0, high = 1;

    double length() const { return high - low; }
    double nearest(double value) const { return value < low ? low : value > high ? high : value; }
};

struct Tick {
    double value;
    QString label;
};

// At most about `most`, inside the range. On a log axis they are at 1, 2 and 5 times the powers of ten, or at fewer.
std::vector<Tick> ticksOf(Interval range, double most, bool log, bool whole);

}  // namespace warren
