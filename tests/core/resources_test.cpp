#include "core/resources.h"

#include "support/trial.h"

namespace warren::test {
namespace {

CgroupLimits limitsAmong(const std::map<std::string, std::string>& files) {
    const ScratchFolder root;
    for (const auto& [path, text] : files) {
        std::filesystem::create_directories((root / path).parent_path());
        writeText(root / path, text + "\n");
    }
    return readCgroupLimits(root / "");
}

constexpr const char* unifiedMount = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate";

TEST(Cgroups, TheTightestLimitOnTheWayDownCounts) {
    const CgroupLimits limits = limitsAmong({{"proc/self/mountinfo", unifiedMount},
                                             {"proc/self/cgroup", "0::/slurm/job_7/step_0"},
                                             {"sys/fs/cgroup/slurm/memory.max", "9000"},
                                             {"sys/fs/cgroup/slurm/job_7/memory.max", "4096"},
                                             {"sys/fs/cgroup/slurm/job_7/cpu.max", "250000 100000"},
                                             {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max"},
                                             {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000"},
                                             {"sys/fs/cgroup/slurm/job_8/memory.max", "1"}});
    EXPECT_EQ(limits.memory, 4096U);
    EXPECT_EQ(limits.cores, 3U);
}

TEST(Cgroups, AContainerOfVersionOneMountsOnlyItsOwnGroups) {
    const CgroupLimits limits =
        limitsAmong({{"proc/self/mountinfo",
                      "31 25 0:27 /docker/a /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
                      "32 25 0:28 /docker/a /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory"},
                     {"proc/self/cgroup", "4:memory:/docker/a/inner\n2:cpu,cpuacct:/docker/a"},
                     {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712"},
                     {"sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "8192"},
                     {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000"},
                     {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"}});
    EXPECT_EQ(limits.memory, 8192U);
    EXPECT_EQ(limits.cores, 1U);
}

TEST(Cgroups, ThereMayBeNone) {
    EXPECT_EQ(limitsAmong({}).memory, SIZE_MAX);
    EXPECT_EQ(limitsAmong({{"proc/self/mountinfo", unifiedMount}, {"proc/self/cgroup", "0::/"}}).cores, SIZE_MAX);
}

}  // namespace
}  // namespace warren::test
