#include "core/resources.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>
#include <vector>

#include "core/text.h"

namespace warren {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> linesOfFile(const fs::path& path) {
    std::vector<std::string> lines;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) lines.push_back(line);
    return lines;
}

// Nothing for a missing file, and for "max" and -1, which both mean that there is no limit.
std::optional<std::uint64_t> numberInFile(const fs::path& path, std::size_t word = 0) {
    const std::vector<std::string> lines = linesOfFile(path);
    const std::vector<std::string> words = lines.empty() ? lines : split(lines[0], ' ');
    return word < words.size() ? parseUnsigned(words[word]) : std::nullopt;
}

void tighten(CgroupLimits& limits, const fs::path& group) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"})
        limits.memory = std::min<std::size_t>(limits.memory, numberInFile(group / name).value_or(SIZE_MAX));
    const auto addQuota = [&](std::optional<std::uint64_t> quota, std::optional<std::uint64_t> period) {
        if (quota > 0U && period > 0U) limits.cores = std::min<std::size_t>(limits.cores, (*quota - 1) / *period + 1);
    };
    addQuota(numberInFile(group / "cpu.max"), numberInFile(group / "cpu.max", 1));
    addQuota(numberInFile(group / "cpu.cfs_quota_us"), numberInFile(group / "cpu.cfs_period_us"));
}

// `mount` is a line of mountinfo, in words. It ends with the type of file system, its source and its options.
// `controllers` is empty in version 2.
bool isMountOf(const std::vector<std::string>& mount, const std::string& controllers) {
    if (mount.size() < 10) return false;
    const std::string& type = mount[mount.size() - 3];
    if (controllers.empty()) return type == "cgroup2";
    return type == "cgroup" && std::ranges::count(split(mount.back(), ','), split(controllers, ',')[0]) > 0;
}

}  // namespace

CgroupLimits readCgroupLimits(const fs::path& root) {
    CgroupLimits limits;
    const std::vector<std::string> mounts = linesOfFile(root / "proc/self/mountinfo");
    for (const std::string& membership : linesOfFile(root / "proc/self/cgroup")) {
        const std::vector<std::string> parts = split(membership, ':');  // a number, the controllers and the group
        if (parts.size() < 3) continue;
        const fs::path group = membership.substr(parts[0].size() + parts[1].size() + 2);
        for (const std::string& line : mounts) {
            const std::vector<std::string> mount = split(line, ' ');
            if (!isMountOf(mount, parts[1])) continue;
            // A container mounts only its own part of the tree.
            fs::path folder = root / fs::path(mount[4]).relative_path();
            tighten(limits, folder);
            for (const fs::path& name : group.lexically_relative(mount[3])) {
                if (name == "..") break;
                tighten(limits, folder /= name);
            }
        }
    }
    return limits;
}

const CgroupLimits& cgroupLimits() {
    static const CgroupLimits limits = readCgroupLimits();
    return limits;
}

std::size_t memoryLimit(std::size_t sharers) {
    const auto machine = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::size_t>(getpagesize());
    std::size_t limit = std::min(machine, cgroupLimits().memory) / sharers;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
        if (rlimit set{}; getrlimit(resource, &set) == 0) limit = std::min<std::size_t>(limit, set.rlim_cur);
    return limit;
}

}  // namespace warren
