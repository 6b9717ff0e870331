// Drives the real window with mouse and keys. Each suite is a QObject with this as its second base.
#pragma once

#include <QAbstractButton>
#include <QAction>
#include <QLabel>
#include <QLineEdit>
#include <QTemporaryDir>
#include <QTest>

#include "desktop/main_window.h"
#include "desktop/viewport/viewport.h"

namespace warren::test {

constexpr int patience = 120'000;
constexpr QRgb sky = 0xFF56B4E9, orange = 0xFFF0821E, night = 0xFF0E1118;

int pixelsOf(const QImage& image, QRgb colour);
QByteArray contentsOf(const QString& path);

// Adds a suite to those that main() can run.
int addSuite(const char* name, QObject* (*make)());

class WindowFixture {
protected:
    template <class Widget>
    Widget* find(const QString& name) {
        for (QObject* child : window_->findChildren<QObject*>(name))
            if (auto* widget = dynamic_cast<Widget*>(child)) return widget;
        qFatal("no %s", qPrintable(name));
    }

    template <class Surface>
    void drag(Surface* surface, QPoint from, QPoint to) {
        QTest::mousePress(surface, Qt::LeftButton, {}, from);
        for (int part = 1; part <= 4; ++part) QTest::mouseMove(surface, from + (to - from) * part / 4);
        QTest::mouseRelease(surface, Qt::LeftButton, {}, to);
        settle();
    }

    // A new window. A model is then paused at step 0.
    void open(const QString& model, const RunBar::DeviceFinder& devices = listDevices);
    void close();

    QString write(const QString& name, const QByteArray& text);
    QString modelFile(const QByteArray& text) { return write("model.warren", text); }

    // Each of these waits until the run has done what it was asked.
    void settle();
    void click(const QString& name, int times = 1);
    void type(const QString& name, const QString& text);
    void choose(const QString& name, const QString& text);
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void trigger(const QString& action);
    void showTab(const char* tabs, const QString& title);
    void undo() { press(Qt::Key_Z, Qt::ControlModifier); }

    // The next modal dialogs get these answers in turn: the text of a button, a path, an item, or for an import
    // TYPE,FIELD=COLUMN,...
    void expectDialogs(const QStringList& answers);

    // Returns the path. The dialog stays open if the export fails.
    QString save(const char* action, const QString& file, QSize size = {}, const std::function<void()>& fill = [] {});

    QPoint pixelOf(glm::dvec3 place);
    std::uint64_t hash();
    std::size_t count(std::size_t type) { return session_->frame()->layers[type].count; }
    double inForce(const char* parameter);
    QString message(const char* bar = "messages");

    QTemporaryDir folder_;
    std::unique_ptr<Session> session_;
    std::unique_ptr<MainWindow> window_;
    QStringList answers_, questions_;

private:
    void answer();

    QTimer answering_;
};

}  // namespace warren::test
