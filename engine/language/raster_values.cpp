#include "language/raster_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/portable.h"
#include "core/text.h"
#include "language/checker/data_tables.h"

namespace warren {
namespace {

// In red, green and blue together. It lets through what scaling and colour profiles do, but not a blend at an edge.
constexpr int colourTolerance = 40;

std::uint32_t colourOf(const Dataset& picture, double value) {
    if (picture.isColour) return static_cast<std::uint32_t>(std::clamp<double>(value, 0, 0xFFFFFF));
    return 0x010101U * static_cast<std::uint32_t>(std::clamp(std::round(255 * value / picture.white), 0.0, 255.0));
}

bool isPicture(const Dataset& raster) { return raster.isColour || raster.white > 0; }

class ColourMatcher {
public:
    explicit ColourMatcher(const Look& look) : known_(look.pureColours) {
        for (std::size_t choice = 0; choice < look.colours.size(); ++choice)
            known_.emplace_back(look.colours[choice], choice);
    }

    // The choice, or -1.
    double operator()(std::uint32_t colour) {
        const auto [entry, isNew] = matched_.try_emplace(colour, -1);
        if (!isNew) return entry->second;
        int least = colourTolerance * colourTolerance;
        for (const auto& [other, choice] : known_) {
            int squared = 0;
            for (const unsigned shift : {0U, 8U, 16U}) {
                const int apart = static_cast<int>(colour >> shift & 0xFFU) - static_cast<int>(other >> shift & 0xFFU);
                squared += apart * apart;
            }
            if (squared > least) continue;
            least = squared;
            entry->second = static_cast<double>(choice);
        }
        return entry->second;
    }

private:
    std::vector<std::pair<std::uint32_t, std::size_t>> known_;
    std::unordered_map<std::uint32_t, double> matched_;
};

[[noreturn]] void refuseCell(const Dataset& raster, std::size_t cell, const std::string& problem) {
    throw InputError(fmt::format("{}, row {} from the top, column {}: {}", raster.file, cell / raster.width + 1,
                                 cell % raster.width + 1, problem));
}

template <class Convert>
std::shared_ptr<const Dataset> converted(const Dataset& raster, const Convert& convert) {
    auto result = std::make_shared<Dataset>(raster);
    result->isColour = false;
    result->white = 0;
    std::vector<double>& values = result->columns[0].values;
    for (std::size_t cell = 0; cell < values.size(); ++cell)
        if (!std::isnan(values[cell])) values[cell] = convert(values[cell], cell);
    return result;
}

std::shared_ptr<const Dataset> matchedToColours(const Dataset& picture, const Grid& grid) {
    ColourMatcher choiceOf(grid.look);
    return converted(picture, [&](double value, std::size_t cell) {
        const std::uint32_t colour = colourOf(picture, value);
        const double choice = choiceOf(colour);
        if (choice < 0)
            refuseCell(picture, cell,
                       fmt::format("the colour \"#{:06X}\" is not among the 'colours' of '{}'. Add it there with a "
                                   "member of its own, or repaint it; if the picture was smoothed, save it without",
                                   colour, grid.name));
        return choice;
    });
}

bool allPresent(const Dataset& raster, const std::function<bool(double)>& test) {
    return std::ranges::all_of(raster.columns[0].values, [&](double x) { return std::isnan(x) || test(x); });
}

// Greys that are the numbers of the choices are taken as those, as a program that classifies land writes them.
std::shared_ptr<const Dataset> asNumbers(std::shared_ptr<const Dataset> raster, const Model& model, const Grid& grid) {
    const std::size_t choices = model.choicesOf(grid.type).size();
    const bool isMatched = choices > 0 && !grid.look.colours.empty() && isPicture(*raster);
    if (isMatched && (!hasOnlyGreys(*raster) || hasOnlyColoursOf(*raster, grid.look))) {
        const bool areNumbers = !raster->isColour && raster->white > static_cast<double>(choices) &&
                                allPresent(*raster, [&](double x) { return x < static_cast<double>(choices); });
        if (!areNumbers) return matchedToColours(*raster, grid);
    }
    if (!hasOnlyGreys(*raster))
        throw InputError(
            fmt::format("{} is in colour, so '{}' must hold an enum and give a colour for each member, as "
                        "in {{ enum = Floor; colours = (white, black, green) }}",
                        raster->file, grid.name));
    const double white = raster->isColour ? 255 : raster->white;
    if (raster->isColour) raster = converted(*raster, [](double value, std::size_t) { return std::fmod(value, 256); });
    if (grid.type == boolType && white > 1 && allPresent(*raster, [&](double x) { return x == 0 || x == white; }))
        return converted(*raster, [&](double value, std::size_t) { return value / white; });
    return raster;
}

}  // namespace

bool hasOnlyGreys(const Dataset& raster) {
    return !raster.isColour || allPresent(raster, [&](double x) { return colourOf(raster, x) % 0x010101U == 0; });
}

bool hasOnlyColoursOf(const Dataset& raster, const Look& look) {
    ColourMatcher choiceOf(look);
    return isPicture(raster) && allPresent(raster, [&](double x) { return choiceOf(colourOf(raster, x)) >= 0; });
}

std::shared_ptr<const Dataset> valuesForGrid(const std::shared_ptr<const Dataset>& raster, const Model& model,
                                             const Grid& grid) {
    if (grid.isRoute)
        throw InputError(fmt::format(
            "'{}' holds path lengths, which follow the grids that it reads, so it takes no file", grid.name));
    if (raster->width == 0) throw InputError(raster->file + " is not a raster");
    if (model.dimensions() == 1 && raster->rows > 1 && raster->width > 1)
        throw InputError(fmt::format("{} has {} rows of {}, but a world of one dimension takes one row or one column",
                                     raster->file, raster->rows, raster->width));
    std::shared_ptr<const Dataset> numbers = asNumbers(raster, model, grid);
    const std::vector<double>& values = numbers->columns[0].values;
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
        const double value = values[cell];
        if (std::isnan(value) && !grid.missing)
            refuseCell(
                *raster, cell,
                fmt::format(
                    "this cell has no data. Say what such cells become in the grid '{}', as in {{ missing = {} }}",
                    grid.name, model.choicesOf(grid.type).empty() ? "-1" : model.choicesOf(grid.type)[0]));
        if (grid.type == realType || std::isnan(value) || canHold(model, grid.type, value)) continue;
        refuseCell(
            *raster, cell,
            fmt::format("'{}' cannot hold {}; its values are {}", grid.name, formatReal(value),
                        grid.type == intType ? "32-bit integers"
                                             : "the numbers from 0 of " + join(model.choicesOf(grid.type), ", ")));
    }
    return numbers;
}

