#include "experiments/presets.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/text.h"
#include "language/syntax/token_stream.h"
#include "run/edit_text.h"

namespace warren {
namespace {

constexpr std::string_view calibratedMark = "Found by calibration";

// With commas, in lines that fit.
std::string wrappedList(const std::vector<std::string>& items) {
    constexpr std::size_t longestLine = 100;
    std::string text;
    for (const std::string& item : items)
        text += (text.empty()                                                 ? ""
                 : text.size() - text.rfind('\n') + item.size() > longestLine ? ",\n    "
                                                                              : ", ") +
                item;
    return '[' + text + ']';
}

std::string tableText(const Table& table, const std::vector<std::string>& entries) {
    if (table.shape.size() == 1) return wrappedList(entries);
    std::vector<std::string> rows;
    for (const std::string* first = entries.data(); rows.size() < table.shape[0]; first += table.shape[1])
        rows.push_back(wrappedList({first, first + table.shape[1]}));
    return wrappedList(rows);
}

// What a preset cannot hold, as " with order=shuffle".
std::string conditionsOf(const Protocol& protocol) {
    const Model& model = *protocol.model;
    std::vector<std::string> parts;
    for (const Edit& edit : difference(Settings(model), protocol.settings))
        if (changesResult(edit) && !std::holds_alternative<SetParameter>(edit)) parts.push_back(describe(model, edit));
    if (protocol.settings.precision == Precision::Double) parts.emplace_back("double precision");
    for (const NewAgents& agents : protocol.agents)
        parts.push_back("other " + model.agents[agents.type].name + " agents");
    return parts.empty() ? "" : " with " + join(parts, " and ");
}

// The tokens outside a text's presets, and where the last preset ends.
struct PresetScan {
    explicit PresetScan(std::string_view code) {
        Diagnostics mistakes;
        const std::vector<Token> tokens = tokenize(code, mistakes);
        bool inPreset = false;
        for (std::size_t i = 0, depth = 0, start = 0; i + 1 < tokens.size(); ++i) {
            const bool wasInPreset = inPreset;
            inPreset = inPreset || (depth == 0 && tokens[i].text == "preset" && tokens[i].startsLine);
            const auto place = static_cast<std::size_t>(tokens[i].text.data() - code.data());
            if (inPreset && !wasInPreset) start = place;
            if (!inPreset) others.emplace_back(tokens[i].text, tokens[i].startsLine);
            depth += tokens[i].text == "{" ? 1 : 0;
            if (tokens[i].text != "}" || --depth > 0) continue;
            if (std::exchange(inPreset, false) && tokens[i + 1].startsLine) lastStart = start, lastEnd = place;
        }
    }

    std::vector<std::pair<std::string_view, bool>> others;
    std::size_t lastStart = 0;
    std::optional<std::size_t> lastEnd;  // of those that end their line
};

}  // namespace

std::string presetName(const Model& model, const std::string& wanted) {
    std::string name = wanted.empty() ? "calibrated" : wanted;
    for (int number = 2; wanted.empty() && findNamed(model.presets, name); ++number)
        name = fmt::format("calibrated_{}", number);
    Diagnostics mistakes;
    const std::vector<Token> tokens = tokenize(name, mistakes);
    if (tokens[0].kind != Token::Kind::Name || tokens[0].text != name || isReserved(name))
        throw InputError(
            fmt::format("'{}' cannot name a preset: use letters, digits and _, and start with a letter", name));
    if (findNamed(model.presets, name)) throw InputError(fmt::format("the model already has a preset '{}'", name));
    return name;
}

std::string presetText(const Calibration& plan, const Calibration::Trial& trial, const std::string& name) {
    const Model& model = *plan.protocol.model;
    const Run run = plan.runOf(trial.values);
    std::string body;
    for (std::size_t first = 0, end = 0; first < model.parameters.size(); first = end) {
        const auto table = std::ranges::find(model.tables, first, &Table::first);
        end = first + (table == model.tables.end() ? 1 : table->entries());
        std::vector<std::string> entries;
        bool differs = false;
        for (std::size_t entry = first; entry < end; ++entry) {
            entries.push_back(formatValue(model.parameters[entry], run.settings.parameters[entry]));
            differs = differs || std::ranges::count(plan.genes, entry, &Gene::parameter) > 0 ||
                      run.settings.parameters[entry] != model.parameters[entry].value;
        }
        if (!differs) continue;
        body += table == model.tables.end() ? fmt::format("  {} = {}\n", model.parameters[first].name, entries[0])
                                            : fmt::format("  {} = {}\n", table->name, tableText(*table, entries));
    }
    return fmt::format("preset {} \"{}: it scores {:.4g} over {} steps{}\" {{\n{}}}\n", name, calibratedMark,
                       trial.score, run.steps, conditionsOf(plan.protocol), body);
}

bool isCalibrated(const Preset& preset) { return preset.description.starts_with(calibratedMark); }

std::string withPreset(std::string code, const std::string& declaration) {
    if (!code.ends_with('\n')) code += '\n';
    const std::optional<std::size_t> last = PresetScan(code).lastEnd;
    return code.insert(last ? code.find('\n', *last) + 1 : code.size(), '\n' + declaration);
}

std::optional<std::string> withoutLastPreset(std::string code) {
    const PresetScan scan(code);
    if (!scan.lastEnd || scan.lastStart == 0) return std::nullopt;
    const std::size_t end = std::min(code.find('\n', *scan.lastEnd), code.size() - 1) + 1;
    return code.erase(scan.lastStart - 1, end - (scan.lastStart - 1));
}

bool runAlike(const Model& one, const Model& other) {
    return PresetScan(one.text).others == PresetScan(other.text).others;
}

}  // namespace warren
