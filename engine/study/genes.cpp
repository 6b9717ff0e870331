#include "study/genes.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "study/factor.h"

namespace warren {
namespace {

using GeneRows = std::vector<std::vector<std::size_t>>;

Gene geneOf(const Parameter& parameter, std::optional<std::size_t> number, std::string_view range) {
    Gene gene{parameter.name, number, parameter.least, parameter.greatest, parameter.type != realType};
    if (range.empty()) {
        if (parameter.bounded || !parameter.choices.empty()) return gene;
        throw InputError(fmt::format("{0} has no range in the model, so give it one, as in {0}=1:100", gene.name));
    }
    if (!parameter.choices.empty())
        throw InputError(fmt::format("{} is a choice, so it takes no range: all its choices are tried", gene.name));
    const std::vector<double> ends = numbersOfRange(gene.name, range);
    if (ends.size() != 2 || ends[0] > ends[1])
        throw InputError(fmt::format("a calibration needs {}=LOW:HIGH, not '{}'", gene.name, range));
    for (const double end : ends)
        if (const std::string refusal = refusalOf(parameter, end); !refusal.empty()) throw InputError(refusal);
    gene.low = ends[0];
    gene.high = ends[1];
    return gene;
}

std::size_t geneFor(const Model& model, const std::vector<Gene>& genes, std::size_t parameter) {
    const auto gene = std::ranges::find(genes, parameter, &Gene::parameter);
    if (gene == genes.end())
        throw InputError(
            fmt::format("{} is part of the rules, so it must be varied", model.parameters[parameter].name));
    return static_cast<std::size_t>(gene - genes.begin());
}

GeneRows rowsOf(const Model& model, const std::vector<Gene>& genes, const std::string& name) {
    const Table& table = model.tables[requireName("table", name, namesOf(model.tables))];
    GeneRows rows(table.shape[0]);
    for (std::size_t entry = 0; entry < table.entries(); ++entry)
        rows[entry * rows.size() / table.entries()].push_back(geneFor(model, genes, table.first + entry));
    return rows;
}

}  // namespace

double Gene::valueAt(double share) const {
    if (whole || low == high) return std::clamp(low + std::floor(share * (high - low + 1)), low, high);
    // A real keeps five or six digits of its range, so that it can be read and typed.
    const double value = std::lerp(low, high, share);
    double scale = 1;
    while ((high - low) * scale < 1e5 && scale < 1e22) scale *= 10;
    return std::clamp(scale < 1e22 ? std::round(value * scale) / scale : value, low, high);
}

std::vector<Gene> genesOf(const Model& model, const std::string& name, std::string_view range) {
    std::vector<std::string> names = namesOf(model.parameters);
    std::ranges::move(namesOf(model.tables), std::back_inserter(names));
    names.emplace_back("steps");
    const std::size_t number = requireName("parameter", name, names);
    if (number < model.parameters.size()) return {geneOf(model.parameters[number], number, range)};
    if (number + 1 == names.size())
        return {geneOf({"steps", "", "", intType, false, 0, 1, INT32_MAX}, std::nullopt, range)};
    const Table& table = model.tables[number - model.parameters.size()];
    std::vector<Gene> genes;
    for (std::size_t entry = table.first; entry < table.first + table.entries(); ++entry)
        genes.push_back(geneOf(model.parameters[entry], entry, range));
    return genes;
}

RuleGenes ruleGenesOf(const Model& model, const std::vector<Gene>& genes, const RuleTables& named) {
    RuleGenes result;
    for (const std::string& name : named.tables) {
        const GeneRows rows = rowsOf(model, genes, name);
        if (!result.rules.empty() && rows.size() != result.rules.size())
            throw InputError(fmt::format("{} and {} must have as many rows, one for each rule", named.tables[0], name));
        result.rules.resize(rows.size());
        for (std::size_t rule = 0; rule < rows.size(); ++rule)
            std::ranges::copy(rows[rule], std::back_inserter(result.rules[rule]));
    }
    if (!named.count.empty()) {
        const std::size_t gene =
            geneFor(model, genes, requireName("parameter", named.count, namesOf(model.parameters)));
        result.countGene = gene;
        result.count = [gene, counter = genes[gene]](const Genome& genome) {
            return static_cast<std::size_t>(std::clamp(counter.valueAt(genome[gene]), 0.0, 1e9));
        };
    }
    if (named.tested.empty()) return result;
    for (const std::string& name : {named.tested, named.caused}) requireName("rule table", name, named.tables);
    result.depends = [genes, tested = rowsOf(model, genes, named.tested), caused = rowsOf(model, genes, named.caused)](
                         const Genome& genome, std::size_t rule, std::size_t other) {
        const auto value = [&](std::size_t gene) { return genes[gene].valueAt(genome[gene]); };
        return std::ranges::find_first_of(tested[rule], caused[other], {}, value, value) != tested[rule].end();
    };
    return result;
}

}  // namespace warren
