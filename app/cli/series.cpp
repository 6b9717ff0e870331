// warren-cli filter and spectrum
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "analysis/low_pass.h"
#include "analysis/spectrum.h"
#include "analysis/transient.h"
#include "cli/commands.h"
#include "cli/terminal.h"
#include "core/errors.h"
#include "core/text.h"
#include "files/csv_reader.h"
#include "files/series_reader.h"
#include "files/tables.h"

namespace warren::cli {
namespace {

// Evenly spaced. A step that the table leaves out is a gap.
struct Samples {
    std::vector<std::vector<double>> columns;
    std::vector<std::pair<double, std::size_t>> rows;  // the step of each row of the table, and its sample
    double spacing = 1;
};

Samples readSamples(const SeriesOptions& options, const std::vector<std::string>& headings, double from = -HUGE_VAL) {
    const SeriesTable table = readSeries(options.file, readTable(options.file), headings, options.time);
    std::ranges::for_each(table.notes, note);
    const std::span steps(std::ranges::lower_bound(table.steps, from), table.steps.end());
    Samples samples{std::vector<std::vector<double>>(headings.size()), {}};
    double least = HUGE_VAL;
    for (std::size_t i = 1; i < steps.size(); ++i) least = std::min(least, steps[i] - steps[i - 1]);

    std::size_t sample = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        // Times that were rounded, such as 0.33, 0.67 and 1, are even enough.
        const double stride = i == 0 ? 0 : (steps[i] - steps[i - 1]) / least;
        if (std::abs(stride - std::round(stride)) > 0.05 ||
            static_cast<double>(sample) + stride > 2.0 * static_cast<double>(steps.size()))
            throw InputError(
                fmt::format("in {}, the steps must rise evenly, but {} follows {} where others are {} apart. "
                            "'--time rows' takes each row as one step",
                            options.file, formatReal(steps[i]), formatReal(steps[i - 1]), formatReal(least)));
        sample += static_cast<std::size_t>(std::round(stride));
        samples.rows.emplace_back(steps[i], sample);
        for (std::size_t column = 0; column < headings.size(); ++column) {
            samples.columns[column].resize(sample, std::nan(""));
            samples.columns[column].push_back(table.rows[table.steps.size() - steps.size() + i][column]);
        }
    }
    if (sample > 0) samples.spacing = (steps.back() - steps.front()) / static_cast<double>(sample);
    return samples;
}

void dropTransient(Samples& samples) {
    std::size_t first = 0;
    for (const std::vector<double>& column : samples.columns) first = std::max(first, transientOf(column));
    for (std::vector<double>& column : samples.columns)
        column.erase(column.begin(), column.begin() + static_cast<std::ptrdiff_t>(first));
    note(fmt::format("the spectrum is of the steps from {:g}",
                     samples.rows[0].first + static_cast<double>(first) * samples.spacing));
}

std::string whyNoPeriod(const Spectrum& spectrum) {
    if (!spectrum.cyclesOfSlowPeak) return "the series does not oscillate";
    return fmt::format(
        "the series holds only about {:.1f} cycles of its strongest swing, and a period needs three. Use a longer "
        "series, or leave out an unsettled start with --from",
        *spectrum.cyclesOfSlowPeak);
}

}  // namespace

void filter(const SeriesOptions& options) {
    const std::optional<double> cutOff = parseReal(options.period);
    if (!cutOff || *cutOff <= 0)
        throw InputError(fmt::format("--period must be a positive number of steps, not '{}'", options.period));
    const Samples samples = readSamples(options, {options.column});
    const std::vector<double> filtered = lowPass(samples.columns[0], *cutOff / samples.spacing);
    fmt::print("{}", headingRow({"step", options.column}));
    for (const auto& [step, sample] : samples.rows) fmt::print("{}", seriesRow(step, {&filtered[sample], 1}));
}

void spectrum(const SeriesOptions& options) {
    const std::optional<double> from =
        options.from.empty() || options.from == "auto" ? -HUGE_VAL : parseReal(options.from);
    if (!from) throw InputError(fmt::format("--from must be a step or 'auto', not '{}'", options.from));
    std::vector<std::string> headings{options.column};
    if (!options.follower.empty()) headings.push_back(options.follower);
    Samples samples = readSamples(options, headings, *from);
    if (options.from == "auto" && !samples.rows.empty()) dropTransient(samples);
    const Spectrum found = spectrumOf(samples.columns[0]);
    if (found.periods.empty())
        throw InputError(
            fmt::format("a spectrum needs at least 8 samples, and there are {}", samples.columns[0].size()));
    if (!options.json && options.follower.empty()) {
        fmt::print("{}", headingRow({"period", options.column}));
        for (std::size_t i = 0; i < found.periods.size(); ++i)
            fmt::print("{}", seriesRow(found.periods[i] * samples.spacing, {&found.amplitudes[i], 1}));
        return;
    }
    nlohmann::ordered_json summary = {{"period", nullptr}, {"amplitude", nullptr}, {"share", nullptr}};
    if (const auto& peak = found.dominant)
        summary = {{"period", peak->period * samples.spacing}, {"amplitude", peak->amplitude}, {"share", peak->share}};
    if (!options.follower.empty()) {
        const auto lag =
            found.dominant ? lagBehind(samples.columns[0], samples.columns[1], found.dominant->period) : std::nullopt;
        summary["lag"] = lag ? nlohmann::ordered_json(*lag * samples.spacing) : nullptr;
    }
    if (!found.dominant) {
        summary["reason"] = whyNoPeriod(found);
        note("no period is given: " + whyNoPeriod(found));
    }
    fmt::print("{}\n", summary.dump());
}

}  // namespace warren::cli
