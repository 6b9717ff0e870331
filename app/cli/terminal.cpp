#include "cli/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <numeric>

namespace warren::cli {
namespace {

Abandon& interruption() {
    static Abandon flag{false};
    return flag;
}

// `timeout` and some launchers send each signal twice, which must not count as the second.
void takeSignal(int number) {
    using Clock = std::chrono::steady_clock;
    static constinit std::atomic<Clock::time_point> first{Clock::time_point()};
    Clock::time_point earlier;
    interruption() = true;
    if (first.compare_exchange_strong(earlier, Clock::now()) || Clock::now() - earlier < std::chrono::seconds(1))
        return;
    std::signal(number, SIG_DFL);
    std::raise(number);
}

}  // namespace

void catchInterrupts() {
    struct sigaction action{};
    action.sa_handler = takeSignal;
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

const Abandon& interrupted() { return interruption(); }

void tell(Remark kind, const std::string& text) {
    constexpr std::array prefixes = {"warren-cli: note: ", "warren-cli: warning: ", ""};
    fmt::print(stderr, "{}{}\n", prefixes[static_cast<std::size_t>(kind)], text);
}

void note(const std::string& text) { tell(Remark::Note, text); }

void warn(const std::string& text) {
    if (!text.empty()) tell(Remark::Warning, text);
}

ProgressLine::ProgressLine() : terminal_(isatty(STDERR_FILENO) == 1) {}

ProgressLine::~ProgressLine() {
    if (shown_) std::fputs("\r\033[K", stderr);
}

void ProgressLine::show(const std::string& text) {
    last_ = std::chrono::steady_clock::now();
    shown_ = terminal_;
    if (terminal_) fmt::print(stderr, "\r{}\033[K", text);
}

bool ProgressLine::isDue() const {
    return terminal_ && std::chrono::steady_clock::now() - last_ >= std::chrono::milliseconds(200);
}

std::size_t agentsOf(const Simulation& simulation) {
    const std::vector<std::size_t> counts = simulation.counts();
    return std::reduce(counts.begin(), counts.end());
}

void showStep(ProgressLine& progress, const Simulation& simulation, std::int32_t last) {
    if (progress.isDue())
        progress.show(fmt::format("step {} of {}, {} agents", simulation.steps(), last, agentsOf(simulation)));
}

OpenRun begin(RunPlan& plan, bool keepsSeries) {
    ProgressLine progress;
    return {plan, {keepsSeries}, interrupted(), [&](std::int32_t step) {
                if (progress.isDue()) progress.show(fmt::format("replaying step {} of {}", step, plan.first));
            }};
}

}  // namespace warren::cli
