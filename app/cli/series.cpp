// warren-cli filter and spectrum
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "analysis/low_pass.h"
#include "analysis/spectrum.h"
#include "cli/commands.h"
#include "core/errors.h"
#include "core/text.h"
#include "files/csv_reader.h"
#include "files/tables.h"

namespace warren::cli {
namespace {

struct Samples {
    std::vector<double> steps, values;
    double spacing = 1;
};

Samples readSamples(const std::string& file, const std::string& text, const std::string& column,
                    double from = -HUGE_VAL) {
    CsvReader reader(file, text, column);
    const std::size_t source = reader.column(column).value();
    const std::optional<std::size_t> clock = reader.column("step");
    Samples samples;
    auto& [steps, values, spacing] = samples;
    for (std::size_t row = 0; reader.next(); ++row) {
        const double step = clock ? reader.number(*clock) : static_cast<double>(row);
        if (steps.empty() && step < from) continue;
        if (steps.size() == 1) spacing = step - steps[0];
        if (clock && !steps.empty() && !(spacing > 0 && std::abs(step - steps.back() - spacing) <= 1e-6 * spacing))
            reader.refuse(*clock, "the steps must rise evenly, but this one follows " + formatReal(steps.back()));
        steps.push_back(step);
        values.push_back(reader.text(source).empty() ? std::nan("") : reader.number(source));
    }
    return samples;
}

}  // namespace

void filter(const SeriesOptions& options) {
    const std::optional<double> cutOff = parseReal(options.period);
    if (!cutOff || *cutOff <= 0)
        throw InputError(fmt::format("--period must be a positive number of steps, not '{}'", options.period));
    const Samples samples = readSamples(options.file, readTable(options.file), options.column);
    const std::vector<double> filtered = lowPass(samples.values, *cutOff / samples.spacing);
    fmt::print("{}", headingRow({"step", options.column}));
    for (std::size_t i = 0; i < filtered.size(); ++i) fmt::print("{}", seriesRow(samples.steps[i], {&filtered[i], 1}));
}

void spectrum(const SeriesOptions& options) {
    const std::optional<double> from = options.from.empty() ? -HUGE_VAL : parseReal(options.from);
    if (!from) throw InputError(fmt::format("--from must be a step, not '{}'", options.from));
    const std::string text = readTable(options.file);
    const Samples samples = readSamples(options.file, text, options.column, *from);
    const Spectrum found = spectrumOf(samples.values);
    if (found.periods.empty())
        throw InputError(fmt::format("a spectrum needs at least 8 samples, and there are {}", samples.values.size()));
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
        const Samples follower = readSamples(options.file, text, options.follower, *from);
        const auto lag =
            found.dominant ? lagBehind(samples.values, follower.values, found.dominant->period) : std::nullopt;
        summary["lag"] = lag ? nlohmann::ordered_json(*lag * samples.spacing) : nullptr;
    }
    fmt::print("{}\n", summary.dump());
}

}  // namespace warren::cli
