// Finds and replaces text in the code editor, whatever its case.
#pragma once

#include <QTextDocument>
#include <QWidget>

class QLabel;
class QLineEdit;

namespace warren {

class CodeEdit;

class FindBar : public QWidget {
public:
    explicit FindBar(CodeEdit& editor);

    void begin();
    void findNext(bool backwards);

protected:
    bool event(QEvent* event) override;

private:
    void end();
    void showCount();
    void replaceOne();
    void replaceAll();

    CodeEdit& editor_;
    QLineEdit *sought_, *replacement_;
    QLabel* count_;
};

}  // namespace warren
