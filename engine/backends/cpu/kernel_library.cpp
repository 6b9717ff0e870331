#include "backends/cpu/kernel_library.h"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <vector>

#include "core/errors.h"
#include "core/portable.h"
#include "core/system.h"

namespace warren {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t digestLength = 32;

// Guards against accidents only: nobody else can write to the cache.
std::string digestOf(std::string_view text) {
    std::uint64_t first = text.size();
    std::uint64_t second = ~first;
    for (std::size_t place = 0; place < text.size(); place += 8) {
        std::uint64_t word = 0;
        std::memcpy(&word, &text[place], std::min<std::size_t>(8, text.size() - place));
        first = portable::combine(first, word);
        second = portable::combine(second, word + first);
    }
    return fmt::format("{:016x}{:016x}", first, second);
}

fs::path fileOf(const std::string& source, const Compiler& compiler) {
    return digestOf(compiler.identity() + source) + ".so";
}

// Loading a truncated library would kill the process.
bool isWhole(const fs::path& library) {
    std::error_code ignored;
    if (!fs::is_regular_file(library, ignored) || access(library.c_str(), R_OK) != 0) return false;
    const std::string bytes = readFile(library);
    return bytes.size() > digestLength &&
           bytes.ends_with(digestOf(std::string_view(bytes).substr(0, bytes.size() - digestLength)));
}

bool makePrivate(const fs::path& cache) {
    std::error_code ignored;
    fs::create_directories(cache.parent_path(), ignored);
    mkdir(cache.c_str(), S_IRWXU);
    struct stat status{};
    return stat(cache.c_str(), &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

void append(const fs::path& path, std::string_view text) {
    std::ofstream file(path, std::ios::binary | std::ios::app);
    if (!(file << text << std::flush))
        throw RunError(fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(errno)));
}

bool allowsCode(const fs::path& folder) {
    struct statvfs status{};
    return statvfs(folder.c_str(), &status) != 0 || (status.f_flag & ST_NOEXEC) == 0;
}

// The first writer wins. On NFS, replacing a library would pull it from under the other machines that have it loaded.
void publish(const fs::path& built, const fs::path& entry) {
    std::error_code failure;
    fs::create_hard_link(built, entry, failure);
    // Nobody has loaded a damaged entry. This also serves a file system that has no links.
    if (failure && !isWhole(entry)) fs::rename(built, entry, failure);
}

// Keeps an entry that is in use from being dropped as the oldest.
void markUsed(const fs::path& entry) {
    std::error_code ignored;
    const auto now = fs::file_time_type::clock::now();
    if (fs::last_write_time(entry, ignored) < now - std::chrono::hours(1)) fs::last_write_time(entry, now, ignored);
}

void dropOldest(const fs::path& cache) {
    constexpr std::size_t mostKept = 1000;  // about 30 MB
    std::error_code ignored;
    std::vector<std::pair<fs::file_time_type, fs::path>> entries;
    for (const auto& entry : fs::directory_iterator(cache, ignored))
        entries.emplace_back(entry.last_write_time(ignored), entry);
    std::ranges::sort(entries, std::greater());
    for (std::size_t i = mostKept; i < entries.size(); ++i) fs::remove_all(entries[i].second, ignored);
}

}  // namespace

fs::path KernelLibrary::defaultCache() {
    fs::path base = environment("XDG_CACHE_HOME");
    if (!base.is_absolute()) base = fs::path(environment("HOME")) / ".cache";
    return base.is_absolute() ? base / "warren" / "kernels" : fs::path();
}

bool KernelLibrary::isCached(const std::string& source, const fs::path& cache, const Compiler& compiler) {
    return !cache.empty() && isWhole(cache / fileOf(source, compiler));
}

KernelLibrary::KernelLibrary(const std::string& source, const fs::path& cache, const Compiler& compiler) {
    const fs::path name = fileOf(source, compiler);
    const bool isPrivate = !cache.empty() && makePrivate(cache);
    const bool usable = isPrivate && allowsCode(cache);
    wasCached_ = usable && isWhole(cache / name) && load(cache / name);
    if (wasCached_) {
        markUsed(cache / name);
        return;
    }

    const auto buildIn = [&](const ScratchFolder& folder) {
        append(folder / "model.cpp", source);
        compiler.compile(folder / "model.cpp", folder / name);
        append(folder / name, digestOf(readFile(folder / name)));
        return folder / name;
    };
    try {
        if (usable) {
            const ScratchFolder folder(cache);
            publish(buildIn(folder), cache / name);
            dropOldest(cache);
            if (isWhole(cache / name) && load(cache / name)) return;
        }
    } catch (const RunError&) {  // NOLINT(bugprone-empty-catch)
        // The cache may be full or read-only. Any other cause will be met again below.
    }
    const ScratchFolder folder;
    if (!allowsCode(folder / ""))
        throw RunError(fmt::format(
            "the compiled model cannot be loaded: the temporary folder {} is on a file system that forbids running "
            "programs (it is mounted noexec), and the cache {} {}. Set XDG_CACHE_HOME or TMPDIR to a folder on a file "
            "system that allows it",
            fs::temp_directory_path().string(), cache.string(), isPrivate && !usable ? "is too" : "cannot be used"));
    if (!load(buildIn(folder))) throw RunError(fmt::format("cannot load the compiled model: {}", dlerror()));
}

bool KernelLibrary::load(const fs::path& library) {
    handle_.reset(dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL));
    return handle_ != nullptr;
}

void* KernelLibrary::symbol(const std::string& name) const {
    void* const address = dlsym(handle_.get(), name.c_str());
    if (address == nullptr) throw RunError("the compiled model lacks its kernel " + name);
    return address;
}

void KernelLibrary::Close::operator()(void* handle) const { dlclose(handle); }

}  // namespace warren
