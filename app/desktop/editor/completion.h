// Offers words while the user types in the code editor.
#pragma once

#include <QCompleter>
#include <QStringListModel>

#include "desktop/workspace/model_document.h"

class QPlainTextEdit;

namespace warren {

class Completion : public QCompleter {
public:
    Completion(QPlainTextEdit& editor, const ModelDocument& document);

    // Shows, narrows or hides the list. Unless it is asked for, it waits for two letters or a point, and stays away
    // from a word that is whole, so that Enter ends the line.
    void offer(bool asked);

private:
    QString prefix() const;
    QStringList wordsFor(const QString& begun, bool followsPoint) const;

    QPlainTextEdit& editor_;
    const ModelDocument& document_;
    QStringListModel words_;
};

}  // namespace warren
