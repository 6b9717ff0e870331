#include "cli/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>

namespace warren::cli {
namespace {

Abandon& interruption() {
    static Abandon flag{false};
    return flag;
}

}  // namespace

void catchInterrupts() {
    struct sigaction action{};
    action.sa_handler = [](int) { interruption() = true; };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

const Abandon& interrupted() { return interruption(); }

void note(const std::string& text) { fmt::print(stderr, "warren-cli: note: {}\n", text); }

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

}  // namespace warren::cli
