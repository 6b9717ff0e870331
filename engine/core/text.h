// Numbers and names as users write them. Nothing here depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace warren {

// The whole of `text` as a finite number.
std::optional<double> parseReal(std::string_view text);
std::optional<std::uint64_t> parseUnsigned(std::string_view text);

// The shortest text that reads back exactly. Whole numbers below 2^53 have no point and no exponent.
std::string formatReal(double value);

// Sixteen hexadecimal digits.
std::string formatHash(std::uint64_t hash);

std::string_view trim(std::string_view text);
std::string lowerCase(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

// The name that `word` most likely misspells, if any is close.
std::optional<std::string> closestName(std::string_view word, const std::vector<std::string>& names);

// "did you mean 'x'?" when a name is close, and otherwise the names to choose from.
std::string suggestion(std::string_view word, const std::vector<std::string>& names);

// The place of `word` among `names`. Throws InputError "unknown <what> ..." with a suggestion.
std::size_t requireName(std::string_view what, std::string_view word, const std::vector<std::string>& names);

template <class Range>
std::vector<std::string> namesOf(const Range& items) {
    std::vector<std::string> names;
    names.reserve(std::size(items));
    for (const auto& item : items) names.emplace_back(item.name);
    return names;
}

template <class Range>
std::optional<std::size_t> findNamed(const Range& items, std::string_view name) {
    for (std::size_t i = 0; i < std::size(items); ++i)
        if (items[i].name == name) return i;
    return std::nullopt;
}

}  // namespace warren
