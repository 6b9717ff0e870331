#include "language/checker/rasters.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "language/checker/look.h"
#include "language/raster_values.h"

namespace warren {
namespace {

const syntax::Definition* settingOf(const syntax::Grid& written, std::initializer_list<std::string_view> names) {
    const auto found = std::ranges::find_if(written.settings, [&](const syntax::Definition& setting) {
        return std::ranges::count(names, setting.name.text) > 0;
    });
    return found == written.settings.end() ? nullptr : &*found;
}

// An enum is named, or is that of `missing`, or is the one that has a member for each colour of the picture.
Type typeOfFile(const syntax::Grid& written, const Grid& grid, const Dataset& raster, Checking& checking) {
    const std::vector<Enumeration>& enumerations = checking.model.enumerations;
    if (const syntax::Definition* const named = settingOf(written, {"enum"})) {
        const auto& [text, where] = named->value.name;
        if (const auto found = findNamed(enumerations, text)) return enumType(*found);
        return checking.typing
            .fail(where, fmt::format("unknown enum '{}'", text), suggestion(text, namesOf(enumerations)))
            .type;
    }
    if (!checking.model.choicesOf(grid.type).empty()) return grid.type;
    std::vector<Type> fitting;
    for (std::size_t number = 1; number < enumerations.size(); ++number)
        if (enumerations[number].members.size() == grid.look.colours.size()) fitting.push_back(enumType(number));
    if (fitting.size() == 1 && (!hasOnlyGreys(raster) || hasOnlyColoursOf(raster, grid.look))) return fitting[0];
    return realType;
}

}  // namespace

void checkRaster(const syntax::Grid& written, Grid& grid, Checking& checking) {
    const bool isFromFile = !written.file.text.empty();
    const Location where = isFromFile ? written.file.where : written.first.name.where;
    std::shared_ptr<const Dataset> raster = checking.read({DataKey::Kind::FirstValues, "", grid.name}, where);
    if (!raster && isFromFile) raster = checking.read({DataKey::Kind::Raster, written.file.text}, where);
    if (const syntax::Definition* const named = settingOf(written, {"enum"}); named != nullptr && !isFromFile)
        checking.typing.fail(named->name.where, "only a grid from a file has 'enum'",
                             "give it a member as its first value");
    if (const syntax::Definition* const colours = settingOf(written, {"colours", "colors"})) {
        Look look;
        checkColouring(look, *colours, checking);
        grid.look.colours = look.colours;
        grid.look.pureColours = look.pureColours;
    }
    const syntax::Definition* const missing = settingOf(written, {"missing"});
    if (missing != nullptr) grid.missing = Scope(checking, Scope::Place::Formula).check(missing->value);
    if (isFromFile && grid.missing) grid.type = grid.missing->type;
    if (isFromFile) grid.type = raster ? typeOfFile(written, grid, *raster, checking) : Type();
    if (isFromFile) grid.initial = grid.type.is(Type::Kind::Unknown) ? Expression() : constant(0, grid.type, where);
    if (grid.type.is(Type::Kind::Unknown)) return;
    if (grid.missing)
        grid.missing = checking.typing.convert(std::move(*grid.missing), grid.type, "what a missing value becomes");
    if (!raster) return;
    try {
        grid.raster = valuesForGrid(raster, checking.model, grid);
    } catch (const InputError& error) {
        checking.typing.fail(where, error.what());
    }
}

}  // namespace warren
