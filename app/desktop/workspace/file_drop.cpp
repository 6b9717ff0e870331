#include "desktop/workspace/file_drop.h"

#include <QDropEvent>
#include <QFileInfo>
#include <QMimeData>
#include <QUrl>

namespace warren {

bool FileDrop::eventFilter(QObject* /*target*/, QEvent* event) {
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::DragMove && event->type() != QEvent::Drop)
        return false;
    auto* const drop = static_cast<QDropEvent*>(event);
    const QString path = drop->mimeData()->urls().value(0).toLocalFile();
    if (path.isEmpty()) return false;
    drop->setDropAction(Qt::CopyAction);
    drop->accept();
    // Afterwards, so that a question does not hold up the program that the file came from.
    QStringList tables;
    for (const QUrl& url : drop->mimeData()->urls())
        if (QStringList{"csv", "tsv", "txt", "xml", "dat"}.contains(QFileInfo(url.toLocalFile()).suffix().toLower()))
            tables << url.toLocalFile();
    if (event->type() == QEvent::Drop)
        QTimer::singleShot(0, this, [this, path, tables] {
            if (tables.contains(path))
                workspace_.importAgents(tables);
            else if (QStringList{"asc", "png", "tif", "tiff"}.contains(QFileInfo(path).suffix().toLower()))
                workspace_.importGrid(path);
            else
                workspace_.open(path);
        });
    return true;
}

}  // namespace warren
