// Shows an error or a question in place, without stopping anything.
#pragma once

#include <QFrame>
#include <functional>

class QPlainTextEdit;

namespace warren {

class MessageBar : public QFrame {
public:
    struct Answer {
        QString text;
        std::function<void()> act;
    };

    explicit MessageBar(const char* name);

    // An error or a note stays until it is dismissed, and a question until it is answered.
    void display(const QString& message);
    void inform(const QString& message);
    void ask(const QString& question, const std::vector<Answer>& answers);

    QString message() const;

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void fitText();

    QPlainTextEdit* text_;
    QWidget* buttons_ = nullptr;
};

}  // namespace warren
