#include "experiments/heat_map.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "picture/tint_scale.h"

namespace warren {
namespace {

constexpr std::uint64_t mostBands = 50;

HeatMap::Axis heatAxis(const SweepTable& table, const std::string& name) {
    const Sweep& sweep = table.sweep();
    const std::size_t number = requireName("axis", name, HeatMap::axesOf(table));
    const Factor* const factor = number < sweep.factors.size() ? &sweep.factors[number] : nullptr;
    const std::uint64_t count = factor != nullptr ? factor->count() : sweep.seeds;
    const auto valueAt = [&](std::uint64_t i) {
        return factor != nullptr ? factor->valueAt(i) : std::to_string(sweep.protocol.settings.seed + i);
    };
    const std::optional<double> first = parseReal(count > 0 ? valueAt(0) : factor->valueAtShare(0));
    const std::optional<double> last = parseReal(count > 0 ? valueAt(count - 1) : factor->valueAtShare(1));

    // A hypercube's points should fall about three to a cell.
    const std::uint64_t bands =
        sweep.latin > 0 && factor != nullptr
            ? std::clamp<std::uint64_t>(static_cast<std::uint64_t>(std::sqrt(sweep.latin / 3.0)), 2, mostBands)
            : mostBands;
    HeatMap::Axis axis{name, factor != nullptr ? number : table.seedColumn()};
    if (!first || !last || (count > 0 && (count <= bands || (factor != nullptr && factor->isList())))) {
        for (std::uint64_t i = 0; i < count; ++i) axis.labels.push_back(valueAt(i));
        return axis;
    }
    axis.banded = {std::min(*first, *last), std::max(*first, *last)};
    for (std::uint64_t band = 0; band < bands; ++band)
        axis.labels.push_back(
            fmt::format("{:.3g}", std::lerp(axis.banded->low, axis.banded->high,
                                            (static_cast<double>(band) + 0.5) / static_cast<double>(bands))));
    return axis;
}

}  // namespace

std::optional<std::size_t> HeatMap::Axis::placeOf(const Row& row) const {
    if (!banded) {
        const auto found = std::ranges::find(labels, row[column]);
        return found == labels.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - labels.begin()));
    }
    const double value = parseReal(row[column]).value_or(NAN);
    if (!(value >= banded->low && value <= banded->high)) return std::nullopt;
    const double share = value > banded->low ? (value - banded->low) / banded->length() : 0;
    return std::min(labels.size() - 1, static_cast<std::size_t>(share * static_cast<double>(labels.size())));
}

std::vector<std::string> HeatMap::axesOf(const SweepTable& table) {
    const Row& headings = table.headings();
    std::vector<std::string> names(headings.data(), &headings[table.sweep().factors.size()]);
    names.emplace_back("seed");
    return names;
}

HeatMap::HeatMap(const SweepTable& table, const std::string& acrossName, const std::string& upName,
                 const std::string& shown)
    : across(heatAxis(table, acrossName)), up(heatAxis(table, upName)), result(shown), reader_(table.reader(shown)) {
    constexpr std::size_t mostCells = 1'000'000;
    if (across.labels.size() * up.labels.size() > mostCells)
        throw InputError(fmt::format("{} and {} have too many values for a heat map", acrossName, upName));
    cells_.resize(across.labels.size() * up.labels.size());
}

void HeatMap::update(const std::vector<Row>& rows) {
    for (; seen_ < rows.size(); ++seen_) {
        const std::optional<std::size_t> x = across.placeOf(rows[seen_]), y = up.placeOf(rows[seen_]);
        if (!x || !y) continue;
        Cell& cell = cells_[*y * across.labels.size() + *x];
        cell.firstRow = cell.firstRow.value_or(seen_);
        if (const double value = reader_(rows[seen_]); !std::isnan(value)) cell.sum += value, ++cell.runs;
    }
}

std::optional<Interval> HeatMap::range() const {
    Interval range{HUGE_VAL, -HUGE_VAL};
    for (const Cell& cell : cells_) range = {std::fmin(range.low, cell.mean()), std::fmax(range.high, cell.mean())};
    return range.low <= range.high ? std::optional(range) : std::nullopt;
}

std::uint32_t heatColour(double value, Interval range) {
    static const TintScale scale = ramp({0x352A87, 0x31688E, 0x21A585, 0x7AD151, 0xFDE725});
    const double share = range.length() > 0 ? (value - range.low) / range.length() : 0.5;
    return scale[static_cast<std::size_t>(std::lround(255 * (share > 0 ? std::min(share, 1.0) : 0)))];
}

std::vector<HeatMap> heatMapsOf(const SweepTable& table, const ExperimentSpec& spec) {
    std::vector<std::string> axes = HeatMap::axesOf(table);
    const std::string result = spec.has("show") ? spec.value("show") : table.results()[0];
    const auto besides = [&](const std::string& name) {
        return axes[0] == name && axes.size() > 1 ? axes[1] : axes[0];
    };
    const std::string across = spec.has("across") ? spec.value("across") : besides(spec.value("up"));
    if (spec.has("across") || spec.has("up") || axes.size() <= 3)
        return {{table, across, spec.has("up") ? spec.value("up") : besides(across), result}};
    axes.pop_back();
    std::vector<HeatMap> maps;
    for (std::size_t up = 1; up < axes.size(); ++up)
        for (std::size_t before = 0; before < up; ++before) maps.emplace_back(table, axes[before], axes[up], result);
    return maps;
}

}  // namespace warren
