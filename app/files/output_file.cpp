#include "files/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <random>

#include "core/errors.h"
#include "core/text.h"

namespace warren {

namespace fs = std::filesystem;

void surviveFileSizeLimits() { std::signal(SIGXFSZ, SIG_IGN); }

std::optional<int> descriptorNamed(const fs::path& path) {
    if (path == "/dev/stdout") return STDOUT_FILENO;
    if (path == "/dev/stderr") return STDERR_FILENO;
    const auto number = parseUnsigned(path.filename().string());
    const bool isOwn = path.parent_path() == "/dev/fd" || path.parent_path() == "/proc/self/fd";
    return isOwn && number && *number <= INT32_MAX ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::FILE* openToAppend(const fs::path& path) {
    const std::optional<int> open = descriptorNamed(path);
    if (!open) return std::fopen(path.c_str(), "abe");
    const int copy = fcntl(*open, F_DUPFD_CLOEXEC, 0);
    std::FILE* const file = copy < 0 ? nullptr : fdopen(copy, "wb");
    if (copy >= 0 && file == nullptr) close(copy);
    return file;
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)), target_(path_) {
    if (path_.empty()) throw InputError("cannot write a file with no name");
    std::error_code ignored;
    const fs::file_status status = fs::status(path_, ignored);
    const bool replaces = fs::is_regular_file(status);
    if ((fs::exists(status) && !replaces) || path_.parent_path() == "/dev" || descriptorNamed(path_)) {
        file_.reset(openToAppend(path_));
    } else if (!replaces || access(path_.c_str(), W_OK) == 0) {
        if (replaces) target_ = fs::canonical(path_);
        draft_ = target_.parent_path() / fmt::format(".warren-{:08x}.part", std::random_device()());
        file_.reset(std::fopen(draft_.c_str(), "wbxe"));
    }
    if (!file_) throw InputError(failure(errno));
    if (replaces && !draft_.empty()) fs::permissions(draft_, status.permissions(), ignored);
}

OutputFile::~OutputFile() {
    std::error_code ignored;
    if (!draft_.empty()) fs::remove(draft_, ignored);
}

std::string OutputFile::failure(int error) const {
    return fmt::format("cannot write {}: {}", path_.string(), std::generic_category().message(error));
}

void OutputFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) throw RunError(failure(errno));
}

void OutputFile::commit() {
    if (std::fflush(file_.get()) != 0) throw RunError(failure(errno));
    if (draft_.empty()) return;
    if (fsync(fileno(file_.get())) != 0 || std::rename(draft_.c_str(), target_.c_str()) != 0)
        throw RunError(failure(errno));
    draft_.clear();
}

void writeWhole(const fs::path& path, std::string_view text) {
    OutputFile file(path);
    file.write(text);
    file.commit();
}

}  // namespace warren
