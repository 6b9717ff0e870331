#include "backends/cpu/staged_library.h"

#include "codegen/kernels.h"
#include "language/front_end.h"
#include "support/trial.h"

namespace warren::test {
namespace {

namespace fs = std::filesystem;

constexpr const char* source = "extern \"C\" int answer() { return 42; }";

int answerOf(const KernelLibrary& library) { return reinterpret_cast<int (*)()>(library.symbol("answer"))(); }

TEST(KernelCache, IsPrivateAndHealsItself) {
    const ScratchFolder folder;
    const fs::path cache = folder / "cache";
    EXPECT_FALSE(KernelLibrary(source, cache).wasCached());
    EXPECT_TRUE(KernelLibrary(source, cache).wasCached());
    EXPECT_EQ(fs::status(cache).permissions(), fs::perms::owner_all);

    fs::resize_file(fs::directory_iterator(cache)->path(), 1000);
    const KernelLibrary rebuilt(source, cache);
    EXPECT_FALSE(rebuilt.wasCached());
    EXPECT_EQ(answerOf(rebuilt), 42);
}

TEST(KernelCache, IsPassedOverIfItIsUnusableOrOthersCanWriteToIt) {
    const ScratchFolder folder;
    EXPECT_EQ(answerOf(KernelLibrary(source, fs::path(writeText(folder / "file", "")) / "cache")), 42);
    EXPECT_FALSE(KernelLibrary(source, folder / "shared").wasCached());
    fs::permissions(folder / "shared", fs::perms::all);
    EXPECT_FALSE(KernelLibrary(source, folder / "shared").wasCached());
}

// The second builder is overtaken while its compiler runs.
TEST(KernelCache, TheFirstWriterWins) {
    const ScratchFolder folder;
    const fs::path cache = folder / "cache", first = folder / "first";
    fs::path entry;
    const KernelLibrary second(source, cache, Compiler(true, [&] {
                                   if (!entry.empty()) return true;
                                   const KernelLibrary overtaking(source, cache);
                                   for (const auto& file : fs::directory_iterator(cache))
                                       if (file.is_regular_file()) fs::create_hard_link(entry = file.path(), first);
                                   return true;
                               }));
    EXPECT_FALSE(second.wasCached());
    EXPECT_TRUE(fs::equivalent(entry, first));
    EXPECT_EQ(answerOf(second), 42);
}

TEST(StagedLibrary, StartsQuickAndThenTakesTheOptimisedBuild) {
    const ScratchFolder folder;
    const fs::path cache = folder / "cache";
    StagedLibrary library(source, Compiling::QuickAtFirst, cache);
    EXPECT_TRUE(KernelLibrary::isCached(source, cache, Compiler(false)));
    while (library.isImproving()) library.improve();
    EXPECT_TRUE(KernelLibrary::isCached(source, cache, Compiler()));
    EXPECT_EQ(reinterpret_cast<int (*)()>(library.symbol("answer"))(), 42);
    EXPECT_FALSE(StagedLibrary(source, Compiling::QuickAtFirst, cache).isImproving());
}

TEST(StagedLibrary, AQuickBuildGivesTheSameRun) {
    const ScratchFolder empty;
    for (const char* name : {"foxes-rabbits", "fluid"}) {
        Trial optimised(name);
        const std::string cache = environment("XDG_CACHE_HOME");
        setenv("XDG_CACHE_HOME", (empty / "").c_str(), 1);
        Simulation quick(optimised.model(), optimised.settings(), makeBackendQuickly);
        setenv("XDG_CACHE_HOME", cache.c_str(), 1);
        for (int step = 0; step < 5; ++step) quick.step();
        EXPECT_EQ(quick.hash(), optimised.run(5).hash());
    }
}

TEST(GeneratedCode, HoldsNoNameOrValueFromTheModel) {
    const auto text = [](const std::string& name, const std::string& value) {
        return "model \"" + name + "\"\nparam p" + name + " = " + value + "\nworld lattice (9) wrap\nagent A" + name +
               " { var v" + name + " = 0; rule r" + name + " { v" + name + " += p" + name + " } }";
    };
    const auto first = checkModel(text("one", "1"), "one"), second = checkModel(text("two", "2"), "two");
    for (const Dialect dialect : {Dialect::Cpp, Dialect::OpenCl})
        EXPECT_EQ(generateKernels(*first, dialect, Precision::Single).source,
                  generateKernels(*second, dialect, Precision::Single).source);
}

}  // namespace
}  // namespace warren::test
