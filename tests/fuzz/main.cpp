// libFuzzer's entry. WARREN_FUZZ names the reader.
#include "core/system.h"
#include "fuzz/readers.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    static const std::string reader = warren::environment("WARREN_FUZZ");
    warren::test::feed(reader, {bytes, size});
    return 0;
}
