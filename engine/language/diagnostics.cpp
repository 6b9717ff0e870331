#include "language/diagnostics.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"

namespace warren {
namespace {

// One string for each character of the line, with anything that could drive a terminal blanked.
std::vector<std::string> charactersOf(std::string_view text, int line) {
    for (; line > 1 && text.find('\n') != std::string_view::npos; --line) text.remove_prefix(text.find('\n') + 1);
    std::vector<std::string> characters;
    for (const char byte : text.substr(0, text.find('\n'))) {
        const auto code = static_cast<unsigned char>(byte);
        if ((code & 0xC0U) == 0x80U && !characters.empty() && static_cast<unsigned char>(characters.back()[0]) >= 0x80U)
            characters.back() += byte;
        else
            characters.emplace_back(1, code < ' ' || code == 0x7F ? ' ' : byte);
    }
    return characters;
}

}  // namespace

std::string renderAll(const Diagnostics& diagnostics, std::string_view file, std::string_view text) {
    constexpr std::size_t mostShown = 20;
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < std::min(diagnostics.size(), mostShown); ++i)
        parts.push_back(render(diagnostics[i], file, text));
    if (diagnostics.size() > mostShown) parts.push_back(fmt::format("and {} more", diagnostics.size() - mostShown));
    return join(parts, "\n");
}

void tidy(Diagnostics& diagnostics) {
    std::ranges::stable_sort(diagnostics, {}, &Diagnostic::where);
    diagnostics.erase(std::ranges::unique(diagnostics, {}, &Diagnostic::where).begin(), diagnostics.end());
}

std::string render(const Diagnostic& diagnostic, std::string_view file, std::string_view text) {
    constexpr std::size_t context = 100;  // characters shown on either side of the place
    const std::vector<std::string> characters = charactersOf(text, diagnostic.where.line);
    const auto column = static_cast<std::size_t>(diagnostic.where.column - 1);
    const std::size_t first = column > context ? column - context : 0;
    std::string shown;
    for (std::size_t i = first; i < std::min(characters.size(), column + context); ++i) shown += characters[i];
    const std::size_t length = std::clamp<std::size_t>(static_cast<std::size_t>(diagnostic.where.length), 1, context);
    const std::string caret = std::string(column - first, ' ') + '^' + std::string(length - 1, '~');

    std::string result = fmt::format("{}:{}:{}: {}: {}\n{:5} | {}\n      | {}", file, diagnostic.where.line,
                                     diagnostic.where.column, diagnostic.isWarning ? "warning" : "error",
                                     diagnostic.message, diagnostic.where.line, shown, caret);
    if (!diagnostic.hint.empty()) result += "\n      = " + diagnostic.hint;
    return result;
}

ModelError::ModelError(Diagnostics found, std::string_view file, std::string_view text)
    : InputError(renderAll(found, file, text)), diagnostics(std::move(found)) {}

}  // namespace warren
