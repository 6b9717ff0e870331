#include "language/checker/look.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/text.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

struct NamedColour {
    std::string_view name;
    std::uint32_t value;
};

// After Okabe and Ito, "Color Universal Design", with a redder orange and with grey and white for their black.
// The last is the viewport's background.
constexpr auto palette = std::to_array<NamedColour>({
    {"sky", 0x56B4E9},
    {"orange", 0xF0821E},
    {"green", 0x009E73},
    {"pink", 0xCC79A7},
    {"yellow", 0xF0E442},
    {"blue", 0x0072B2},
    {"red", 0xD55E00},
    {"grey", 0x999999},
    {"white", 0xF2F2F2},
    {"black", blackColour},
});

// Those of CSS. Where the palette has the same name, its own colour stands.
constexpr auto cssColours = std::to_array<NamedColour>(
    {{"gray", 0x999999},       {"aqua", 0x00FFFF},      {"beige", 0xF5F5DC},       {"brown", 0xA52A2A},
     {"chocolate", 0xD2691E},  {"coral", 0xFF7F50},     {"crimson", 0xDC143C},     {"cyan", 0x00FFFF},
     {"darkblue", 0x00008B},   {"darkgray", 0xA9A9A9},  {"darkgreen", 0x006400},   {"darkgrey", 0xA9A9A9},
     {"darkorange", 0xFF8C00}, {"darkred", 0x8B0000},   {"forestgreen", 0x228B22}, {"fuchsia", 0xFF00FF},
     {"gold", 0xFFD700},       {"indigo", 0x4B0082},    {"ivory", 0xFFFFF0},       {"khaki", 0xF0E68C},
     {"lavender", 0xE6E6FA},   {"lightblue", 0xADD8E6}, {"lightgray", 0xD3D3D3},   {"lightgreen", 0x90EE90},
     {"lightgrey", 0xD3D3D3},  {"lime", 0x00FF00},      {"magenta", 0xFF00FF},     {"maroon", 0x800000},
     {"navy", 0x000080},       {"olive", 0x808000},     {"orchid", 0xDA70D6},      {"plum", 0xDDA0DD},
     {"purple", 0x800080},     {"salmon", 0xFA8072},    {"seagreen", 0x2E8B57},    {"sienna", 0xA0522D},
     {"silver", 0xC0C0C0},     {"skyblue", 0x87CEEB},   {"steelblue", 0x4682B4},   {"tan", 0xD2B48C},
     {"teal", 0x008080},       {"tomato", 0xFF6347},    {"turquoise", 0x40E0D0},   {"violet", 0xEE82EE},
     {"wheat", 0xF5DEB3}});

// What paint programs and CSS mean by the names of the palette.
constexpr auto pureColours = std::to_array<NamedColour>({{"sky", 0x87CEEB},
                                                         {"orange", 0xFFA500},
                                                         {"green", 0x008000},
                                                         {"green", 0x00FF00},
                                                         {"pink", 0xFFC0CB},
                                                         {"yellow", 0xFFFF00},
                                                         {"blue", 0x0000FF},
                                                         {"red", 0xFF0000},
                                                         {"grey", 0x808080},
                                                         {"gray", 0x808080},
                                                         {"white", 0xFFFFFF},
                                                         {"black", 0x000000}});

std::vector<std::string> lookSettings() {
    return {"colour",  "shape", "size",  "colour_by", "colours", "range",
            "heading", "label", "trail", "from",      "to",      "layout"};
}

std::uint32_t checkColour(const syntax::Expression& written, Typing& typing) {
    const std::string& text = written.name.text;
    if (const auto named = findNamed(palette, text)) return palette[*named].value;
    if (const auto named = findNamed(cssColours, text)) return cssColours[*named].value;
    std::uint32_t value = 0;
    const char* const end = text.data() + text.size();
    if (text.size() == 7 && text[0] == '#' && std::from_chars(text.data() + 1, end, value, 16).ptr == end) return value;
    typing.fail(written.name.where, "a colour is a name or a text such as \"#56B4E9\"",
                suggestion(text, namesOf(palette)));
    return 0;
}

Shape checkShape(const syntax::Expression& written, Typing& typing) {
    const auto* const found = std::ranges::find(shapeNames, written.name.text);
    if (found != shapeNames.end()) return static_cast<Shape>(found - shapeNames.begin());
    typing.fail(written.name.where, fmt::format("unknown shape '{}'", written.name.text),
                suggestion(written.name.text, {shapeNames.begin(), shapeNames.end()}));
    return Shape::Circle;
}

