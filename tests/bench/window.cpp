// Opens the real window as `warren` does, and reports how it fares up to step 400, and then how long an edit
// to the code takes to act.
//
//   warren-window-bench [MODEL]
#include <fmt/core.h>
#include <sys/resource.h>

#include <QApplication>
#include <QDateTime>
#include <QElapsedTimer>

#include "desktop/main_window.h"
#include "desktop/theme.h"
#include "desktop/viewport/viewport.h"
#include "files/model_library.h"

namespace {

// The edit is new each time, so it is never in the cache.
double secondsToApply(warren::Session& session, warren::Workspace& workspace) {
    const auto unique = QDateTime::currentMSecsSinceEpoch() % 1'000'000'000;
    workspace.document().replace(workspace.document().code() +
                                 fmt::format("\nagent Newcomer {{ var n = {} }}\n", unique));
    QElapsedTimer clock;
    clock.start();
    workspace.apply(false);
    while (!workspace.isCodeRunning() || session.frame()->step == session.history().markers.back().step)
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    return static_cast<double>(clock.elapsed()) / 1000;
}

}  // namespace

int main(int argc, char** argv) {
    QElapsedTimer clock;
    clock.start();
    warren::prepareApplication();
    const QApplication application(argc, argv);
    warren::Session session;
    warren::MainWindow window(session);
    window.show();
    window.workspace().open(QApplication::arguments().value(1, warren::defaultModel));

    const warren::Viewport* viewport = &window.viewport();
    const auto seconds = [&] { return static_cast<double>(clock.elapsed()) / 1000; };
    QEventLoop running;
    double firstStep = 0;
    std::size_t framesBefore = 0;
    QObject::connect(&session, &warren::Session::frameArrived, [&] {
        if (firstStep == 0 && session.frame()->step > 0) {
            firstStep = seconds();
            framesBefore = viewport->framesDrawn();
        }
        if (session.frame()->step >= 400) running.exit(0);
    });
    QObject::connect(&session, &warren::Session::failed, [](const QString& message) {
        fmt::print(stderr, "{}\n", message.toStdString());
        std::exit(1);
    });
    running.exec();
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    fmt::print("first step at {:.1f} s, step 400 at {:.1f} s, {:.1f} frames/s, peak memory {} MB, window {}x{}\n",
               firstStep, seconds(),
               static_cast<double>(viewport->framesDrawn() - framesBefore) / (seconds() - firstStep),
               usage.ru_maxrss / 1024, window.width(), window.height());
    fmt::print("from Apply to the next step {:.2f} s\n", secondsToApply(session, window.workspace()));
}
