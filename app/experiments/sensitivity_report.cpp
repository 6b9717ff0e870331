#include "experiments/sensitivity_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/text.h"
#include "picture/legend.h"
#include "picture/ticks.h"

namespace warren {
namespace {

constexpr std::array<std::uint32_t, 2> barColours = {0x3D9BD6, 0xF0821E};

bool isSobol(const SensitivityDesign& design) { return design.method == SensitivityDesign::Method::Sobol; }

// The index that says how much a factor matters in all.
const Estimate& weightOf(const SensitivityDesign& design, const Sensitivity::Indices& indices) {
    return indices[isSobol(design) ? 1 : 0];
}

}  // namespace

SensitivityReport::SensitivityReport(const SweepTable& table, std::string shown, const std::vector<Row>& rows)
    : design(table.sweep().design.value()),
      result(std::move(shown)),
      found(sensitivityOf(design, table.valuesOf(result, rows))) {
    for (const Factor& factor : table.sweep().factors) names.push_back(factor.name());
    const std::function<double(const Row&)> read = table.reader(result);
    spoilt =
        static_cast<std::size_t>(std::ranges::count_if(rows, [&](const Row& row) { return std::isnan(read(row)); }));
}

std::vector<SensitivityReport::Index> SensitivityReport::indices() const {
    if (isSobol(design)) return {{"first", "alone (first-order)"}, {"total", "with interactions (total)"}};
    return {{"mu_star", "mean size of the effect"}, {"sigma", "its standard deviation"}, {"mu", "mean effect"}};
}

std::string SensitivityReport::excuse() const {
    if (!found.factors.empty()) return "";
    if (found.samples >= 2)
        return fmt::format("{} is {:.6g} in every sample, so there is nothing to explain", result, found.mean);
    if (spoilt > 0)
        return fmt::format("{} runs failed or have no {}, which leaves fewer than two whole samples", spoilt, result);
    return "fewer than two samples are complete";
}

std::vector<std::string> SensitivityReport::remarks() const {
    if (found.factors.empty()) return {};
    const auto percent = [](double share) { return fmt::format("{:.0f}%", 100 * std::min(share, 1.0)); };
    const Estimate& seed = found.seedShare;
    std::vector<std::string> sentences{seed.value == 0
                                           ? fmt::format("None of the variance of {} is the seed's.", result)
                                           : fmt::format("Of the variance of {}, {} is the seed's ({} to {}).", result,
                                                         percent(seed.value), percent(seed.low), percent(seed.high))};
    std::vector<std::string> lost;
    double widest = 0, greatest = 0;
    for (std::size_t factor = 0; factor < names.size(); ++factor) {
        const Estimate& weight = weightOf(design, found.factors[factor]);
        if (weight.value > 0 && weight.low <= found.chance.value && seed.value > 0) lost.push_back(names[factor]);
        widest = std::max(widest, weight.high - weight.low);
        greatest = std::max(greatest, weight.value);
    }
    if (!lost.empty())
        sentences.push_back(fmt::format(
            "Changing {} does no more than changing the seed, as far as these runs can tell.", join(lost, " or ")));
    if (widest > 0.5 * greatest)
        sentences.emplace_back("The intervals are wide. Four times the samples would halve them.");
    if (spoilt > 0)
        sentences.push_back(fmt::format(
            "{} runs failed or have no value, so only {} of {} samples count, and the indices may be biased.", spoilt,
            found.samples, design.samples));
    return sentences;
}

Row SensitivityReport::headings() const {
    Row all{"parameter"};
    for (const Index& index : indices())
        for (const char* part : {"", "_low", "_high"}) all.push_back(std::string(index.name) + part);
    return all;
}

std::vector<Row> SensitivityReport::rows() const {
    std::vector<Row> all;
    for (const Sensitivity::Indices& ofFactor : found.factors) {
        Row& row = all.emplace_back(Row{names[all.size()]});
        for (const auto& [value, low, high] : ofFactor)
            for (const double part : {value, low, high}) row.push_back(fmt::format("{:.4g}", part));
    }
    return all;
}

std::string SensitivityReport::svg(double width, const SvgColours& colours) const {
    constexpr double left = 160, top = 66, bar = 12, pitch = 2 * bar + 12;
    std::vector<std::size_t> order(found.factors.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t factor) { return weightOf(design, found.factors[factor]).value; });
    Interval range{0, found.chance.value > 0 ? found.chance.value : 0};
    for (const Sensitivity::Indices& ofFactor : found.factors)
        for (const Estimate& index : std::span(ofFactor).first(2))
            range = {std::min({range.low, index.low, index.value}),
                     std::max({range.high, 1.03 * index.high, index.value})};
    if (!(range.length() > 0)) range = {};
    const double foot = top + pitch * static_cast<double>(order.size());
    const auto placeOf = [&](double value) {
        return left + (width - left - 30) * (value - range.low) / range.length();
    };

    std::string body = svgTitle(16, "What " + result + " depends on");
    for (const Tick& tick : ticksOf(range, width / 110, false, false))
        body += svgRule(placeOf(tick.value), top, placeOf(tick.value), foot, colours.grid) +
                svgText(placeOf(tick.value), foot + 16, "text-anchor='middle'", tick.label.toStdString());
    body += svgText((left + width - 30) / 2, foot + 35, "text-anchor='middle'",
                    isSobol(design) ? "Share of the variance, with 95% intervals"
                                    : "Change across the whole range, with 95% intervals");
    for (double y = top + 6; const std::size_t factor : order) {
        body += svgText(left - 10, y + bar + 4, "text-anchor='end'", shortened(names[factor], 21));
        for (std::size_t index = 0; index < 2; ++index, y += bar) {
            const auto [value, low, high] = found.factors[factor][index];
            body += svgBox(placeOf(std::min(value, 0.0)), y, std::abs(placeOf(value) - placeOf(0)), bar - 1,
                           barColours[index]);
            if (high > low) body += svgRule(placeOf(low), y + bar / 2, placeOf(high), y + bar / 2, colours.ink);
        }
        y += pitch - 2 * bar;
    }
    for (std::size_t index = 0; index < 2; ++index) {
        const double x = 16 + 185 * static_cast<double>(index);
        body += svgBox(x, 40, 11, 11, barColours[index]) + svgText(x + 17, 50, "", indices()[index].caption);
    }
    if (found.chance.value > 0) {
        const auto dashed = [&](double x, double from, double to) {
            return fmt::format("<path d='M{:.1f} {}V{}' stroke='#{:06x}' stroke-dasharray='4 3'/>\n", x, from, to,
                               colours.ink);
        };
        body += dashed(placeOf(found.chance.value), top, foot) + dashed(400, 38, 53) +
                svgText(409, 50, "", "changing only the seed");
    }
    return svgFigure(width, foot + 46, body, colours);
}

}  // namespace warren
