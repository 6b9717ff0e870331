#include "support/trial.h"

#include <fstream>
#include <thread>

#include "core/text.h"
#include "files/model_library.h"
#include "language/front_end.h"
#include "run/edit_text.h"

namespace warren::test {
namespace {

bool isText(const std::string& model) { return model.find('\n') != std::string::npos; }

}  // namespace

Settings settingsOf(const Model& model, const Words& words, Settings from) {
    for (const std::string& word : words) {
        const Words parts = split(word, '=');
        if (parts[0] == "seed")
            from.seed = std::stoull(parts[1]);
        else if (parts[0] == "precision")
            from.precision = parts[1] == "double" ? Precision::Double : Precision::Single;
        else if (parts[0] == "preset")
            from.parameters = model.presets[requireName("preset", parts[1], namesOf(model.presets))].values;
        else
            from = edited(from, Edits{parseEdit(model, parts[0], parts[1])});
    }
    return from;
}

Trial::Trial(const std::string& model, const Words& settings, Compiling compiling)
    : Trial(isText(model) ? checkModel(model, "test.warren") : openModel(model), settings,
            isText(model) ? compiling : Compiling::Optimised) {}

Trial::Trial(const std::shared_ptr<const Model>& model, const Words& settings, Compiling compiling)
    : Simulation(model, settingsOf(*model, settings, Settings(*model)),
                 [compiling](const auto& wanted, const Settings& under) {
                     return backendInUse(under) == BackendKind::Cpu ? makeCpuBackend(wanted, under.precision, compiling)
                                                                    : makeBackend(wanted, under);
                 }) {}

Trial& Trial::set(const Words& words) {
    apply(difference(settings(), settingsOf(*model(), words, settings())));
    return *this;
}

Trial& Trial::again(const Words& words) {
    restart(model(), settingsOf(*model(), words, settings()));
    return *this;
}

Trial& Trial::run(int steps) {
    for (int i = 0; i < steps; ++i) step();
    return *this;
}

int Trial::onEachStructure(const std::function<void()>& check) {
    int served = 0;
    for (const StructureOption& option : structureOptions()) {
        if (!structureRefusal(*model(), settings(), option.name).empty()) continue;
        SCOPED_TRACE(option.name);
        set({"structure=" + option.name});
        check();
        ++served;
    }
    return served;
}

Trial& Trial::place(const std::string& type, const std::vector<Values>& axes) {
    AgentTable table{axes[0].size(), {}};
    for (const Values& axis : axes) table.columns.emplace_back(Population::firstAxis + table.columns.size(), axis);
    load(findNamed(model()->agents, type).value(), table);
    return *this;
}

Values Trial::field(const std::string& type, const std::string& name, std::size_t component) {
    const std::size_t number = findNamed(model()->agents, type).value();
    const std::vector<Field>& fields = model()->agents[number].fields;
    const State all = state();
    const Column& column = all[number].columns[fields[findNamed(fields, name).value()].column + component];
    Values values;
    for (const std::int32_t row : all[number].rowsById()) values.push_back(column.get(static_cast<std::size_t>(row)));
    return values;
}

double Trial::plot(const std::string& name) { return plots()[findNamed(model()->plots, name).value()]; }

RunUpdate settle(Runner& runner) {
    RunUpdate all;
    for (all.idle = false; !all.idle; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
        RunUpdate update = runner.poll();
        std::ranges::move(update.patches, std::back_inserter(all.patches));
        std::ranges::move(update.failures, std::back_inserter(all.failures));
        std::ranges::move(update.timings, std::back_inserter(all.timings));
        if (update.frame) all.frame = update.frame;
        if (update.settled) all.settled = update.settled;
        all.idle = update.idle;
    }
    return all;
}

std::vector<Values> samplesOf(const RunUpdate& update) {
    std::vector<Values> rows;
    for (const RunUpdate::Patch& patch : update.patches) {
        for (std::size_t sample = 0; sample < patch.samples.samples; ++sample) {
            Values& row = rows.emplace_back();
            for (const Values& column : patch.samples.columns) row.push_back(column[sample]);
        }
    }
    return rows;
}

std::string writeText(const std::filesystem::path& path, std::string_view text) {
    std::ofstream(path, std::ios::binary) << text;
    return path;
}

}  // namespace warren::test
