// Maps a parameter's range onto a slider, so that dragging gives round values and the default is never lost in a
// corner.
#pragma once

#include "language/ir/model.h"

namespace warren {

class SliderScale {
public:
    explicit SliderScale(const Parameter& parameter);

    int positions() const { return positions_; }
    double valueAt(int position) const;
    int positionOf(double value) const;

private:
    double least_, greatest_, power_ = 1;
    int positions_ = 200;
    bool integer_;
};

}  // namespace warren
