#include "desktop/job.h"

#include <QApplication>
#include <QElapsedTimer>
#include <QLabel>
#include <QProgressDialog>
#include <atomic>

namespace warren {

void runJob(const Job& job, const std::function<bool(double)>& tick) {
    std::atomic<double> share = -1;
    std::atomic<bool> cancelled = false;
    std::future<void> done = std::async(std::launch::async, [&] {
        job([&](double now) {
            share = now;
            if (cancelled) throw Cancelled();
        });
    });
    while (done.wait_for(std::chrono::milliseconds(15)) != std::future_status::ready)
        if (!tick(share)) cancelled = true;
    done.get();
}

void runWithDialog(QWidget* parent, const QString& text, const Job& job) {
    std::optional<QProgressDialog> dialog;
    QElapsedTimer clock;
    clock.start();
    runJob(job, [&](double share) {
        if (!dialog && clock.elapsed() > 400) {
            auto* label = new QLabel(text);
            label->setTextFormat(Qt::PlainText);
            dialog.emplace(parent).setLabel(label);
            dialog->setWindowTitle("Warren");
            dialog->setWindowModality(Qt::WindowModal);
            dialog->setAutoReset(false);
            dialog->show();
        }
        if (dialog && !dialog->wasCanceled()) {
            dialog->setRange(0, share < 0 ? 0 : 100);
            dialog->setValue(static_cast<int>(100 * std::max(share, 0.0)));
        }
        // Until the dialog guards the window, what the user does must wait.
        const bool guarded = dialog && dialog->isVisible();
        QApplication::processEvents(guarded ? QEventLoop::AllEvents : QEventLoop::ExcludeUserInputEvents);
        return !dialog || !dialog->wasCanceled();
    });
}

}  // namespace warren
