// The one place where the bytes of a user's text file become text.
#pragma once

#include <string>

namespace warren {

// Follows a byte-order mark (UTF-8, UTF-16 or UTF-32) and drops it, knows UTF-16 without one, and turns every kind of
// line end into \n. Other bytes are kept: names and numbers are ASCII, which the legacy code pages share.
std::string asUtf8(std::string bytes);

// The same for a table, whose headings people type and read: what is not UTF-8 is taken as Windows-1252, and a no-break
// space becomes a plain one. Throws InputError, naming `file`, if it is not text at all.
std::string asTableText(std::string bytes, const std::string& file);

// No-break spaces come with text that is copied from a web page or a paper.
std::string withPlainSpaces(std::string text);

}  // namespace warren