bool fits(std::string_view setting, Type type, const AgentType& agent) {
    if (setting == "heading") return type == agent.fields[0].type || type == realType;
    if (setting == "label" && type.size > 1) return false;
    return (setting == "from" || setting == "to") == type.is(Type::Kind::Agent);
}

std::optional<std::size_t> checkField(const syntax::Definition& written, const AgentType& agent, Typing& typing) {
    const auto& [name, where] = written.value.name;
    const auto field =
        written.value.kind == syntax::Expression::Kind::Name ? findNamed(agent.fields, name) : std::nullopt;
    if (!field) {
        typing.fail(where, fmt::format("'{}' names a field of {}", written.name.text, agent.name),
                    suggestion(name, namesOf(agent.fields)));
        return std::nullopt;
    }
    const Type type = agent.fields[*field].type;
    if (!fits(written.name.text, type, agent) && !type.is(Type::Kind::Unknown))
        typing.fail(where, fmt::format("'{}' cannot be {}", written.name.text, typing.describe(type)));
    return field;
}

void checkAgentSetting(Look& look, const syntax::Definition& written, const AgentType& agent, Checking& checking) {
    const auto& [name, value, none] = written;
    if (name.text == "shape")
        look.shape = checkShape(value, checking.typing);
    else if (name.text == "size")
        look.size = Scope(checking, Scope::Place::Formula).checkAs(value, realType, "a size");
    else if (name.text == "colour_by" || name.text == "color_by")
        look.colourBy = checkField(written, agent, checking.typing);
    else if (name.text == "heading")
        look.heading = checkField(written, agent, checking.typing);
    else if (name.text == "label")
        look.label = checkField(written, agent, checking.typing);
    else if (name.text == "from" || name.text == "to")
        (name.text == "from" ? look.from : look.to) = checkField(written, agent, checking.typing);
    else if (name.text == "layout" && (value.name.text == "force" || value.name.text == "positions"))
        look.hasForceLayout = value.name.text == "force";
    else if (name.text == "layout")
        checking.typing.fail(value.name.where, "a layout is 'force' or 'positions'");
    else if (name.text != "trail")
        checking.typing.fail(name.where, fmt::format("a look has no '{}'", name.text),
                             suggestion(name.text, lookSettings()));
    else if (value.kind == syntax::Expression::Kind::Integer && value.number <= 1000)
        look.trail = static_cast<int>(value.number);
    else
        checking.typing.fail(value.name.where, "a trail is a number of steps, up to 1000");
}

}  // namespace

std::vector<std::string> lookWords() {
    std::vector<std::string> words = lookSettings();
    words.insert(words.end(), {"cell", "diffuse", "update", "missing", "force", "positions"});
    words.insert(words.end(), shapeNames.begin(), shapeNames.end());
    for (const NamedColour& colour : palette) words.emplace_back(colour.name);
    for (const NamedColour& colour : cssColours) words.emplace_back(colour.name);
    return words;
}

std::uint32_t paletteColour(std::size_t number) { return palette[number % (palette.size() - 2)].value; }

bool checkColouring(Look& look, const syntax::Definition& written, Checking& checking) {
    const auto& [name, value, none] = written;
    if (name.text == "colour" || name.text == "color") {
        look.colour = checkColour(value, checking.typing);
    } else if (name.text == "range") {
        look.range =
            Scope(checking, Scope::Place::Formula).checkAs(value, vectorType(2), "a range, as (least, greatest),");
    } else if (name.text == "colours" || name.text == "colors") {
        if (value.kind != syntax::Expression::Kind::Vector)
            checking.typing.fail(value.name.where, "give two colours or more, as (black, green)");
        look.colours.clear();
        look.pureColours.clear();
        for (const syntax::Expression& colour : value.operands) {
            for (const NamedColour& pure : pureColours)
                if (pure.name == colour.name.text) look.pureColours.emplace_back(pure.value, look.colours.size());
            look.colours.push_back(checkColour(colour, checking.typing));
        }
    } else {
        return false;
    }
    return true;
}

Look checkLook(const std::vector<syntax::Definition>& written, std::size_t type, Checking& checking) {
    Look look{paletteColour(type)};
    for (const syntax::Definition& setting : written)
        if (!checkColouring(look, setting, checking))
            checkAgentSetting(look, setting, checking.model.agents[type], checking);
    return look;
}

}  // namespace warren
