// Runs warren-cli as a user does.
#pragma once

#include <fmt/format.h>
#include <sys/wait.h>

#include <nlohmann/json.hpp>

#include "core/text.h"
#include "support/trial.h"

namespace warren::test {

class Cli : public ::testing::Test {
protected:
    // Runs in a scratch folder, and returns the exit status.
    int run(const std::string& arguments, const std::string& prefix = "") {
        const std::string command =
            "cd '" + (folder_ / "").string() + "' && " + prefix + " '" WARREN_CLI "' " + arguments + " >out 2>err";
        const int status = std::system(command.c_str());
        out_ = readFile(folder_ / "out");
        err_ = readFile(folder_ / "err");
        return WEXITSTATUS(status);
    }

    // Of a run that must succeed.
    nlohmann::json json(const std::string& arguments, const std::string& prefix = "") {
        EXPECT_EQ(run(arguments + " --json", prefix), 0) << err_;
        return nlohmann::json::parse(out_);
    }

    // Each command line must be refused as wrong input, with a message that has its text.
    void expectRefused(const std::string& start, const std::map<std::string, std::string>& messages,
                       const std::string& prefix = "") {
        for (const auto& [flags, message] : messages) {
            EXPECT_EQ(run(fmt::format("{} {}", start, flags), prefix), 2) << flags;
            EXPECT_THAT(err_, ::testing::HasSubstr(message)) << flags;
        }
    }

    Words linesOf(const std::string& file) const { return split(trim(readFile(folder_ / file)), '\n'); }

    ScratchFolder folder_;
    std::string out_, err_;
};

}  // namespace warren::test
