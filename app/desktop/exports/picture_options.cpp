#include "desktop/exports/picture_options.h"

#include <QCheckBox>
#include <QComboBox>
#include <QHBoxLayout>
#include <QSettings>

#include "picture/picture.h"

namespace warren {

PictureStyle savedStyle(QSize size) {
    const QSettings saved;
    return {size, saved.value("legend").toBool(), saved.value("scaleBar").toBool(),
            static_cast<Background>(std::clamp(saved.value("background").toInt(), 0, 2)), saved.value("crop").toBool()};
}

void addPictureOptions(ExportDialog& dialog, const Figure& figure, bool isMovie) {
    auto* background = new QComboBox;
    background->addItems({QObject::tr("Dark"), QObject::tr("White, for print"), QObject::tr("Clear, for print")});
    background->setCurrentIndex(static_cast<int>(savedStyle({}).background));
    QObject::connect(background, &QComboBox::currentIndexChanged,
                     [](int row) { QSettings().setValue("background", row); });
    dialog.addOption(QObject::tr("Background"), "background", background);
    auto* boxes = new QWidget;
    auto* row = new QHBoxLayout(boxes);
    row->setContentsMargins({});
    const auto addBox = [&](const char* key, const QString& text) {
        auto* box = new QCheckBox(text);
        box->setObjectName(key);
        box->setChecked(QSettings().value(key).toBool());
        QObject::connect(box, &QCheckBox::toggled, [key](bool on) { QSettings().setValue(key, on); });
        row->addWidget(box);
    };
    addBox("legend", QObject::tr("Legend"));
    addBox("scaleBar", QObject::tr("Scale bar"));
    if (!isMovie) addBox("crop", QObject::tr("Crop to the agents"));
    dialog.addOption("", "", boxes);
    dialog.addPreview([figure, isMovie](QSize size) {
        constexpr QSize largest(1200, 1200);
        PictureStyle style = savedStyle(size.boundedTo(size.scaled(largest, Qt::KeepAspectRatio)).expandedTo({1, 1}));
        style.crops = style.crops && !isMovie;
        return imageOf(figure, style);
    });
}

QImage imageOf(const Figure& figure, const PictureStyle& style) {
    const PictureLayout layout(figure, style);
    QImage image(layout.size, style.background == Background::Clear ? QImage::Format_ARGB32 : QImage::Format_RGB32);
    drawPicture(figure, layout, style.background, [&](const Canvas& strip) {
        std::ranges::copy(strip.pixels, reinterpret_cast<QRgb*>(image.scanLine(strip.region.top())));
    });
    for (const auto& [key, value] : metadataOf(figure)) image.setText(key.c_str(), value.c_str());
    return image;
}

}  // namespace warren
