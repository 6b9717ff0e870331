// Where the parts of a picture go: the captions above, the worlds side by side, and the legend and the scale bar in a
// strip below, so that nothing covers a world.
#pragma once

#include <QRect>

#include "picture/scene.h"

namespace warren {

struct PictureLayout {
    struct View {
        QRect area;
        Projection projection;  // into the pixels of the area
    };

    // An approximate run always has its legend.
    PictureLayout(const Figure& figure, const PictureStyle& style);

    QSize size;
    float line = 0;           // the height of text, which grows with the picture
    std::vector<View> views;  // by panel
    QRect strip;
    bool hasLegend = false, hasScaleBar = false;
};

// The size with this height that has no room to spare: that of the world, or of `shown` if the user has zoomed.
QSize snugSize(const Figure& figure, QSize shown, int height);

}  // namespace warren
