// The options of exported pictures. They are remembered, and copied pictures have them too.
#pragma once

#include <QImage>

#include "desktop/exports/export_dialog.h"
#include "picture/scene.h"

namespace warren {

PictureStyle savedStyle(QSize size);

// With a preview of the figure. A movie cannot be cropped.
void addPictureOptions(ExportDialog& dialog, const Figure& figure, bool isMovie);

QImage imageOf(const Figure& figure, const PictureStyle& style);

}  // namespace warren
