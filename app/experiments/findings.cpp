#include "experiments/findings.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/text.h"
#include "language/token_stream.h"
#include "picture/svg_chart.h"

namespace warren {
namespace {

std::string geneText(const Calibration& plan, std::size_t gene, double value) {
    const std::optional<std::size_t> parameter = plan.genes[gene].parameter;
    return parameter ? formatValue(plan.protocol.model->parameters[*parameter], value) : formatReal(value);
}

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

}  // namespace

void Findings::add(const std::vector<Calibration::Trial>& generation) {
    std::vector<double> scores;
    for (const Calibration::Trial& trial : generation) {
        if (trial.failure.empty()) scores.push_back(trial.score);
        if (firstFailure.empty()) firstFailure = trial.failure;
    }
    trials += generation.size();
    failed += generation.size() - scores.size();
    std::ranges::sort(scores);
    medians.push_back(scores.empty() ? NAN : std::midpoint(scores[(scores.size() - 1) / 2], scores[scores.size() / 2]));
    bestSoFar.push_back(best ? best->score : NAN);
}

std::string scoreName(const Calibration& plan) {
    std::vector<std::string> asked;
    for (const Question& question : plan.protocol.questions) asked.push_back(question.text);
    if (!plan.target) return fmt::format("{} {}", Summary::names[plan.summary], asked[0]);
    const bool warped = plan.target->distance == TargetSeries::Distance::Warped;
    return fmt::format("{} of {}", warped ? "warped distance" : "mean error", join(asked, ", "));
}

Row trialHeadings(const Calibration& plan) {
    const Row own = {"generation", "score", "failure"};
    Row headings(own.begin(), own.end() - 1);
    for (const Gene& gene : plan.genes)
        headings.push_back(std::ranges::count(own, gene.name) > 0 ? "param." + gene.name : gene.name);
    headings.push_back(own.back());
    return headings;
}

Row trialRow(const Calibration& plan, const Calibration::Trial& trial) {
    Row row = {std::to_string(trial.generation), trial.failure.empty() ? formatReal(trial.score) : ""};
    for (std::size_t gene = 0; gene < trial.values.size(); ++gene)
        row.push_back(geneText(plan, gene, trial.values[gene]));
    row.push_back(trial.failure);
    return row;
}

std::string curveSvg(const Calibration& plan, const Findings& findings) {
    SvgChart chart{plan.protocol.model->title, "generation", scoreName(plan)};
    const auto add = [&](const char* name, std::uint32_t colour, const std::vector<double>& scores) {
        SvgChart::Line& line = chart.lines.emplace_back(SvgChart::Line{name, "", colour, {}, {}});
        for (std::size_t generation = 0; generation < scores.size(); ++generation) {
            if (std::isnan(scores[generation])) continue;
            line.x.push_back(static_cast<double>(generation + 1));
            line.y.push_back(scores[generation]);
        }
    };
    add("median of the generation", 0x56B4E9, findings.medians);
    add("best so far", 0xF0821E, findings.bestSoFar);
    return chart.text();
}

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
            differs = differs || run.settings.parameters[entry] != model.parameters[entry].value;
        }
        if (!differs) continue;
        body += table == model.tables.end() ? fmt::format("  {} = {}\n", model.parameters[first].name, entries[0])
                                            : fmt::format("  {} = {}\n", table->name, tableText(*table, entries));
    }
    return fmt::format("preset {} \"Found by calibration: it scores {:.4g} over {} steps\" {{\n{}}}\n", name,
                       trial.score, run.steps, body);
}

std::string withPreset(std::string code, const std::string& declaration) {
    if (!code.ends_with('\n')) code += '\n';
    Diagnostics mistakes;
    const std::vector<Token> tokens = tokenize(code, mistakes);
    std::size_t place = code.size();
    bool inPreset = false;
    for (std::size_t i = 0, depth = 0; i + 1 < tokens.size(); ++i) {
        inPreset = inPreset || (depth == 0 && tokens[i].text == "preset" && tokens[i].startsLine);
        depth += tokens[i].text == "{" ? 1 : 0;
        if (tokens[i].text != "}" || --depth > 0) continue;
        if (std::exchange(inPreset, false) && tokens[i + 1].startsLine)
            place = code.find('\n', static_cast<std::size_t>(tokens[i].text.data() - code.data())) + 1;
    }
    return code.insert(place, '\n' + declaration);
}

}  // namespace warren
