// A panel whose content is made anew for each model.
#pragma once

#include <QScrollArea>

class QLabel;

namespace warren {

class ScrollingPanel : public QScrollArea {
public:
    ScrollingPanel();

    QSize sizeHint() const override;

protected:
    // Keeps the place to which the user has scrolled.
    void setContent(QWidget* content);
    // Text from a model is never read as HTML.
    static QLabel* heading(const std::string& text);
    static QLabel* remark(const QString& text);
};

}  // namespace warren
