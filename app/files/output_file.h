// A file that appears whole or not at all. It is written beside its path and renamed, so a failure keeps what was
// there.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string_view>

namespace warren {

// Makes a limit on the size of files a failed write, as a full disk is, rather than the end of the process.
void surviveFileSizeLimits();

// For a path such as /dev/stdout, which stands for a file that this process has open.
std::optional<int> descriptorNamed(const std::filesystem::path& path);

// As fopen. A file that is open already is shared, not opened again: in a batch job's log, what the shell wrote next
// would overwrite what was written here.
std::FILE* openToAppend(const std::filesystem::path& path);

class OutputFile {
public:
    // Throws InputError with the path and the reason if it cannot be written, so open it before long work.
    explicit OutputFile(std::filesystem::path path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    // These throw RunError, as when the disk is full.
    void write(std::string_view bytes);
    void commit();

private:
    std::string failure(int error) const;

    std::filesystem::path path_, target_;
    std::filesystem::path draft_;  // empty for a pipe or a device, which is written directly
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
};

void writeWhole(const std::filesystem::path& path, std::string_view text);

}  // namespace warren
