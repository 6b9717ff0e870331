// Long work on another thread, while the window stays alive.
#pragma once

#include <future>

#include "files/progress.h"

class QString;
class QWidget;

namespace warren {

using Job = std::function<void(const Progress&)>;

// Calls `tick` with the job's progress until it ends, and cancels it once that returns false. Throws what the job
// throws.
void runJob(const Job& job, const std::function<bool(double share)>& tick);

// The same with a dialog, which appears if the job takes more than a moment.
void runWithDialog(QWidget* parent, const QString& text, const Job& job);

// Inside a job: waits, but can be cancelled.
template <class Result>
const Result& await(const std::shared_future<Result>& future, const Progress& progress) {
    while (future.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) progress(-1);
    return future.get();
}

}  // namespace warren
