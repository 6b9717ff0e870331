// warren-cli on machines with unusual compilers, drivers and file systems.
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

class Machine : public Cli {
protected:
    void SetUp() override {
        writeText(folder_ / "m.warren",
                  "world continuous (9, 9) wrap\nagent A { var a = random(1.0)\nact { a = sin(a / 3 + 7) / 3 } }\n"
                  "start { create 50 A }");
    }

    std::string script(const std::string& name, const std::string& line) {
        const std::string path = writeText(folder_ / name, "#!/bin/sh\n" + line + "\n");
        std::filesystem::permissions(path, std::filesystem::perms::owner_all);
        return path;
    }
};

TEST_F(Machine, WithNoCompilerIsOfferedTheInterpreter) {
    EXPECT_NE(run("run m.warren", "WARREN_CXX=/nowhere/g++"), 0);
    EXPECT_THAT(err_, HasSubstr("--backend reference"));
    const auto interpreted = json("run m.warren --backend reference --inspect A=3", "WARREN_CXX=/nowhere/g++");
    EXPECT_EQ(interpreted["backend"], "reference");
    EXPECT_EQ(interpreted["hash"], json("run m.warren --at 4:backend=reference --at 7:backend=cpu")["hash"]);
    EXPECT_EQ(interpreted["hash"], json("run m.warren")["hash"]);
}

TEST_F(Machine, FastMathInTheCompilersFlagsIsOverruled) {
    const auto plain = json("run m.warren");
    EXPECT_EQ(json("run m.warren", "WARREN_CXX='g++ -Ofast -freciprocal-math -ffinite-math-only'")["hash"],
              plain["hash"]);
    EXPECT_EQ(err_, "");
}

TEST_F(Machine, ACompilerThatInsistsOnFastMathFailsTheSelfTest) {
    const std::string compiler = "WARREN_CXX=" + script("cxx", "exec g++ \"$@\" -ffast-math");
    for (const char* command : {"run m.warren", "sweep m.warren --steps 1"}) {
        EXPECT_EQ(run(command, compiler), 0);
        EXPECT_THAT(err_, HasSubstr("warning: the code that the C++ compiler makes is not exact"));
    }
    run("devices", compiler + " OCL_ICD_VENDORS=.");
    EXPECT_THAT(out_, HasSubstr("NOT EXACT: in single precision"));
    EXPECT_THAT(out_, HasSubstr("in double precision"));
}

TEST_F(Machine, ADeviceIsTestedInDoublePrecisionToo) {
    EXPECT_EQ(run("devices", "POCL_EXTRA_BUILD_FLAGS=-cl-fast-relaxed-math OCL_ICD_VENDORS=pocl.icd"), 0);
    EXPECT_THAT(out_, HasSubstr("in double precision it fails"));
}

TEST_F(Machine, ADriverThatCannotBeLoadedIsNamedWithTheRemedy) {
    writeText(folder_ / "driver.cpp", "namespace tbb { extern int newer; } int* use = &tbb::newer;");
    ASSERT_EQ(std::system(fmt::format("cd '{}' && g++ -shared -fPIC driver.cpp -o driver.so && touch libtbb.so.12",
                                      (folder_ / "").string())
                              .c_str()),
              0);
    writeText(folder_ / "new.icd", (folder_ / "driver.so").string() + "\n");
    writeText(folder_ / "gone.icd", "libgone.so\n");
    EXPECT_EQ(run("run m.warren --backend opencl", "OCL_ICD_VENDORS=."), 1);
    EXPECT_THAT(err_, HasSubstr("LD_PRELOAD=" + (folder_ / "libtbb.so.12").string()));
    EXPECT_THAT(err_, HasSubstr("libgone.so is installed, but cannot be loaded"));
}

TEST_F(Machine, FoldersThatForbidProgramsAreNamedWithTheRemedy) {
    const std::string inside = "mkdir -p jail && unshare --map-root-user --mount " +
                               script("noexec", "mount -t tmpfs -o noexec none jail && exec env \"$@\"");
    if (run("--version", inside) != 0) GTEST_SKIP() << "no file system can be mounted here";
    EXPECT_EQ(run("run m.warren", inside + " XDG_CACHE_HOME=$PWD/jail"), 0) << err_;
    EXPECT_EQ(run("run m.warren", inside + " XDG_CACHE_HOME=$PWD/jail TMPDIR=$PWD/jail"), 1);
    EXPECT_THAT(err_, HasSubstr("mounted noexec"));
    EXPECT_THAT(err_, HasSubstr("Set XDG_CACHE_HOME or TMPDIR"));
}

}  // namespace
}  // namespace warren::test
