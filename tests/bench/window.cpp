// Opens the real window as `warren` does, and reports how it fares up to step 400, what drawing costs the simulation,
// how twins fare, how long an edit to the code takes to act, and how a million agents are drawn.
//
//   warren-window-bench [MODEL]
#include <fmt/format.h>
#include <sys/resource.h>

#include <QApplication>
#include <QDateTime>
#include <QDeadlineTimer>
#include <QElapsedTimer>

#include "desktop/main_window.h"
#include "desktop/theme.h"
#include "desktop/viewport/viewport.h"
#include "files/model_library.h"
#include "run/edit_text.h"

namespace {

double secondsUntil(const std::function<bool()>& done) {
    QElapsedTimer clock;
    clock.start();
    while (!done()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    return static_cast<double>(clock.elapsed()) / 1000;
}

// The time of 400 steps at full speed in the window, over that with no window.
double costOfDrawing(warren::Session& session) {
    session.setPlaying(false);
    session.restart();
    secondsUntil([&] { return session.isIdle(); });
    warren::Simulation alone(session.frame()->model, session.settings());
    const double without = secondsUntil([&] {
        while (alone.steps() < 400 && alone.step()) alone.plots();
        return true;
    });
    session.setSpeed(0);
    session.setPlaying(true);
    const double with = secondsUntil([&] { return session.frame()->step >= 400; });
    session.setSpeed(warren::Session::defaultSpeed);
    return with / without;
}

// The camera never rests, so each frame is drawn anew.
double framesASecond(warren::Viewport& viewport) {
    const auto moving = QObject::connect(&viewport, &QOpenGLWindow::frameSwapped, [&] { viewport.zoom(1.0001); });
    const std::size_t before = viewport.framesDrawn();
    viewport.zoom(1.0001);
    const QDeadlineTimer deadline(3000);
    const double seconds = secondsUntil([&] { return deadline.hasExpired(); });
    QObject::disconnect(moving);
    return static_cast<double>(viewport.framesDrawn() - before) / seconds;
}

// Over the same first 400 steps.
double framesOfTwins(warren::Session& session, const warren::Viewport& viewport, bool marks) {
    session.setPlaying(false);
    session.restart();
    session.markDifferences(marks);
    session.fork();
    secondsUntil([&] { return session.isIdle(); });
    if (marks) session.change({warren::SetOrder{warren::Order::TwoPhaseOrdered}});
    std::size_t frames = 0;
    const auto counting = QObject::connect(&viewport, &QOpenGLWindow::frameSwapped, [&, last = 0]() mutable {
        frames += std::exchange(last, session.frame()->step) != last ? 1 : 0;
    });
    session.setPlaying(true);
    const double seconds = secondsUntil([&] { return session.frame()->step >= 400; });
    QObject::disconnect(counting);
    session.keepSide(0);
    secondsUntil([&] { return session.isEditable(); });
    return static_cast<double>(frames) / seconds;
}

void drawMillion(warren::Session& session, warren::Viewport& viewport, const char* name,
                 const std::vector<std::pair<const char*, const char*>>& parameters) {
    session.mayRestart = [] { return true; };
    session.start(warren::openModel(name));
    secondsUntil([&] { return session.isEditable(); });
    session.setPlaying(false);
    warren::Preset million{"million", "", session.settings().parameters};
    for (const auto& [key, value] : parameters) {
        const auto set = std::get<warren::SetParameter>(warren::parseParameterEdit(*session.model(), key, value));
        million.values[set.parameter] = set.value;
    }
    session.choosePreset(million);
    secondsUntil([&] { return session.isIdle(); });
    const double paused = framesASecond(viewport);
    session.setPlaying(true);
    fmt::print("{}, a million agents: {:.1f} frames/s paused, {:.1f} running\n", name, paused, framesASecond(viewport));
}

// The edit is new each time, so it is never in the cache.
double secondsToApply(warren::Session& session, warren::Workspace& workspace) {
    const auto unique = QDateTime::currentMSecsSinceEpoch() % 1'000'000'000;
    workspace.document().replace(workspace.document().code() +
                                 fmt::format("\nagent Newcomer {{ var n = {} }}\n", unique));
    return secondsUntil([&] { return workspace.apply(false); }) + secondsUntil([&] {
               return workspace.isCodeRunning() && session.frame()->step != session.history().markers.back().step;
           });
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
    fmt::print("at full speed, the window takes {:.2f} times as long\n", costOfDrawing(session));
    const double plain = framesOfTwins(session, *viewport, false);
    fmt::print("twins: {:.1f} frames/s, and {:.1f} with their differences marked\n", plain,
               framesOfTwins(session, *viewport, true));
    fmt::print("from Apply to the next step {:.2f} s\n", secondsToApply(session, window.workspace()));
    drawMillion(session, window.viewport(), "foxes-rabbits",
                {{"size", "1200"}, {"patch", "1200"}, {"rabbits", "800000"}, {"foxes", "200000"}});
    drawMillion(session, window.viewport(), "circles", {{"width", "465"}});
}
