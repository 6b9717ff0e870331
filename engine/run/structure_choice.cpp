#include "run/structure_choice.h"

#include <algorithm>

#include "backends/index_requirements.h"
#include "backends/opencl/opencl_backend.h"
#include "core/text.h"
#include "space/catalogue.h"

namespace warren {
namespace {

constexpr std::size_t stepsRemembered = 3;
constexpr double clearWin = 0.9;
constexpr double timePerTrialTime = 30;

bool searchesSpace(const Model& model, const Inputs& inputs) {
    for (std::size_t phase = 0; phase < model.phases.size(); ++phase)
        for (const std::optional<IndexRequirement>& requirement : indexRequirementsOf(model, inputs, {}, phase))
            if (requirement) return true;
    return false;
}

// The likeliest first. A trial can be abandoned, but not while it builds its structure, so hopeless ones are left out.
std::vector<std::string> candidatesFor(const Model& model, const Settings& settings, std::size_t agents) {
    if (settings.backend == BackendKind::Reference) return {"all-pairs"};
    if (settings.structure != "auto" && settings.structure != "cycle") return {settings.structure};
    const Inputs inputs = inputsOf(model, settings);
    if (settings.structure == "auto" && !searchesSpace(model, inputs)) return {"grid"};
    const bool sparse = inputs.world.volume() > 1e6 + 1000 * static_cast<double>(agents);

    // On a device only the grid has a count for each cell of a lattice, and a tree cannot be abandoned while it grows.
    const bool counted = inputs.world.lattice && inputs.world.edge != Edge::Open && !sparse;
    if (settings.structure == "auto" && counted && backendInUse(settings) == BackendKind::OpenCl) return {"grid"};

    std::vector<std::string> names = {"offset-table", "grid", "kd-tree"};
    for (const StructureKind& kind : structureKinds())
        if (std::ranges::count(names, kind.name) == 0) names.emplace_back(kind.name);
    std::erase_if(names, [&](const std::string& name) {
        const bool hopeless = (name == "all-pairs" && agents > 5000) || (structureKind(name).growsWithArea && sparse);
        return (hopeless && settings.structure == "auto") || !structureRefusal(model, settings, name).empty();
    });
    return names;
}

}  // namespace

std::vector<StructureOption> structureOptions() {
    std::vector<StructureOption> options{{"auto", "Measures as it runs, and moves to the fastest."}};
    for (const StructureKind& kind : structureKinds())
        options.push_back({std::string(kind.name), std::string(kind.summary)});
    options.push_back({"cycle", "Another structure each step, to show that the result does not depend on it."});
    return options;
}

std::string structureRefusal(const Model& model, const Settings& settings, const std::string& structure) {
    const Inputs inputs = inputsOf(model, settings);
    requireName("structure", structure, namesOf(structureOptions()));
    if (structure == "auto" || structure == "cycle" || settings.backend == BackendKind::Reference) return "";
    if (backendInUse(settings) == BackendKind::OpenCl &&
        std::ranges::find(openClStructures, structure) == openClStructures.end())
        return "it runs on the CPU only; OpenCL has " + join({openClStructures.begin(), openClStructures.end()}, ", ");
    for (std::size_t phase = 0; phase < model.phases.size(); ++phase)
        for (const std::optional<IndexRequirement>& requirement : indexRequirementsOf(model, inputs, {}, phase))
            if (std::string refusal =
                    structureKind(structure).refusalOf(requirement.value_or(IndexRequirement{inputs.world}));
                !refusal.empty())
                return refusal;
    return "";
}

void StructureChooser::configure(const Model& model, const Settings& settings, std::size_t agents) {
    const std::vector<std::string> names = candidatesFor(model, settings, agents);
    recent_.clear();
    if (choice_ == settings.structure && names == namesOf(candidates_)) return;
    *this = {};
    choice_ = settings.structure;
    for (const std::string& name : names) candidates_.push_back({name});
}

const std::string& StructureChooser::structureFor(std::int32_t step) const {
    return candidates_[choice_ == "cycle" ? static_cast<std::size_t>(step) % candidates_.size() : best_].name;
}

std::size_t StructureChooser::challenger() const {
    const auto rank = [&](const Candidate& candidate) {
        return std::pair(&candidate == &candidates_[best_], candidate.wait);
    };
    return static_cast<std::size_t>(std::ranges::min_element(candidates_, {}, rank) - candidates_.begin());
}

std::optional<StructureChooser::Trial> StructureChooser::dueTrial() const {
    if (choice_ != "auto" || candidates_.size() < 2 || debt_ > 0 || recent_.size() < stepsRemembered)
        return std::nullopt;
    return Trial{candidates_[challenger()].name, std::ranges::min(recent_)};
}

void StructureChooser::noteStep(double milliseconds) {
    if (recent_.size() == stepsRemembered) recent_.erase(recent_.begin());
    recent_.push_back(milliseconds);
    debt_ -= milliseconds;
}

void StructureChooser::noteTrial(double milliseconds, bool finished) {
    const std::size_t tried = challenger();
    const double usual = std::ranges::min(recent_);
    const bool won = finished && milliseconds < clearWin * usual;
    // A win by half needs no second look.
    rematch_ = won && !rematch_ && milliseconds > usual / 2;
    debt_ = finished ? 0 : timePerTrialTime * milliseconds;
    if (rematch_) return;
    if (won) {
        best_ = tried;
        recent_.clear();
    }
    Candidate& candidate = candidates_[tried];
    candidate.losses = won ? 0 : std::min(candidate.losses + 1, 4);
    candidate.wait += std::int64_t{1} << candidate.losses;
    if (!won && finished) debt_ = timePerTrialTime / 4 * milliseconds;
}

}  // namespace warren
