// The typeface of pictures, which is built into the program.
#pragma once

#include <QByteArray>

namespace warren {

const QByteArray& fontFile();

}  // namespace warren
