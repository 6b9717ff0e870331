#include "files/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <optional>

#include "core/errors.h"

namespace warren {
namespace {

using namespace std::string_view_literals;

// Nothing if the bytes are not of that encoding.
std::optional<std::string> decoded(std::string& bytes, const char* encoding) {
    std::string text;
    std::array<char, 0x10000> block{};
    char* from = bytes.data();
    iconv_t converter = iconv_open("UTF-8", encoding);
    std::size_t left = bytes.size();
    for (std::size_t room = 0; left > 0 && room < block.size(); text.append(block.data(), block.size() - room)) {
        char* to = block.data();
        room = block.size();
        iconv(converter, &from, &left, &to, &room);
    }
    iconv_close(converter);
    return left == 0 ? std::optional(std::move(text)) : std::nullopt;
}

// Null unless it takes several bytes for a plain letter.
const char* wideEncodingOf(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
    const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 64);
    const auto areLetters = [&](std::size_t low) {
        std::size_t letters = 0;
        for (std::size_t i = 0; i < pairs; ++i)
            letters += bytes[2 * i + low] >= '\t' && bytes[2 * i + 1 - low] == 0 ? 1U : 0U;
        return pairs >= 2 && bytes.size() % 2 == 0 && 4 * letters > 3 * pairs;
    };
    return areLetters(0) ? "UTF-16LE" : areLetters(1) ? "UTF-16BE" : nullptr;
}

bool isControl(char byte) {
    constexpr char endOfFile = 0x1A;  // with which old programs end a text
    return static_cast<unsigned char>(byte) < ' ' && (byte < '\t' || byte > '\r') && byte != endOfFile;
}

}  // namespace

std::string asUtf8(std::string bytes) {
    if (const char* const encoding = wideEncodingOf(bytes)) {
        std::optional<std::string> text = decoded(bytes, encoding);
        if (!text) throw InputError(std::string("the file seems to be ") + encoding + ", but is damaged or cut short");
        bytes = std::move(*text);
    }
    std::size_t length = 0;
    for (std::size_t i = bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < bytes.size(); ++i) {
        // Python on Windows ends a line with \r\r\n unless it is told not to.
        const bool endFollows = bytes[i] == '\r' && (bytes[i + 1] == '\n' || bytes.compare(i + 1, 2, "\r\n") == 0);
        if (!endFollows) bytes[length++] = bytes[i] == '\r' ? '\n' : bytes[i];
    }
    bytes.resize(length);
    return bytes;
}

std::string asTableText(std::string bytes, const std::string& file) {
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw InputError(file + " is a spreadsheet or an archive, not a table in plain text; save the sheet as CSV");
    if (bytes.starts_with("\x1F\x8B")) throw InputError(file + " is compressed; unpack it first");
    std::string text = asUtf8(std::move(bytes));
    // One byte in ten of a binary file is a control character. A cell of text can have a stray one.
    const std::string_view start = std::string_view(text).substr(0, 0x10000);
    if (25 * std::ranges::count_if(start, isControl) > std::ssize(start) || start.starts_with("%PDF"))
        throw InputError(file + " is a binary file, not a table in plain text; save the data as CSV");
    if (text.ends_with('\x1A')) text.pop_back();
    if (std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80U; })) return text;
    for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"})
        if (std::optional<std::string> found = decoded(text, encoding)) return withPlainSpaces(std::move(*found));
    return text;
}

std::string withPlainSpaces(std::string text) {
    std::size_t length = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t space = rest.starts_with("\u00A0") ? 2 : rest.starts_with("\u202F") ? 3 : 0;
        text[length++] = space > 0 ? ' ' : rest[0];
        rest.remove_prefix(std::max<std::size_t>(space, 1));
    }
    text.resize(length);
    return text;
}

}  // namespace warren
