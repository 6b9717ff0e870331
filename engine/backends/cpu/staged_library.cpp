#include "backends/cpu/staged_library.h"

namespace warren {

StagedLibrary::StagedLibrary(const std::string& source, Compiling compiling, const std::filesystem::path& cache) {
    const bool optimisesNow = compiling == Compiling::Optimised || KernelLibrary::isCached(source, cache, Compiler());
    library_ = std::make_unique<KernelLibrary>(source, cache, Compiler(optimisesNow));
    if (optimisesNow || compiling == Compiling::Quick) return;
    optimised_ =
        std::async(std::launch::async, [source, cache, compiler = Compiler(true, [this] { return !abandoned_; })] {
            try {
                return std::make_unique<KernelLibrary>(source, cache, compiler);
            } catch (const std::runtime_error&) {
                return std::unique_ptr<KernelLibrary>();  // the quick build still serves
            }
        });
}

bool StagedLibrary::improve() {
    if (!optimised_.valid() || optimised_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return false;
    std::unique_ptr<KernelLibrary> better = optimised_.get();
    if (!better) return false;
    library_ = std::move(better);
    return true;
}

}  // namespace warren
