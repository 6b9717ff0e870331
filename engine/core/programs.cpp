#include "core/programs.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <thread>

#include "core/errors.h"
#include "core/system.h"
#include "core/text.h"

namespace warren {

namespace fs = std::filesystem;

std::optional<fs::path> findProgram(const std::string& name) {
    const auto runs = [](const fs::path& path) {
        std::error_code ignored;
        return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
    };
    if (name.find('/') != std::string::npos) return runs(name) ? std::optional<fs::path>(name) : std::nullopt;
    for (const std::string& folder : split(environment("PATH"), ':'))
        if (!folder.empty() && runs(fs::path(folder) / name)) return fs::path(folder) / name;
    return std::nullopt;
}

bool runProgram(std::string_view what, std::vector<std::string> words, const fs::path& log,
                const std::function<bool()>& goOn) {
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    // One that may be stopped gets a process group, so that the programs that it starts stop too.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    if (goOn) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t child = 0;
    const int error = posix_spawn(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw RunError(
            fmt::format("{} {} could not be started: {}", what, words[0], std::generic_category().message(error)));
    for (int status = 0;;) {
        const pid_t ended = waitpid(child, &status, goOn ? WNOHANG : 0);
        if (ended == child || (ended < 0 && errno != EINTR)) return status == 0;
        if (ended != 0) continue;
        if (!goOn()) kill(-child, SIGTERM);
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
}

}  // namespace warren
