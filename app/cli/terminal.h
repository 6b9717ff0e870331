// What long commands share: being interrupted, and telling of their progress.
#pragma once

#include <chrono>
#include <string>

#include "runs/open_run.h"

namespace warren::cli {

// After this, the first SIGINT or SIGTERM only raises the flag, so that files can be written. Another, a second
// or more later, ends the program at once.
void catchInterrupts();
const Abandon& interrupted();

// On standard error.
void tell(Remark kind, const std::string& text);
void note(const std::string& text);
void warn(const std::string& text);  // nothing if it is empty

// A line on standard error that is redrawn in place, on a terminal only.
class ProgressLine {
public:
    ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void show(const std::string& text);

    // Whether it is long enough since the last.
    bool isDue() const;

private:
    bool terminal_, shown_ = false;
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

std::size_t agentsOf(const Simulation& simulation);
void showStep(ProgressLine& progress, const Simulation& simulation, std::int32_t last);

// It can be interrupted, and shows how far it has rewound.
OpenRun begin(RunPlan& plan, bool keepsSeries);

}  // namespace warren::cli
