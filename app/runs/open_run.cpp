#include "runs/open_run.h"

#include <fmt/format.h>

#include <algorithm>

#include "files/flag_text.h"
#include "files/rasters/grid_files.h"
#include "files/tables.h"
#include "picture/png_file.h"

namespace warren {

void requireRunsName(const std::filesystem::path& path) {
    if (lowerCase(path.extension().string()) == ".warren")
        throw InputError("a run is saved under a name that ends in .wrun; .warren is for models");
}

OpenRun::OpenRun(RunPlan& plan, Keeping keeping, const Abandon& abandon, const Timeline::OnStep& progress)
    : options_{keeping.keyframeBytes, keeping.series, plan.maker()},
      tell_(plan.tell),
      schedule_(plan.changes),
      timeline_(plan.saved ? std::make_unique<Timeline>(std::move(plan.saved->capture), plan.settings, options_)
                           : std::make_unique<Timeline>(plan.model, plan.settings, options_)) {
    if (plan.saved) std::tie(view_, draft_) = std::tie(plan.saved->view, plan.saved->draft);
    if (!timeline_->seek(plan.first, abandon, progress))
        throw RunError("interrupted while rewinding; nothing was written");
    for (const Change& change : plan.opening) timeline_->change(change);
    if (!simulation().inexactness().empty()) tell_(Remark::Warning, simulation().inexactness());
}

OpenRun::OpenRun(const OpenRun& original, Capture capture)
    : options_(original.options_),
      tell_(original.tell_),
      schedule_(original.schedule_),
      view_(original.view_),
      draft_(original.draft_),
      timeline_(std::make_unique<Timeline>(std::move(capture), original.simulation().settings(), options_)) {}

OpenRun OpenRun::fork() { return {*this, timeline_->capture()}; }

void OpenRun::noteAbsentAgents(const Edits& edits) {
    std::vector<AgentKey> named;
    for (const Edit& edit : edits) {
        if (const auto* set = std::get_if<SetField>(&edit)) named.push_back(set->agent);
        if (const auto* change = std::get_if<ChangeAgents>(&edit))
            for (const std::uint64_t id : change->removed) named.push_back({change->type, id});
    }
    if (named.empty()) return;
    const Snapshot now = simulation().snapshot();
    for (const AgentKey& agent : named)
        if (!now.state[agent.type].rowOf(agent.id))
            tell_(Remark::Note, fmt::format("at step {} there is no {} {} to edit", now.steps,
                                            now.model->agents[agent.type].name, agent.id));
}

bool OpenRun::change(const Change& change) {
    const Edits edits = simulation().editsFor(change);
    noteAbsentAgents(edits);
    const std::string before = simulation().inexactness();
    timeline_->apply(edits);
    if (const std::string& now = simulation().inexactness(); now != before && !now.empty()) tell_(Remark::Warning, now);
    return std::ranges::any_of(edits, changesState);
}

void OpenRun::makeDueChanges(const std::function<void()>& stateChanged) {
    if (const auto due = schedule_.find(simulation().steps()); due != schedule_.end())
        for (const Change& each : due->second)
            if (change(each)) stateChanged();
}

bool OpenRun::rewind(std::int32_t step, const Abandon& abandon) {
    if (step < 0 || step > timeline_->record().end)
        throw InputError(fmt::format("this run has had the steps from 0 to {}, so it cannot go to step {}",
                                     timeline_->record().end, step));
    return timeline_->seek(step, abandon);
}

AgentColumns OpenRun::agents(std::string_view type) {
    const std::size_t number = typeNamed(*simulation().model(), type);
    const Snapshot part = typeWithTargets(simulation(), number);
    return {headingsInUse(part, number), agentsToExport(part, number, {})};
}

void OpenRun::setAgents(std::string_view type, const GivenAgents& given) {
    std::vector<std::string> notes;
    change(Edits{replacementOf(simulation(), typeNamed(*simulation().model(), type), given, notes)});
    for (const std::string& note : notes) tell_(Remark::Note, note);
}

GridCells OpenRun::grid(std::string_view name) {
    const Model& model = *simulation().model();
    const std::size_t number = gridNamed(model, name);
    Population cells = simulation().columns(model.agents.size() + number, std::array{std::size_t{1}});
    return {model.grids[number].type, evaluateSides(model, model.grids[number], simulation().settings().parameters),
            std::move(cells.columns[0])};
}

void OpenRun::setGrid(std::string_view name, std::vector<double> values) {
    const Model& model = *simulation().model();
    const std::vector<double>& parameters = simulation().settings().parameters;
    const std::size_t number = gridNamed(model, name);
    const Grid& grid = model.grids[number];
    if (grid.missing)
        std::ranges::replace_if(
            values, [](double value) { return std::isnan(value); }, evaluateNumber(model, *grid.missing, parameters));
    change(Edits{SetCells{number,
                          evaluateSides(model, grid, parameters),
                          {},
                          std::make_shared<const std::vector<double>>(std::move(values))}});
}

void OpenRun::save(const std::filesystem::path& path) {
    requireRunsName(path);
    saveRun(path,
            {timeline_->capture(), view_, thumbnailOf(std::make_shared<const Frame>(simulation().frame())), draft_});
}

}  // namespace warren
