#include "desktop/window_fixture.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QInputDialog>
#include <QMessageBox>
#include <QSettings>
#include <QSpinBox>
#include <QTabBar>
#include <QTabWidget>

#include "core/text.h"
#include "desktop/message_bar.h"
#include "desktop/theme.h"

namespace warren::test {
namespace {

std::map<std::string, QObject* (*)()>& suites() {
    static std::map<std::string, QObject* (*)()> all;
    return all;
}

}  // namespace

int addSuite(const char* name, QObject* (*make)()) { return suites().emplace(name, make).second ? 1 : 0; }

int pixelsOf(const QImage& image, QRgb colour) {
    int count = 0;
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x) count += image.pixel(x, y) == colour ? 1 : 0;
    return count;
}

QByteArray contentsOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

void WindowFixture::open(const QString& model, const RunBar::DeviceFinder& devices) {
    window_.reset();
    session_ = std::make_unique<Session>();
    window_ = std::make_unique<MainWindow>(*session_, devices);
    window_->show();
    QVERIFY(QTest::qWaitForWindowExposed(window_.get()));
    window_->activateWindow();
    window_->workspace().open(model);
    session_->setPlaying(false);
    settle();
    if (!model.endsWith(".wrun") && session_->step() > 0) click("restart");
}

void WindowFixture::close() {
    window_.reset();
    session_.reset();
    QSettings().clear();
    questions_.clear();
    QCOMPARE(std::exchange(answers_, {}), QStringList());
}

QString WindowFixture::write(const QString& name, const QByteArray& text) {
    QFile file(folder_.filePath(name));
    file.open(QIODevice::WriteOnly);
    file.write(text);
    return file.fileName();
}

void WindowFixture::settle() {
    QVERIFY(QTest::qWaitFor([this] { return session_->isIdle(); }, patience));
}

void WindowFixture::click(const QString& name, int times) {
    auto* widget = find<QWidget>(name);
    for (int i = 0; i < times; ++i) QTest::mouseClick(widget, Qt::LeftButton, {}, {8, widget->height() / 2});
    if (!session_->isPlaying()) settle();
}

void WindowFixture::type(const QString& name, const QString& text) {
    auto* box = find<QWidget>(name);
    box->setFocus();
    QTest::keyClick(box, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(box, text);
    QTest::keyClick(box, Qt::Key_Return);
    settle();
}

void WindowFixture::choose(const QString& name, const QString& text) {
    auto* box = find<QComboBox>(name);
    box->showPopup();
    box->view()->setCurrentIndex(box->model()->index(box->findText(text), 0));
    QTest::keyClick(box->view(), Qt::Key_Return);
    box->hidePopup();
    settle();
}

void WindowFixture::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    window_->activateWindow();
    QVERIFY(QTest::qWaitForWindowActive(window_.get()));
    QTest::keyClick(window_->focusWidget() != nullptr ? window_->focusWidget() : window_.get(), key, modifiers);
    if (!session_->isPlaying()) settle();
}

void WindowFixture::trigger(const QString& action) {
    find<QAction>(action)->trigger();
    if (!session_->isPlaying()) settle();
}

void WindowFixture::showTab(const char* tabs, const QString& title) {
    QTabBar* bar = find<QTabWidget>(tabs)->tabBar();
    for (int tab = 0; tab < bar->count(); ++tab)
        if (bar->tabText(tab).startsWith(title)) QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(tab).center());
    QTest::qWait(50);
}

void WindowFixture::expectDialogs(const QStringList& answers) {
    answers_ += answers;
    if (!answering_.isActive()) QObject::connect(&answering_, &QTimer::timeout, [this] { answer(); });
    answering_.start(20);
}

void WindowFixture::answer() {
    QWidget* const dialog = QApplication::activeModalWidget();
    auto* const files = qobject_cast<QFileDialog*>(dialog);
    auto* const input = qobject_cast<QInputDialog*>(dialog);
    auto* const box = qobject_cast<QMessageBox*>(dialog);
    const bool imports = dialog != nullptr && dialog->objectName() == "importDialog";
    if (files == nullptr && input == nullptr && box == nullptr && !imports) return;
    if (answers_.isEmpty())
        qFatal("an unexpected dialog: %s", qPrintable(box != nullptr ? box->text() : dialog->windowTitle()));
    const QString given = answers_.takeFirst();
    if (box != nullptr) {
        questions_ << box->text();
        for (QAbstractButton* button : box->buttons())
            if (button->text().remove('&') == given) QTest::mouseClick(button, Qt::LeftButton);
        return;
    }
    if (files != nullptr) files->findChild<QLineEdit*>("fileNameEdit")->setText(given);
    if (input != nullptr) input->setTextValue(given);
    for (const QString& choice : imports ? given.split(',') : QStringList())
        dialog->findChild<QComboBox*>(choice.contains('=') ? "column." + choice.section('=', 0, 0) : "importType")
            ->setCurrentText(choice.section('=', -1));
    static_cast<QDialog*>(dialog)->accept();
}

QString WindowFixture::save(const char* action, const QString& file, QSize size, const std::function<void()>& fill) {
    find<QAction>(action)->trigger();
    if (size.isValid()) {
        find<QSpinBox>("width")->setValue(size.width());
        find<QSpinBox>("height")->setValue(size.height());
    }
    fill();
    type("path", folder_.filePath(file));
    QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    return folder_.filePath(file);
}

QPoint WindowFixture::pixelOf(glm::dvec3 place) {
    const glm::dvec2 pixel = window_->viewport().projection()(place).pixel;
    return QPointF(pixel.x, pixel.y).toPoint();
}

std::uint64_t WindowFixture::hash() {
    const std::uint64_t found = hashOf(session_->capture(true).get().now.snapshot->state);
    if (!session_->isPlaying()) settle();
    return found;
}

double WindowFixture::inForce(const char* parameter) {
    return session_->frame()->settings.parameters[findNamed(session_->model()->parameters, parameter).value()];
}

QString WindowFixture::message(const char* bar) { return find<MessageBar>(bar)->message(); }

}  // namespace warren::test

#ifdef WARREN_SANITIZED
// Nothing is unloaded, so that a report can name the library that leaked.
extern "C" int dlclose(void* /*library*/) noexcept { return 0; }
#endif

// warren-window-tests SUITE [the arguments of Qt Test]
int main(int argc, char** argv) {
    const QTemporaryDir home;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"}) qputenv(variable, home.path().toUtf8());
    warren::prepareApplication();
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    const auto suite = warren::test::suites().find(argc > 1 ? argv[1] : "");
    if (suite == warren::test::suites().end()) qFatal("name a suite");
    return QTest::qExec(std::unique_ptr<QObject>(suite->second()).get(), argc - 1, argv + 1);
}
