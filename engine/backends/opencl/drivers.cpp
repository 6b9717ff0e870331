#include "backends/opencl/drivers.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "core/system.h"
#include "core/text.h"

namespace warren {
namespace {

namespace fs = std::filesystem;

// The libraries that the loader tries. Each .icd file names one.
std::vector<std::string> installedDrivers() {
    std::vector<std::string> drivers = split(environment("OCL_ICD_FILENAMES"), ':');
    fs::path vendors = environment("OCL_ICD_VENDORS");
    if (vendors.empty()) vendors = environment("OPENCL_VENDOR_PATH");
    if (vendors.empty()) vendors = "/etc/OpenCL/vendors";
    const auto addNamedIn = [&](const fs::path& file) {
        if (std::string line; std::getline(std::ifstream(file), line)) drivers.emplace_back(trim(line));
    };
    std::error_code notAFolder;
    for (const fs::directory_entry& entry : fs::directory_iterator(vendors, notAFolder))
        if (entry.path().extension() == ".icd") addNamedIn(entry);
    if (notAFolder && vendors.extension() == ".icd") addNamedIn(vendors);
    if (notAFolder && vendors.filename().string().find(".so") != std::string::npos) drivers.push_back(vendors);
    std::erase(drivers, "");
    std::ranges::sort(drivers);
    return drivers;
}

std::string explainDriver(const fs::path& driver, const std::string& error) {
    if (error.find("undefined symbol: _ZN3tbb") == std::string::npos)
        return fmt::format("the OpenCL driver {} is installed, but cannot be loaded: {}", driver.string(), error);
    // A process can hold only one library of a name. A newer TBB serves Warren too.
    const fs::path beside = driver.parent_path() / "libtbb.so.12";
    std::error_code ignored;
    return fmt::format(
        "the OpenCL driver {} needs a newer TBB library than the one that Warren has loaded. To use the driver's own, "
        "start Warren with LD_PRELOAD={}",
        driver.string(), fs::exists(beside, ignored) ? beside.string() : "/the/path/of/its/libtbb.so.12");
}

}  // namespace

std::vector<std::string> brokenDrivers() {
    std::vector<std::string> reasons;
    // One that loads is left open, as the loader leaves it.
    for (const std::string& driver : installedDrivers())
        if (dlopen(driver.c_str(), RTLD_LAZY | RTLD_LOCAL) == nullptr)
            reasons.push_back(explainDriver(driver, dlerror()));
    return reasons;
}

}  // namespace warren
