// A model's kernels, which can start as a quick build and be replaced by an optimised one while the model runs.
// Optimising takes several times as long as the quick build, and changes no result.
#pragma once

#include <atomic>
#include <future>

#include "backends/cpu/cpu_backend.h"
#include "backends/cpu/kernel_library.h"

namespace warren {

class StagedLibrary {
public:
    StagedLibrary(const std::string& source, Compiling compiling,
                  const std::filesystem::path& cache = KernelLibrary::defaultCache());
    StagedLibrary(const StagedLibrary&) = delete;
    StagedLibrary& operator=(const StagedLibrary&) = delete;
    ~StagedLibrary() { abandoned_ = true; }

    void* symbol(const std::string& name) const { return library_->symbol(name); }
    bool isImproving() const { return optimised_.valid(); }

    // Takes the optimised build if it has become ready. If it does, earlier symbols are void.
    bool improve();

private:
    std::atomic<bool> abandoned_ = false;
    std::unique_ptr<KernelLibrary> library_;
    std::future<std::unique_ptr<KernelLibrary>> optimised_;
};

}  // namespace warren
