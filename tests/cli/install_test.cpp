// What `cmake --install` leaves.
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

TEST_F(Cli, AnInstalledCopyRunsFromAMovedPrefixAndHasItsManPageAndCompletion) {
    const auto shell = [&](const std::string& commands) {
        writeText(folder_ / "script", commands);
        EXPECT_EQ(run("--version >/dev/null && bash -e script"), 0) << commands << err_;
        return out_;
    };
    shell("'" WARREN_CMAKE "' --install '" WARREN_BUILD "' --prefix first; mv first 'a prefix'");
    EXPECT_EQ(nlohmann::json::parse(shell("'a prefix/bin/warren-cli' run eden --steps 3 --json"))["hash"],
              json("run eden --steps 3")["hash"]);

    const std::string page = readFile(folder_ / "a prefix/share/man/man1/warren-cli.1");
    for (const char* part : {".SS calibrate\n", ".B \\&\\-\\-seed N\n\\&Seed of all random numbers"})
        EXPECT_THAT(page, HasSubstr(part));

    const auto completed = [&](const std::string& line) {
        return shell(
            "PATH=\"$PWD/a prefix/bin:$PATH\"; . 'a prefix/share/bash-completion/completions/warren-cli'\n"
            "COMP_LINE='" +
            line +
            "'; read -ra COMP_WORDS <<<$COMP_LINE; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n"
            "set +e; _warren ${COMP_WORDS[0]} ${COMP_WORDS[-1]} ${COMP_WORDS[-2]}; echo -n ${COMPREPLY[@]}");
    };
    EXPECT_EQ(completed("warren-cli s"), "sweep sensitivity spectrum");
    EXPECT_EQ(completed("warren-cli run mapk"), "mapk-oscillating mapk-sigmoid");
    EXPECT_EQ(completed("warren-cli run eden --str"), "--structure");
    EXPECT_EQ(completed("warren-cli run foxes-rabbits --preset c"), "clusters cycles");
    EXPECT_EQ(completed("warren boi"), "boids boids-3d");
}

}  // namespace
}  // namespace warren::test
