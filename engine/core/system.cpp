#include "core/system.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <system_error>

#include "core/errors.h"

namespace warren {

std::string environment(const char* name) {
    const char* const value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::string readFile(const std::filesystem::path& path, std::size_t limit) {
    const auto refuse = [&](const std::string& reason) {
        throw InputError(fmt::format("cannot read {}: {}", path.string(), reason));
    };
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
    if (!file) refuse(std::generic_category().message(errno));
    const auto requireWithinLimit = [&](std::uintmax_t size) {
        if (size > limit) refuse(fmt::format("it is larger than the limit of {} bytes", limit));
    };
    std::string text;
    std::error_code unknown;  // as that of a pipe is
    if (const std::uintmax_t size = std::filesystem::file_size(path, unknown); !unknown) {
        requireWithinLimit(size);
        text.reserve(size);
    }
    std::array<char, 0x10000> block{};
    for (std::size_t size = block.size(); size == block.size();) {
        size = std::fread(block.data(), 1, block.size(), file.get());
        requireWithinLimit(text.size() + size);
        text.append(block.data(), size);
    }
    if (std::ferror(file.get()) != 0) refuse(std::generic_category().message(errno));
    return text;
}

// On Linux, niceness belongs to a thread.
void yieldToOtherThreads() { setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 10); }

ScratchFolder::ScratchFolder(const std::filesystem::path& parent) {
    std::string pattern = parent / "warren-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
        throw RunError(fmt::format("cannot make a working folder in {}: {}", parent.string(),
                                   std::generic_category().message(errno)));
    path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

}  // namespace warren
