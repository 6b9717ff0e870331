#include <mutex>

#include "files/flag_text.h"
#include "native/bindings.h"
#include "picture/look.h"
#include "picture/png_file.h"
#include "run/edit_text.h"
#include "runs/open_run.h"
#include "runs/picture_request.h"

namespace warren::python {
namespace {

using Texts = std::map<std::string, std::string>;
using ArrayOut = nb::ndarray<nb::numpy>;

constexpr std::size_t keyframeBytes = std::size_t{128} << 20U;  // a notebook can hold many runs

// After this, a call that steps goes back to Python, so that its signals and its other threads get their turn.
constexpr std::chrono::milliseconds slice{100};

// Python's threads take turns with it.
class SharedRun {
public:
    explicit SharedRun(OpenRun run) : run_(std::move(run)) {}

    template <class Work>
    auto with(const Work& work) {
        return fromEngine([&](const Abandon& abandon) {
            const std::scoped_lock turn(*lock_);
            try {
                return work(run_, abandon);
            } catch (const DeviceError& error) {
                run_.timeline().fallBackToCpu();
                throw RunError(
                    fmt::format("{}\nThe run is on the CPU now, at step {}", error.what(), run_.simulation().steps()));
            }
        });
    }

    template <class Work>
    auto read(const Work& work) {
        return with([&](OpenRun& run, const Abandon&) { return work(run); });
    }

