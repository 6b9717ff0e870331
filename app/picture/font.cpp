#include "picture/font.h"

#include <QFile>

namespace warren {

const QByteArray& fontFile() {
    static const QByteArray bytes = [] {
        QFile file(":/fonts/Inter-Regular.otf");
        file.open(QIODevice::ReadOnly);
        return file.readAll();
    }();
    return bytes;
}

}  // namespace warren
