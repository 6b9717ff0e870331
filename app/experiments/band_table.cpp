#include "experiments/band_table.h"

#include <fmt/format.h>

#include <algorithm>

namespace warren {

std::string briefText(double value, bool withSign, int digits) {
    if (std::isnan(value)) return "none";
    return (withSign && value > 0 ? "+" : "") + (std::abs(value) >= std::pow(10, digits - 1) && std::abs(value) < 1e9
                                                     ? fmt::format("{:.0f}", value)
                                                     : fmt::format("{:.{}g}", value, digits));
}

BandTable::BandTable(const Bands& bands, std::size_t twins) {
    for (const std::string& name : bands.plots()) {
        Plot& plot = plots.emplace_back(Plot{name, {}, twins > 1 ? bands.difference(name) : Bands::Difference()});
        for (std::size_t twin = 0; twin < twins; ++twin) plot.bands.push_back(bands.band(twin, name));
    }
}

Series BandTable::columns() const {
    Series all;
    const auto add = [&](const std::string& name, std::vector<double> values) {
        all.samples = values.size();
        all.names.push_back(name);
        all.columns.push_back(std::move(values));
    };
    for (const auto& [name, bands, difference] : plots) {
        for (std::size_t twin = 0; twin < bands.size(); ++twin) {
            const std::string stem = name + (bands.size() == 1 ? "" : twin == 0 ? ".a" : ".b");
            add(stem + ".median", bands[twin].median);
            add(stem + ".mean", bands[twin].mean);
            add(stem + ".low", bands[twin].low);
            add(stem + ".high", bands[twin].high);
        }
        for (const auto& [suffix, part] :
             {std::pair("", &Estimate::value), {".low", &Estimate::low}, {".high", &Estimate::high}}) {
            std::vector<double> values(difference.size());
            std::ranges::transform(difference, values.begin(), part);
            if (!values.empty()) add(name + ".difference" + suffix, std::move(values));
        }
    }
    return all;
}

std::string BandTable::heading() const {
    return plots.empty() || plots[0].difference.empty() ? "median (5% to 95%)" : "mean of B - A (95% interval)";
}

std::vector<std::string> BandTable::sentences() const {
    std::vector<std::string> all;
    for (const auto& [name, bands, difference] : plots) {
        const bool isPaired = !difference.empty();
        const auto [middle, low, high] =
            isPaired ? difference.back() : Estimate{bands[0].median.back(), bands[0].low.back(), bands[0].high.back()};
        const auto text = [isPaired](double value) { return briefText(value, isPaired, 3); };
        all.push_back(name + ": " + text(middle));
        if (low < high)
            all.back() += fmt::format(" ({} to {}){}", text(low), text(high),
                                      isPaired && low <= 0 && high >= 0 ? ", may be chance" : "");
    }
    return all;
}

}  // namespace warren
