// The system's C++ compiler, started without a shell.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace warren {

class Compiler {
public:
    // $WARREN_CXX, else $CXX, else the first of g++, c++ and clang++ on the PATH. Throws RunError if there is none.
    // It builds for this processor, unless the variable names another with -march or -mcpu.
    // It is stopped if `goOn` returns false.
    explicit Compiler(bool optimises = true, std::function<bool()> goOn = {});

    const std::string& program() const { return command_[0]; }

    // Differs whenever the same source might give other code: with the compiler, its flags or the processor.
    std::string identity() const;

    // Makes a shared library. Throws RunError with the compiler's own words.
    void compile(const std::filesystem::path& source, const std::filesystem::path& library) const;

private:
    void run(std::vector<std::string> arguments, const std::filesystem::path& output) const;

    std::vector<std::string> command_;
    std::function<bool()> goOn_;
    bool optimises_;
};

}  // namespace warren
