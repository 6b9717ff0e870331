// The fuzzers' seeds, and every input with which they have found a fault.
#include "fuzz/readers.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// A file is for the reader that its folder names, and its own name starts with what must become of it.
TEST(Fuzzed, InputsAreTakenOrRefusedCleanly) {
    for (const std::string reader : {"language", "import", "data", "archive"}) {
        int files = 0;
        for (const auto& file : std::filesystem::directory_iterator(WARREN_SOURCE "/tests/fuzz/inputs/" + reader)) {
            EXPECT_EQ(feed(reader, readFile(file)), file.path().filename().string().starts_with("taken")) << file;
            ++files;
        }
        EXPECT_GT(files, 0);
    }
}

}  // namespace
}  // namespace warren::test
