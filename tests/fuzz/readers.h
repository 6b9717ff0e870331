// Gives any bytes to the code that reads users' files. It must take them, or refuse them with an InputError.
#pragma once

#include <string_view>

namespace warren::test {

// `reader` is language, import, data or archive. Returns whether the bytes were taken.
//
// For the archive they are a file, or else its parts, each after a line "@@NAME": few changes to a real ZIP archive
// would get past its checksums.
bool feed(std::string_view reader, std::string_view bytes);

}  // namespace warren::test
