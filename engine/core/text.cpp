#include "core/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "core/errors.h"

namespace warren {
namespace {

template <class Number>
std::optional<Number> parseWhole(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    Number value{};
    const char* const begin = text.data();
    const auto [end, error] = std::from_chars(begin, begin + text.size(), value);
    if (error != std::errc() || end != begin + text.size()) return std::nullopt;
    return value;
}

// Insertions, deletions, substitutions and swaps of neighbours each cost one.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> last(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(last);
        last.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::optional<double> parseReal(std::string_view text) {
    const std::optional<double> value = parseWhole<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::uint64_t> parseUnsigned(std::string_view text) { return parseWhole<std::uint64_t>(text); }

std::string formatReal(double value) {
    if (value == std::floor(value) && std::abs(value) < 0x1p53) return std::to_string(static_cast<std::int64_t>(value));
    std::array<char, 32> buffer{};
    const auto written = std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::general);
    return {buffer.begin(), written.ptr};
}

std::string formatHash(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower)
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t begin = 0; begin <= text.size();) {
        const std::size_t end = std::min(text.find(separator, begin), text.size());
        parts.emplace_back(text.substr(begin, end - begin));
        begin = end + 1;
    }
    return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string joined;
    for (std::size_t i = 0; i < parts.size(); ++i) joined.append(i > 0 ? separator : "").append(parts[i]);
    return joined;
}

std::optional<std::string> closestName(std::string_view word, const std::vector<std::string>& names) {
    constexpr std::size_t longest = 100;  // the distance takes quadratic time
    if (word.size() > longest) return std::nullopt;
    std::optional<std::string> closest;
    std::size_t least = (word.size() + 1) / 3 + 1;
    for (const std::string& name : names) {
        const std::size_t distance = editDistance(lowerCase(word), lowerCase(name));
        if (distance >= least) continue;
        least = distance;
        closest = name;
    }
    return closest;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& names) {
    if (const auto closest = closestName(word, names)) return fmt::format("did you mean '{}'?", *closest);
    return names.empty() ? "there are none" : "choose from " + join(names, ", ");
}

std::size_t requireName(std::string_view what, std::string_view word, const std::vector<std::string>& names) {
    const auto found = std::ranges::find(names, word);
    if (found == names.end()) throw InputError(fmt::format("unknown {} '{}'; {}", what, word, suggestion(word, names)));
    return static_cast<std::size_t>(found - names.begin());
}

}  // namespace warren
