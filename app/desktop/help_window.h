// The manual's pages, which are built into the program, with a list of their headings.
#pragma once

#include <QDialog>

class QLineEdit;
class QTextBrowser;
class QTreeWidget;

namespace warren {

class HelpWindow : public QDialog {
public:
    explicit HelpWindow(QWidget* parent);

    // A page of docs/, as "language.md". With a word, at the place that explains it.
    void showPage(const QString& page, const QString& word = {});

private:
    void load(const QString& page);
    void follow(const QUrl& link);
    void scrollTo(int position);
    void findNext();

    QTreeWidget* contents_;
    QTextBrowser* text_;
    QLineEdit* sought_;
    QString page_;
};

}  // namespace warren