    template <class Work>
    void perform(const Work& work) {
        read([&](OpenRun& run) { return work(run), true; });
    }

private:
    OpenRun run_;
    std::unique_ptr<std::mutex> lock_ = std::make_unique<std::mutex>();
};

// The array owns the column, so nothing is copied.
ArrayOut arrayOf(Column column, const std::vector<std::size_t>& shape) {
    const std::array types = {nb::dtype<std::int32_t>(), nb::dtype<std::int64_t>(), nb::dtype<float>(),
                              nb::dtype<double>()};
    auto* const held = new Column(std::move(column));
    const nb::capsule owner(held, [](void* some) noexcept { delete static_cast<Column*>(some); });
    return {held->data(), shape.size(), shape.data(), owner, nullptr, types[static_cast<std::size_t>(held->storage())]};
}

SharedRun opened(const std::filesystem::path& source, const CheckedModel* model, Texts options,
                 const std::vector<std::string>& set, const std::vector<std::string>& rules) {
    RunRequest request{source, model != nullptr ? model->model : nullptr, "0"};
    if (options.contains("seed")) request.seed = options["seed"];
    if (options.contains("precision")) request.precision = options["precision"];
    request.preset = options["preset"];
    request.order = options["order"];
    request.structure = options["structure"];
    request.backend = options["backend"];
    request.device = options["device"];
    request.threads = options["threads"];
    request.maxAgents = options["max-agents"];
    request.set = set;
    request.rules = rules;
    return fromEngine([&](const Abandon& abandon) {
        RunPlan plan(request, tell);
        return SharedRun(OpenRun(plan, {true, keyframeBytes}, abandon));
    });
}

// Returns the steps that it made, and whether the model's `stop` holds.
std::pair<std::int32_t, bool> advance(SharedRun& self, std::int32_t most) {
    return self.with([&](OpenRun& run, const Abandon& abandon) {
        const auto until = std::chrono::steady_clock::now() + slice;
        for (std::int32_t made = 0;; ++made) {
            const bool ended = run.simulation().hasEnded();
            if (ended || made >= most || abandon || (made > 0 && std::chrono::steady_clock::now() > until) ||
                !run.step(abandon))
                return std::pair(made, ended);
        }
    });
}

// They apply as one.
void editAll(SharedRun& self, const Texts& parameters, const Texts& rules, const Texts& settings) {
    self.perform([&](OpenRun& run) {
        const Model& model = *run.simulation().model();
        Edits edits;
        for (const auto& [name, value] : parameters) edits.push_back(parseParameterEdit(model, name, value));
        for (const auto& [type, order] : rules) edits.push_back(parseRulesEdit(model, type, order));
        for (const auto& [key, value] : settings) edits.push_back(parseMethodEdit(key, value));
        noteIdleEdits(model, run.simulation().editsFor(edits), "in a run that has begun, that edit", tell);
        run.change(edits);
    });
}

std::vector<std::pair<std::string, std::string>> settingsOf(const OpenRun& run) {
    const Settings& now = run.simulation().settings();
    std::vector<std::pair<std::string, std::string>> all;
    for (const Edit& edit :
         Edits{SetOrder{now.order}, SetStructure{now.structure}, SetPartition{now.partition}, SetDepth{now.depth},
               SetBackend{now.backend}, SetDevice{now.device}, SetThreads{now.threads}}) {
        const std::string text = describe(*run.simulation().model(), edit);
        all.emplace_back(cut(text, '=', ""));
    }
    return all;
}

std::vector<std::vector<std::string>> rulesInUse(const OpenRun& run) {
    std::vector<std::vector<std::string>> all;
    for (const RuleList& list : run.simulation().settings().rules) {
        const AgentType& agent = run.simulation().model()->agents[all.size()];
        std::vector<std::string>& names = all.emplace_back();
        for (const RuleChoice& choice : list)
            if (choice.enabled) names.push_back(agent.rules[choice.rule].name);
    }
    return all;
}

auto agentArrays(SharedRun& self, const std::string& type) {
    AgentColumns found = self.read([&](OpenRun& run) { return run.agents(type); });
    std::vector<std::pair<std::string, ArrayOut>> arrays;
    arrays.emplace_back("id", arrayOf(std::move(found.agents.columns[0]), {found.agents.count}));
    for (const Heading& heading : found.headings)
        arrays.emplace_back(heading.name,
                            arrayOf(std::move(found.agents.columns[heading.column]), {found.agents.count}));
    return arrays;
}

void takeAgents(SharedRun& self, const std::string& type, std::size_t count,
                const std::optional<ArrayIn<std::int64_t>>& ids, const std::map<std::string, ArrayIn<double>>& values,
                const std::map<std::string, ArrayIn<std::int64_t>>& references, bool joins) {
    GivenAgents given{count, ids ? std::optional(copyOf(*ids)) : std::nullopt, {}, {}, joins};
    for (const auto& [name, array] : values) given.values[name] = copyOf(array);
    for (const auto& [name, array] : references) given.references[name] = copyOf(array);
    self.perform([&](OpenRun& run) { run.setAgents(type, given); });
}

auto seriesArrays(SharedRun& self) {
    auto [samples, plots] = self.read([](OpenRun& run) {
        const Series& series = run.timeline().record().series;
        const std::size_t rows = std::min(series.samples, static_cast<std::size_t>(run.simulation().steps()) + 1);
        std::vector<std::pair<std::string, Column>> columns;
        for (const std::string& name : series.names)
            std::copy_n(series.column(name).begin(), rows,
                        columns.emplace_back(name, Column(Storage::Double, rows)).second.data<double>());
        return std::pair(rows, std::move(columns));
    });
    std::vector<std::pair<std::string, ArrayOut>> arrays;
    for (auto& [name, column] : plots) arrays.emplace_back(name, arrayOf(std::move(column), {samples}));
    return std::pair(samples, arrays);
}

ArrayOut gridArray(SharedRun& self, const std::string& name) {
    auto [cells, dimensions] = self.read([&](OpenRun& run) {
        return std::pair(run.grid(name), static_cast<std::ptrdiff_t>(run.simulation().model()->dimensions()));
    });
    return arrayOf(std::move(cells.values), {cells.sides.rend() - dimensions, cells.sides.rend()});
}

nb::bytes picture(SharedRun& self, const std::string& size, const std::string& background, bool legend,
                  const std::vector<std::string>& colourBy) {
    const std::string png = self.read([&](OpenRun& run) {
        PictureRequest request{.size = size, .background = background, .colourBy = colourBy, .legend = legend};
        Simulation& simulation = run.simulation();
        const PictureStyle style = styleOf(request);
        const FrameOptions colouring = colouringOf(request, *simulation.model());
        if (colouring.showsRules()) {
            simulation.noteRules(true);
            if (!simulation.report().firedByAgent) run.timeline().repeatLastStep();
            if (!simulation.report().firedByAgent) tell(Remark::Note, "rules show in the picture after the next step");
        }
        Figure figure(1);
        if (run.view()) figure[0].scene.camera.setView(*run.view());
        lookAt(figure, {&simulation}, colouring);
        return pngOf(figure, style);
    });
    return nb::bytes(png.data(), png.size());
}

// A method that reads one thing of the Simulation.
template <class Work>
auto reading(Work work) {
    return [work](SharedRun& self) { return self.read([&](OpenRun& run) { return work(run.simulation()); }); };
}

}  // namespace

void bindRun(nb::module_& module) {
    module.def("open_run", opened, nb::arg("source"), nb::arg("model").none(), nb::arg("options"), nb::arg("set"),
               nb::arg("rules"));
    nb::class_<SharedRun>(module, "Run")
        .def("model", reading([](Simulation& now) { return CheckedModel{now.model()}; }))
        .def("steps", reading([](Simulation& now) { return now.steps(); }))
        .def("seed", reading([](Simulation& now) { return now.settings().seed; }))
        .def("hash", reading([](Simulation& now) { return formatHash(now.hash()); }))
        .def("has_ended", reading([](Simulation& now) { return now.hasEnded(); }))
        .def("counts", reading([](Simulation& now) { return now.counts(); }))
        .def("parameters", reading([](Simulation& now) { return now.settings().parameters; }))
        .def("rules", [](SharedRun& self) { return self.read(rulesInUse); })
        .def("settings", [](SharedRun& self) { return self.read(settingsOf); })
        .def("advance", advance)
        .def("rewind",
             [](SharedRun& self, std::int32_t step) {
                 return self.with([&](OpenRun& run, const Abandon& abandon) { return run.rewind(step, abandon); });
             })
        .def("fork", [](SharedRun& self) { return self.read([](OpenRun& run) { return SharedRun(run.fork()); }); })
        .def("edit", editAll)
        .def("agents", agentArrays)
        .def("set_agents", takeAgents, nb::arg("type"), nb::arg("count"), nb::arg("ids").none(), nb::arg("values"),
             nb::arg("references"), nb::arg("joins"))
        .def("series", seriesArrays)
        .def("grid", gridArray)
        .def("set_grid",
             [](SharedRun& self, const std::string& name, const ArrayIn<double>& array) {
                 std::vector<double> values = copyOf(array);
                 self.perform([&](OpenRun& run) { run.setGrid(name, std::move(values)); });
             })
        .def("save", [](SharedRun& self,
                        const std::filesystem::path& path) { self.perform([&](OpenRun& run) { run.save(path); }); })
        .def("png", picture);
}

}  // namespace warren::python
