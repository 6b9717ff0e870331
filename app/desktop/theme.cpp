#include "desktop/theme.h"

#include <QApplication>
#include <QFontDatabase>
#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOption>
#include <QSurfaceFormat>
#include <QSvgRenderer>
#include <QToolTip>

#include "files/output_file.h"

namespace warren {
namespace {

class SvgIcon : public QIconEngine {
public:
    // `margin` is a share of the side.
    SvgIcon(QString path, bool tinted, double margin = 0) : path_(std::move(path)), tinted_(tinted), margin_(margin) {}

    QIconEngine* clone() const override { return new SvgIcon(path_, tinted_, margin_); }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        const double gap = margin_ * size.width();
        QSvgRenderer(path_).render(&painter, QRectF(picture.rect()).adjusted(gap, gap, -gap, -gap));
        if (!tinted_) return picture;
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(picture.rect(),
                         QApplication::palette().color(mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active,
                                                       QPalette::Text));
        return picture;
    }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

private:
    QString path_;
    bool tinted_;
    double margin_;
};

// Fusion outlines a check box, a radio button or a menu in a shade of the window's colour, which cannot be seen in the
// dark theme.
class OutlinedStyle : public QProxyStyle {
public:
    OutlinedStyle() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element != PE_IndicatorCheckBox && element != PE_IndicatorRadioButton && element != PE_PanelMenu) return;
        painter->save();
        painter->setPen(option->palette.color(QPalette::Disabled, QPalette::Text));
        painter->setBrush(Qt::NoBrush);
        const QRectF outline = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
        if (element == PE_IndicatorRadioButton) {
            painter->setRenderHint(QPainter::Antialiasing);
            painter->drawEllipse(outline);
            painter->setPen(Qt::NoPen);
            painter->setBrush(option->palette.highlight());
            if (option->state.testFlag(State_On)) painter->drawEllipse(outline.center(), 4, 4);
        } else {
            painter->drawRect(outline);
        }
        painter->restore();
    }

    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
        const auto* item = qstyleoption_cast<const QStyleOptionMenuItem*>(option);
        if (element == CE_MenuItem && item != nullptr && item->menuItemType == QStyleOptionMenuItem::Separator)
            painter->fillRect(option->rect.left() + 5, option->rect.center().y(), option->rect.width() - 10, 1,
                              option->palette.mid());
        else
            QProxyStyle::drawControl(element, option, painter, widget);
    }

    // Fusion's own are bitmaps, which blur when the display is scaled.
    QIcon standardIcon(StandardPixmap which, const QStyleOption* option, const QWidget* widget) const override {
        if (which == SP_TitleBarCloseButton || which == SP_DockWidgetCloseButton)
            return QIcon(new SvgIcon(":/icons/x-lg.svg", true, 0.125));
        if (which == SP_TitleBarNormalButton) return QIcon(new SvgIcon(":/icons/box-arrow-up-right.svg", true, 0.1875));
        return QProxyStyle::standardIcon(which, option, widget);
    }

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* answer) const override {
        return hint == SH_DialogButtonBox_ButtonsHaveIcons ? 0 : QProxyStyle::styleHint(hint, option, widget, answer);
    }
};

}  // namespace

void prepareApplication() {
    QLocale::setDefault(QLocale::c());
    surviveFileSizeLimits();
    QSurfaceFormat format;
    format.setVersion(3, 3);
    format.setProfile(QSurfaceFormat::CoreProfile);
    format.setDepthBufferSize(24);
    format.setOption(QSurfaceFormat::ResetNotification);  // so that a lost context can be made again
    format.setSwapInterval(0);  // frames are paced by the viewport, and waiting for the display would stall the panels
    qputenv("QT_QPA_UPDATE_IDLE_TIME", "0");
    QSurfaceFormat::setDefaultFormat(format);
    QApplication::setAttribute(Qt::AA_DontCreateNativeWidgetSiblings);
}

QPalette paletteOf(Theme theme) {
    const auto either = [&](QRgb dark, QRgb light) { return QColor(theme == Theme::Dark ? dark : light); };
    QPalette palette(either(0x2B313D, 0xF7F8FA), either(0x1C2029, 0xECEEF2));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, either(0xE2E6EE, 0x1D2330));
        palette.setColor(QPalette::Disabled, role, either(0x737B8B, 0x9097A3));
    }
    palette.setColor(QPalette::Base, either(0x13161D, 0xFFFFFF));
    palette.setColor(QPalette::AlternateBase, either(0x222733, 0xF4F5F8));
    palette.setColor(QPalette::ToolTipBase, either(0x2B313D, 0xFFFFFF));
    palette.setColor(QPalette::PlaceholderText, either(0x9AA3B4, 0x5C6574));
    palette.setColor(QPalette::Mid, either(0x343B49, 0xD8DCE3));
    palette.setColor(QPalette::Highlight, either(0x2F7FB8, 0x1F74B5));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, either(0xF5B356, 0xA35A00));  // also marks what needs the user's attention
    return palette;
}

Theme savedTheme() { return QSettings().value("theme").toString() == "light" ? Theme::Light : Theme::Dark; }

QFont codeFont() {
    QFont font("DejaVu Sans Mono");
    font.setStyleHint(QFont::Monospace);
    font.setPixelSize(12);
    return font;
}

QColor errorColour() { return QApplication::palette().color(QPalette::Base).lightness() < 128 ? 0xFF8070 : 0xC22A1A; }

QColor warningColour() { return QApplication::palette().color(QPalette::Base).lightness() < 128 ? 0xE8C05A : 0x8A6100; }

QColor readable(std::uint32_t colour, const QPalette& palette) {
    const bool isPale = palette.color(QPalette::Base).lightness() > 128 && qGray(colour) > 175;
    return isPale ? QColor(colour).darker(150) : QColor(colour);
}

void applyTheme(Theme theme) {
    if (QApplication::windowIcon().isNull()) {
        QApplication::setWindowIcon(QIcon(new SvgIcon(":/resources/warren.svg", false)));
        QApplication::setStyle(new OutlinedStyle);
        // Fusion caches a picture of a slider at each of its values, so the timeline would slowly fill a larger cache.
        QPixmapCache::setCacheLimit(1024);
        QFontDatabase::addApplicationFont(":/fonts/Inter-Regular.otf");
        QFontDatabase::addApplicationFont(":/fonts/Inter-SemiBold.otf");
        QFont font("Inter");
        font.setPixelSize(12);
        QApplication::setFont(font);
    }
    QApplication::setPalette(paletteOf(theme));
    QToolTip::setPalette(paletteOf(theme));
}

QIcon icon(const QString& name) { return QIcon(new SvgIcon(":/icons/" + name + ".svg", true)); }

QString plainTip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

}  // namespace warren
