#include "files/cell_text.h"

#include <algorithm>
#include <array>

#include "core/text.h"

namespace warren {

bool isMissing(std::string_view cell) {
    constexpr std::array words = {"", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "none", "null", "missing"};
    return cell.size() < 8 && std::ranges::count(words, lowerCase(cell)) > 0;
}

std::optional<double> numberWithEitherMark(std::string_view cell) {
    constexpr std::string_view minusSign = "\u2212";
    std::string text =
        cell.starts_with(minusSign) ? '-' + std::string(cell.substr(minusSign.size())) : std::string(cell);
    if (text.find('.') == std::string::npos) std::ranges::replace(text, ',', '.');
    return parseReal(text);
}

std::vector<std::string> partsOfTuple(std::string_view cell) {
    if (cell.size() < 3 || !((cell[0] == '(' && cell.back() == ')') || (cell[0] == '[' && cell.back() == ']')))
        return {};
    cell = cell.substr(1, cell.size() - 2);
    std::vector<std::string> parts;
    for (const std::string& written : split(cell, cell.find(',') != std::string_view::npos ? ',' : ' ')) {
        std::string_view part = trim(written);
        // NumPy 2 writes np.int64(3).
        if (const std::size_t bracket = part.find('(');
            part.starts_with("np.") && part.ends_with(')') && bracket < part.size())
            part = part.substr(bracket + 1, part.size() - bracket - 2);
        if (part.empty()) continue;
        if (!parseReal(part)) return {};
        parts.emplace_back(part);
    }
    return parts;
}

bool isNumeric(std::string_view cell) { return numberWithEitherMark(cell) || !partsOfTuple(cell).empty(); }

std::string plainHeading(std::string_view heading) {
    if (heading.starts_with('#')) heading = trim(heading.substr(1));
    if (heading.size() > 2 && heading[0] == '[' && heading.find(']') + 1 == heading.size())
        heading = heading.substr(1, heading.size() - 2);
    else if (heading.ends_with(')') || heading.ends_with(']'))
        heading = heading.substr(0, heading.find_first_of("(["));
    else if (heading.ends_with('.'))
        heading = heading.substr(0, heading.find(".."));  // what R makes of brackets
    if (heading.ends_with('?')) heading.remove_suffix(1);
    std::string plain = lowerCase(trim(heading));
    std::ranges::replace_if(plain, [](char letter) { return letter == ' ' || letter == '-' || letter == '.'; }, '_');
    return plain;
}

}  // namespace warren
