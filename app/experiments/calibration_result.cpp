#include "experiments/calibration_result.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/text.h"
#include "picture/svg_chart.h"

namespace warren {
namespace {

std::string geneText(const Calibration& plan, std::size_t gene, double value) {
    const std::optional<std::size_t> parameter = plan.genes[gene].parameter;
    return parameter ? formatValue(plan.protocol.model->parameters[*parameter], value) : formatReal(value);
}

}  // namespace

void CalibrationResult::add(const std::vector<Calibration::Trial>& generation) {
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
    asked.reserve(plan.protocol.questions.size());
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

std::string curveSvg(const Calibration& plan, const CalibrationResult& calibrationResult) {
    SvgChart chart{plan.protocol.model->title, "generation", scoreName(plan)};
    const auto add = [&](const char* name, std::uint32_t colour, const std::vector<double>& scores) {
        SvgChart::Line& line = chart.lines.emplace_back(SvgChart::Line{name, "", colour, {}, {}});
        for (std::size_t generation = 0; generation < scores.size(); ++generation) {
            if (std::isnan(scores[generation])) continue;
            line.x.push_back(static_cast<double>(generation + 1));
            line.y.push_back(scores[generation]);
        }
    };
    add("median of the generation", 0x56B4E9, calibrationResult.medians);
    add("best so far", 0xF0821E, calibrationResult.bestSoFar);
    return chart.text();
}

}  // namespace warren
