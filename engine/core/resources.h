// How much memory and processor time this process may use. Containers, Slurm and systemd all limit those through
// control groups (cgroups), of version 1 or 2.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>

namespace warren {

// The tightest limits of a process's groups and of all the groups above them. SIZE_MAX where there is none.
struct CgroupLimits {
    std::size_t memory = SIZE_MAX;  // bytes
    std::size_t cores = SIZE_MAX;   // the quota of processor time, rounded up
};

// Those of this process. `root` is the folder that holds proc and sys.
CgroupLimits readCgroupLimits(const std::filesystem::path& root = "/");

// As they were when this was first called.
const CgroupLimits& cgroupLimits();

// In bytes: the least of this process's own limits and of its share of the machine and of its control group, which
// `sharers` processes use alike.
std::size_t memoryLimit(std::size_t sharers = 1);

}  // namespace warren
