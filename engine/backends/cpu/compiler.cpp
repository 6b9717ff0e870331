#include "backends/cpu/compiler.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <system_error>

#include <future>
#include "backends/cpu/workers.h"
#include "core/errors.h"
#include "core/programs.h"
#include "core/system.h"
#include "core/text.h"

namespace warren {
namespace {

namespace fs = std::filesystem;

// Contraction and fast-math would make results depend on the machine. Each part of fast-math is named, as GCC lets a
// part that was asked for by name stand. These follow the user's own flags, and so overrule them.
constexpr std::string_view exactFlags =
    "-fno-fast-math -fno-unsafe-math-optimizations -fno-associative-math -fno-reciprocal-math -fno-finite-math-only "
    "-fsigned-zeros -ffp-contract=off";

// -nostdlib saves a tenth of a second; the few functions that the compiler may still call are already in the process.
constexpr std::string_view libraryFlags =
    "-std=c++17 -fno-math-errno -fno-trapping-math -fno-exceptions -fno-stack-protector -fno-tree-slp-vectorize -w "
    "-pipe -fPIC -shared -nostdlib";

#if defined(__x86_64__)
constexpr std::string_view thisProcessor = "-march=native", machineFlags = "-mfpmath=sse -mprefer-vector-width=512";
#elif defined(__aarch64__)
// The helpers of outline atomics are in a static library, which -nostdlib leaves out.
constexpr std::string_view thisProcessor = "-mcpu=native", machineFlags = "-mno-outline-atomics";
#else
constexpr std::string_view thisProcessor = "-mcpu=native", machineFlags;
#endif

constexpr std::string_view withoutCompiler =
    ". The interpreter gives the same results with no compiler, but slowly: choose it with --backend reference";

bool namesProcessor(const std::string& flag) { return flag.starts_with("-march=") || flag.starts_with("-mcpu="); }

std::vector<std::string> findCompiler() {
    for (const char* variable : {"WARREN_CXX", "CXX"}) {
        const std::string value(trim(environment(variable)));
        if (value.empty()) continue;
        std::vector<std::string> words = findProgram(value) ? std::vector{value} : split(value, ' ');
        std::erase(words, "");
        const auto program = findProgram(words[0]);
        if (!program)
            throw RunError(fmt::format("the C++ compiler '{}', named by {}, was not found{}", words[0], variable,
                                       withoutCompiler));
        words[0] = *program;
        return words;
    }
    for (const char* name : {"g++", "c++", "clang++"})
        if (const auto program = findProgram(name)) return {*program};
    throw RunError(
        "no C++ compiler was found on the PATH (g++, c++ or clang++), and the CPU back end needs one to build a model. "
        "Install g++, or name a compiler in WARREN_CXX" +
        std::string(withoutCompiler));
}

std::string processorIdentity() {
    std::ifstream file("/proc/cpuinfo");
    std::string identity;
    for (std::string line; std::getline(file, line) && !line.empty();)
        for (const char* key : {"model", "flags", "Features", "CPU part"})
            if (line.starts_with(key)) identity += line;
    return identity;
}

}  // namespace

Compiler::Compiler(bool optimises, std::function<bool()> goOn)
    : command_(findCompiler()), goOn_(std::move(goOn)), optimises_(optimises) {
    command_.emplace_back(optimises ? "-O3" : "-Og");
    if (!optimises) command_.emplace_back("-DW_QUICK");  // leaves out what pays only when it is vectorised
    if (std::ranges::none_of(command_, namesProcessor)) command_.emplace_back(thisProcessor);
    for (const std::string_view flags : {exactFlags, libraryFlags, machineFlags})
        std::ranges::move(split(flags, ' '), std::back_inserter(command_));
    std::erase(command_, "");
}

std::string Compiler::identity() const {
    std::error_code ignored;
    return fmt::format("{} {} {} {}", join(command_, " "), fs::file_size(command_[0], ignored),
                       fs::last_write_time(command_[0], ignored).time_since_epoch().count(), processorIdentity());
}

// Each half must read the preludes, which a small model is not worth.
void Compiler::compile(const fs::path& source, const fs::path& library) const {
    constexpr std::uintmax_t leastHalved = 140'000;
    if (!optimises_ || fs::file_size(source) < leastHalved || Workers::available() < 2) return run({source}, library);
    const auto compileHalf = [&](int half) {
        const fs::path object = fs::path(library).replace_extension(fmt::format("{}.o", half));
        run({"-c", fmt::format("-DW_HALVES_WANTED={}", half), source}, object);
        return object.string();
    };
    std::future<std::string> second = std::async(std::launch::async, compileHalf, 2);
    run({compileHalf(1), second.get()}, library);
}

void Compiler::run(std::vector<std::string> arguments, const fs::path& output) const {
    arguments.insert(arguments.begin(), command_.begin(), command_.end());
    arguments.insert(arguments.end(), {"-o", output});
    const fs::path log = fs::path(output).replace_extension("log");
    if (runProgram("the C++ compiler", arguments, log, goOn_) && fs::exists(output)) return;
    throw RunError(fmt::format("the C++ compiler {} failed on the model's generated code:\n{}", command_[0],
                               readFile(log).substr(0, 2000)));
}

}  // namespace warren
