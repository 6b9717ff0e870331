// One run of one model, as it is now. It is used from one thread at a time.
// It checks all that it is given. A call that throws leaves the run as it was, except that after a DeviceError its
// state may be gone.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "run/edits.h"
#include "run/frame.h"
#include "run/network_layout.h"
#include "run/structure_choice.h"

namespace warren {

// Values for some of the columns of a type (see core/columns.h). The rest keep their defaults.
struct AgentTable {
    std::size_t count = 0;
    std::vector<std::pair<std::size_t, std::vector<double>>> columns;

    // Those of references: an id plus one, or 0 for nobody. With `rowMark`, the rest is a row of this same table.
    static constexpr std::uint64_t rowMark = std::uint64_t{1} << 63U;
    std::vector<std::pair<std::size_t, std::vector<std::uint64_t>>> references{};
};

struct NewAgents {
    std::size_t type = 0;
    AgentTable table;
    bool replaces = false;  // all of the type; they are then numbered from 0 in the table's order
};

// What a user asks for. New agents and a new model become edits only when they meet the run, as they depend on it.
using Change = std::variant<Edits, NewAgents, std::shared_ptr<const Model>>;
using Schedule = std::map<std::int32_t, std::vector<Change>>;  // by step

// All that a run needs to go on from one step.
struct Snapshot {
    std::shared_ptr<const Model> model;
    Settings settings;
    std::int32_t steps = 0;
    State state;
    StepReport report{};
};

// A Simulation that is given an empty one uses makeBackend.
using BackendMaker = std::function<std::unique_ptr<Backend>(std::shared_ptr<const Model>, const Settings&)>;
std::unique_ptr<Backend> makeBackend(std::shared_ptr<const Model> model, const Settings& settings);

// For somebody who is watching: it is ready sooner, and reaches its full speed a few seconds later.
std::unique_ptr<Backend> makeBackendQuickly(std::shared_ptr<const Model> model, const Settings& settings);

// Runs the self-test of the back end that these use. Empty if it is exact, and otherwise a warning.
std::string inexactnessOf(const Settings& settings);

// Whether a back end that was made for one cannot serve the other.
bool needsOwnBackend(const Settings& from, const Settings& to);

class Simulation {
public:
    // Compiles the model and runs its start block.
    Simulation(const std::shared_ptr<const Model>& model, const Settings& settings, BackendMaker maker = {});
    Simulation(const Snapshot& snapshot, const Settings& method, BackendMaker maker = {});

    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;
    ~Simulation();

    void restart(const std::shared_ptr<const Model>& model, const Settings& settings);
    void restore(const Snapshot& snapshot, const Settings& method);

    // All or none of the edits apply, before the next step. If the world shrinks, agents are moved inside it.
    // Returns the edits that take them back, as far as that can be done.
    Edits apply(std::span<const Edit> edits);

    // Changes nothing. Settings that would stay as they are get no edit.
    Edits editsFor(const Change& change);

    // False if it was abandoned.
    bool step(const Abandon& abandon = Abandon(false));

    // The reports of later steps say which rules this agent chose.
    void watch(std::optional<AgentKey> agent);

    // Later frames can colour agents by the rules that they fired.
    void noteRules(bool notes) { notesRules_ = notes; }

    // A back end that has made a step of this run, and so has nothing left to compile.
    static std::unique_ptr<Backend> warmBackend(const Snapshot& snapshot, const Settings& method, BackendMaker maker);

    // For a run that is not exact: no edit records this. The state fits the model and the world.
    void overwrite(State state);

    // The plots now; NaN for one that has no value.
    std::vector<double> plots();
    std::vector<std::vector<Bin>> histograms();
    bool hasEnded();                                                                // by the model's `stop`
    State state(const std::function<bool(std::size_t population)>& isWanted = {});  // the others are left empty
    Population columns(std::size_t type, std::span<const std::size_t> numbers);
    Snapshot snapshot();
    std::uint64_t hash();
    Frame frame(const FrameOptions& frameOptions = {});

    const std::shared_ptr<const Model>& model() const { return model_; }
    const Settings& settings() const { return settings_; }
    std::int32_t steps() const { return steps_; }
    std::uint64_t revision() const { return revision_; }  // rises when anything but a step gives it another state
    std::vector<std::size_t> counts() const;
    const StepReport& report() const { return report_; }
    const std::string& structure() const { return structure_; }
    const std::string& inexactness() const { return inexactness_; }
    bool isOnDevice() const { return backendInUse(settings_) == BackendKind::OpenCl; }

private:
    void adopt(const std::shared_ptr<const Model>& model, const Settings& settings,
               const std::function<void(Backend&)>& fill);
    Edit swapModel(const SetModel& edit);
    Edit editFor(const NewAgents& agents);
    void use(const std::string& structure);
    bool tryAnotherStructure(const Abandon& abandon);

    std::shared_ptr<const Model> model_;
    BackendMaker maker_;
    Settings settings_;
    Inputs inputs_;
    StructureChooser chooser_;
    std::unique_ptr<Backend> backend_;
    std::string structure_, inexactness_;
    std::int32_t steps_ = 0;
    std::uint64_t revision_ = 0;
    StepReport report_;
    std::optional<AgentKey> watched_;
    bool notesRules_ = false;
    NetworkLayout layout_;
};

}  // namespace warren
