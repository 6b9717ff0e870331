// The little that the engine asks of the operating system.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>

namespace warren {

// Empty if the variable is not set.
std::string environment(const char* name);

// Throws InputError with the path and the reason, also if the file is longer than `limit` bytes.
std::string readFile(const std::filesystem::path& path, std::size_t limit = SIZE_MAX);

// Lowers the priority of this thread and of those it starts, so that a busy run cannot starve the window.
void yieldToOtherThreads();

// A private folder that is removed with all it holds.
class ScratchFolder {
public:
    // Throws RunError if it cannot be made.
    explicit ScratchFolder(const std::filesystem::path& parent = std::filesystem::temp_directory_path());
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

}  // namespace warren
