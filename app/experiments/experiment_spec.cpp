#include "experiments/experiment_spec.h"

#include <algorithm>

#include "core/text.h"

namespace warren {
namespace {

// What an entry settles. A later one with the same takes its place.
std::string matterOf(const std::pair<std::string, std::string>& entry) {
    const auto& [key, value] = entry;
    const std::string name(trim(split(value, '=')[0]));
    if (std::ranges::count(objectiveKeys, key) > 0) return "objective";
    if (key == "vary" || key == "set") return "value " + name;
    if (key == "rules") return "value rules." + name;
    if (key == "order" || key == "steps") return "value " + key;
    return key == "load" ? key + ' ' + name : key;
}

}  // namespace

bool SpecKey::serves(ExperimentKind kind) const {
    if (group == Group::Sweep) return kind == ExperimentKind::Sweep;
    if (group == Group::Sensitivity) return kind == ExperimentKind::Sensitivity;
    return kind == ExperimentKind::Calibrate || group < Group::Objective || group == Group::Method;
}

const std::vector<SpecKey>& specKeys() {
    using enum SpecKey::Group;
    static const std::vector<SpecKey> keys = {
        {"preset", Start, "NAME", "", "Start from a preset's parameters"},
        {"set", Start, "PARAM=VALUE", "", "Set a parameter", true},
        {"rules", Start, "TYPE=RULE,...", "", "Priority order; a rule left out is off", true},
        {"order", Start, "NAME", "", "The update order; without it, the model's own, or else two-phase"},
        {"precision", Start, "single|double", "", "Of reals; without it, the model's own, or else single"},
        {"load", Start, "TYPE=FILE", "", "Replace the starting agents of a type", true},
        {"columns", Start, "FIELD=COLUMN,...", "", "Where those files have a field, as in x=easting,y=northing"},
        {"max-agents", Start, "N", "20000000", "A run fails past this many agents"},

        {"vary", Runs, "NAME=VALUES", "", "", true},
        {"steps", Runs, "N", "100", "Steps of each run"},
        {"stop", Runs, "CONDITION", "", "End a run early: 'extinction', or a condition such as 'foxes < 10'"},
        {"from", Runs, "STEP", "0", "The first step that means and other summaries take in"},
        {"seed", Runs, "N", "1", "The first seed; it also seeds the choice of points"},

        {"seeds", Sweep, "N", "1", "Runs at each point, each with the next seed"},
        {"latin", Sweep, "N", "", "N points of a Latin hypercube, in place of the cross product"},
        {"show", Sweep, "RESULT", "",
         "What the heat map shows: a column such as foxes.mean, or steps, stopped or failed"},
        {"across", Sweep, "NAME", "", "The heat map's horizontal axis; without it and 'up', every pair is drawn"},
        {"up", Sweep, "NAME", "", "The heat map's vertical axis"},

        {"show", Sensitivity, "RESULT", "", "What is explained: a column of a sweep, such as foxes.mean, or steps"},
        {"method", Sensitivity, "sobol|morris", "sobol",
         "Sobol shares out the variance; Morris ranks many parameters with few runs"},
        {"samples", Sensitivity, "N", "128",
         "Each takes a run for each parameter, and two or three more. For Sobol, a power of 2 is best"},
        {"maximise", Objective, "EXPRESSION", "", "A plot, or an expression of plots, parameters and searches"},
        {"minimise", Objective, "EXPRESSION", "", "The same, to make as small as it can be"},
        {"summary", Objective, "final|mean|min|max|sd|sum", "final",
         "What counts of the expression's values over a run"},
        {"target", Objective, "FILE.csv", "", "Series to follow: a column for each plot, and perhaps 'step'"},
        {"compare", Objective, "PLOT[=COLUMN],...", "",
         "Which plots follow which columns; otherwise all that match by name"},
        {"time", Objective, "COLUMN", "", "The target's column of steps, or 'rows' to count its rows"},
        {"distance", Objective, "absolute|dtw", "absolute", "Mean absolute error, or dynamic time warping of segments"},
        {"tolerance", Objective, "SHARE", "0.02", "How far a segment may stray, as a share of the target's range"},

        {"method", Search, "pso|ga|random", "pso", "Particle swarm, genetic algorithm, or random search"},
        {"population", Search, "N", "20", "Trials in each generation"},
        {"generations", Search, "N", "20", "How many generations there are, with the first"},
        {"repeats", Search, "N", "3", "Runs of each trial, each with the next seed; their scores are averaged"},

        {"selection", Breeding, "rank|proportionate", "rank", "How parents are picked"},
        {"k-best", Breeding, "N", "2", "So many of the best so far can always be parents"},
        {"crossover", Breeding, "multi-point|rule-preserving", "multi-point", "How two parents are mixed"},
        {"crossed", Breeding, "SHARE", "0.5", "The share of children with two parents; the rest are mutants"},
        {"mutation", Breeding, "CHANCE", "0.2", "For each gene of a mutant"},
        {"mutation-size", Breeding, "SHARE", "0.15",
         "The deviation of a change, as a share of the range; 0 draws anew"},
        {"rule-tables", Breeding, "TABLE,...", "", "Tables whose rows together are if-then rules"},
        {"rule-mutation", Breeding, "CHANCE", "0.1", "For each entry of those tables"},
        {"rule-count", Breeding, "PARAM", "", "How many of the rules are used; a child has the lesser of its parents'"},
        {"rule-depends", Breeding, "TABLE=TABLE", "",
         "A rule depends on those whose row of the second has an entry of its row of the first"},

        {"structure", Method, "NAME", "auto", "As for 'run'"},
        {"backend", Method, "cpu|opencl|reference", "cpu", "As for 'run'"},
        {"device", Method, "N", "auto", "As for 'run'"},
        {"threads", Method, "N", "", "Runs at once on each rank (all cores)"},
    };
    return keys;
}

const SpecKey& specKey(std::string_view name, ExperimentKind kind) {
    for (const SpecKey& key : specKeys())
        if (key.name == name && key.serves(kind)) return key;
    return specKeys()[requireName("key", name, namesOf(specKeys()))];
}

std::vector<std::string> ExperimentSpec::values(std::string_view key) const {
    std::vector<std::string> found;
    for (const auto& entry : entries)
        if (entry.first == key) found.push_back(entry.second);
    return found;
}

std::string ExperimentSpec::value(std::string_view key) const {
    const std::vector<std::string> found = values(key);
    return found.empty() ? specKey(key, kind).usual : found.back();
}

void ExperimentSpec::overrideWith(const ExperimentSpec& flags) {
    for (const auto& flag : flags.entries)
        std::erase_if(entries, [&](const auto& entry) { return matterOf(entry) == matterOf(flag); });
    std::ranges::copy(flags.entries, std::back_inserter(entries));
}

}  // namespace warren
