// Generated C++, compiled and loaded. Libraries are kept in a cache that only this user can write, named by a hash of
// the source and the compiler's identity. Each enters whole and is never replaced, so processes and machines can share
// the cache. It ends with a checksum, so a damaged one is rebuilt. If the cache cannot be used, the library is built in
// a temporary folder.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "backends/cpu/compiler.h"

namespace warren {

class KernelLibrary {
public:
    // $XDG_CACHE_HOME/warren/kernels, or the same under ~/.cache.
    static std::filesystem::path defaultCache();

    explicit KernelLibrary(const std::string& source, const std::filesystem::path& cache = defaultCache(),
                           const Compiler& compiler = Compiler());
    static bool isCached(const std::string& source, const std::filesystem::path& cache, const Compiler& compiler);

    void* symbol(const std::string& name) const;
    bool wasCached() const { return wasCached_; }

private:
    struct Close {
        void operator()(void* handle) const;
    };

    bool load(const std::filesystem::path& library);

    std::unique_ptr<void, Close> handle_;
    bool wasCached_ = false;
};

}  // namespace warren
