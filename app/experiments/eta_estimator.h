// How far an experiment has come, and how long the rest may take.
#pragma once

#include <fmt/format.h>

#include <chrono>
#include <cmath>

namespace warren {

class EtaEstimator {
public:
    // `made` are those of the runs that were made since it began.
    std::string text(std::uint64_t done, std::uint64_t all, std::uint64_t made) const {
        const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
        std::string count = fmt::format("{} of {} runs", done, all);
        if (made < 4 || seconds < 2) return count;
        const double left = seconds * static_cast<double>(all - done) / static_cast<double>(made);
        const auto [unit, name] = left < 100       ? std::pair(1, "s")
                                  : left < 6000    ? std::pair(60, "min")
                                  : left < 200'000 ? std::pair(3600, "h")
                                                   : std::pair(86'400, "days");
        return fmt::format("{}, about {:.0f} {} left", count, std::ceil(left / unit), name);
    }

private:
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace warren
