// The window's font, colours and icons, dark and light.
#pragma once

#include <QColor>
#include <QFont>
#include <QIcon>
#include <QPalette>
#include <cstdint>

namespace warren {

enum class Theme : std::uint8_t { Dark, Light };

// Once, before the QApplication exists. Numbers are written with a point whatever the user's locale.
void prepareApplication();

Theme savedTheme();
void applyTheme(Theme theme);
QPalette paletteOf(Theme theme);

// Of fixed width.
QFont codeFont();

// Of the theme that is on.
QColor errorColour();
QColor warningColour();

// A model's colour, darkened if it would be too pale on this palette.
QColor readable(std::uint32_t colour, const QPalette& palette);

// A Bootstrap icon that takes the colour of the text, whichever theme is on.
QIcon icon(const QString& name);

// Text from a model or a path, for a tooltip, which would otherwise read it as HTML.
QString plainTip(const QString& text);

}  // namespace warren