Column fittedRaster(const Dataset& values, const Model& model, const Grid& grid, std::span<const double> parameters,
                    Storage storage) {
    const Sides sides = evaluateSides(model, grid, parameters);
    const double missing = grid.missing ? evaluateNumber(model, *grid.missing, parameters) : 0;
    const bool isLine = model.dimensions() == 1;
    const std::size_t width = isLine ? values.rows * values.width : values.width, height = isLine ? 1 : values.rows;
    const auto nearest = [](std::size_t cell, std::size_t cells, std::size_t given) {
        return (2 * cell + 1) * given / (2 * cells);
    };
    std::vector<std::size_t> columns(sides[0]);
    for (std::size_t x = 0; x < sides[0]; ++x) columns[x] = nearest(x, sides[0], width);
    Column cells(storage, cellsOf(sides));
    for (std::size_t line = 0; line < cellsOf(sides) / sides[0]; ++line) {
        const std::size_t first = (height - 1 - nearest(line % sides[1], sides[1], height)) * width;
        for (std::size_t x = 0; x < sides[0]; ++x) {
            const double given = values.columns[0].values[first + columns[x]],
                         value = std::isnan(given) ? missing : given;
            if (storage == Storage::Float && !std::isfinite(static_cast<float>(value)))
                refuseCell(values, first + columns[x],
                           fmt::format("{} is too large for single precision", formatReal(value)));
            cells.set(line * sides[0] + x,
                      storage == Storage::Int32 ? portable::Arithmetic<double>::wrapToInt(value) : value);
        }
    }
    return cells;
}

}  // namespace warren
