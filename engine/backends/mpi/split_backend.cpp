#include "backends/mpi/split_backend.h"

#include <fmt/format.h>

#include <numeric>

#include "backends/mpi/split_stages.h"
#include "backends/self_test.h"
#include "language/front_end.h"

namespace warren {
namespace {

enum class Call : std::uint8_t {
    Make,
    Drop,
    Configure,
    Start,
    Blank,
    Step,
    Plots,
    HasEnded,
    Histograms,
    Write,
    ReadColumns,
    SumOfRows
};

// These serve for putting and for taking.
auto partsOf(auto& inputs, auto& method) {
    return std::tie(inputs.seed, inputs.parameters, inputs.world, inputs.ruleOrder, inputs.agentLimit, inputs.order,
                    inputs.ranks, method.structure, method.threads, method.partition, method.depth, method.mayGiveWay);
}

template <template <class> class Stages, class... Arguments>
std::unique_ptr<Backend> inPrecision(std::shared_ptr<const Model> model, Precision precision, Arguments&... arguments) {
    if (precision == Precision::Double)
        return std::make_unique<Stages<double>>(std::move(model), precision, arguments...);
    return std::make_unique<Stages<float>>(std::move(model), precision, arguments...);
}

// A rank's share of the agents, and the grids and global variables whole.
State shareOf(const State& state, std::size_t types, std::size_t rank, std::size_t ranks) {
    State share;
    for (const Population& population : state) {
        const std::size_t first = population.count * rank / ranks, end = population.count * (rank + 1) / ranks;
        std::vector<std::int32_t> rows(end - first);
        std::iota(rows.begin(), rows.end(), static_cast<std::int32_t>(first));
        share.push_back(share.size() < types ? population.picked(rows) : population.clone());
    }
    return share;
}

template <class Real>
class Leader final : public SplitStages<Real> {
public:
    using Stages = SplitStages<Real>;

    Leader(std::shared_ptr<const Model> model, Precision precision, Compiling compiling, Cluster& cluster)
        : Stages(std::move(model), precision, compiling, cluster) {
        announce(Call::Make, this->model_->text, this->model_->file, packed(this->model_->data), precision, compiling);
        std::string failure;
        for (std::size_t rank = 1; rank < cluster.ranks(); ++rank)
            if (const auto reason = cluster.receive(rank).template take<std::string>(); !reason.empty())
                failure = fmt::format("on rank {}, {}", rank, reason);
        if (failure.empty()) return;
        announce(Call::Drop);
        throw RunError(failure);
    }
    Leader(const Leader&) = delete;
    Leader& operator=(const Leader&) = delete;
    ~Leader() override { announce(Call::Drop); }

    void configure(const Inputs& inputs, const Method& method) override {
        requireSplittable(*this->model_, inputs.order);
        announce(Call::Configure, partsOf(inputs, method));
        together([&] { Stages::configure(inputs, method); });
    }

    void start(std::int32_t clock) override {
        announce(Call::Start, clock);
        together([&] { Stages::start(clock); });
    }

    Population blank(std::size_t type, std::size_t count, std::uint64_t salt, std::int32_t clock) override {
        announce(Call::Blank, type);
        return together([&] { return Stages::blank(type, count, salt, clock); });
    }

    std::optional<StepReport> step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched) override {
        if (stop()) return std::nullopt;
        announce(Call::Step, number, watched);
        return together([&] { return Stages::step(number, {}, watched); });
    }

    std::vector<double> plots(std::int32_t number) override {
        announce(Call::Plots, number);
        return together([&] { return Stages::plots(number); });
    }

    bool hasEnded(std::int32_t number) override {
        if (!this->model_->stop) return false;
        announce(Call::HasEnded, number);
        return together([&] { return Stages::hasEnded(number); });
    }

    std::vector<std::vector<Bin>> histograms(std::int32_t number) override {
        announce(Call::Histograms, number);
        return together([&] { return Stages::histograms(number); });
    }

    std::uint64_t sumOfRows(std::size_t population) override {
        announce(Call::SumOfRows, population);
        return together([&] { return Stages::sumOfRows(population); });
    }

    void write(State state) override {
        typename Stages::Counts counts;
        for (const Population& population : state) counts.push_back(population.count);
        this->requireWithinLimit(counts, "with these agents");
        Cluster& cluster = this->cluster_;
        together([&] {
            for (std::size_t rank = 1; rank < cluster.ranks(); ++rank)
                cluster.send(rank, orderOf(Call::Write, shareOf(state, this->types(), rank, cluster.ranks())));
            Stages::write(shareOf(state, this->types(), 0, cluster.ranks()));
        });
    }

    Population readColumns(std::size_t population, std::span<const std::size_t> columns) override {
        Population all = Stages::readColumns(population, columns);
        if (together_ || population >= this->types()) return all;  // a stage is reading its own part, or it is a grid
        announce(Call::ReadColumns, population, std::vector(columns.begin(), columns.end()));
        together([&] {
            for (std::size_t rank = 1; rank < this->cluster_.ranks(); ++rank)
                all.append(this->cluster_.receive(rank).takePopulation());
        });
        return all;
    }

private:
    template <class... Values>
    Packet orderOf(Call call, const Values&... values) const {
        return Packet::of(Service::Split, reinterpret_cast<std::uint64_t>(this), call, values...);
    }

    template <class... Values>
    void announce(Call call, const Values&... values) {
        this->cluster_.sendToOthers(orderOf(call, values...));
    }

    // After a failed allocation, the ranks could not agree on a last good step.
    template <class Work>
    auto together(const Work& work) {
        if constexpr (std::is_void_v<decltype(work())>) {
            together_ = true;
            const std::unique_ptr<bool, void (*)(bool*)> ending(&together_, [](bool* flag) { *flag = false; });
            try {
                this->cluster_.together(work);
            } catch (const std::bad_alloc&) {
                this->cluster_.abort("there is not enough memory for this run");
            }
        } else {
            std::optional<decltype(work())> result;
            together([&] { result.emplace(work()); });
            return std::move(*result);
        }
    }

    bool together_ = false;
};

void follow(Backend& backend, Call call, Packet& order, Cluster& cluster) {
    switch (call) {
    case Call::Configure: {
        Inputs inputs;
        Method method;
        order.take(partsOf(inputs, method));
        backend.configure(inputs, method);
        break;
    }
    case Call::Start: backend.start(order.take<std::int32_t>()); break;
    case Call::Blank: backend.blank(order.take<std::size_t>(), 0, 0, 0); break;
    case Call::Step: {
        const auto number = order.take<std::int32_t>();
        backend.step(number, {}, order.take<std::optional<AgentKey>>());
        break;
    }
    case Call::HasEnded: backend.hasEnded(order.take<std::int32_t>()); break;
    case Call::Histograms: backend.histograms(order.take<std::int32_t>()); break;
    case Call::Plots: backend.plots(order.take<std::int32_t>()); break;
    case Call::SumOfRows: backend.sumOfRows(order.take<std::size_t>()); break;
    case Call::Write: {
        State state;
        for (auto left = order.take<std::size_t>(); left > 0; --left) state.push_back(order.takePopulation());
        backend.write(std::move(state));
        break;
    }
    default: {
        const auto population = order.take<std::size_t>();
        cluster.send(0, Packet::of(backend.readColumns(population, order.take<std::vector<std::size_t>>())));
    }
    }
}

// A rank holds its own slab of the world, and a halo as wide as the longest reach.
std::string obstacleAmong(const Model& model, Effects effects) {
    if (std::ranges::all_of(model.agents, [](const AgentType& agent) { return agent.changedFields.empty(); }))
        effects.kinds.erase(Effect::ChangesOthers);  // it changes only cells
    const std::optional<Effect> effect =
        effects.beyond({Effect::SearchesNearby, Effect::ReadsGrid, Effect::Draws, Effect::ChangesItself, Effect::Dies,
                        Effect::Spawns, Effect::Deposits, Effect::Contests});
    if (!effect) return "";
    return fmt::format("on line {} it {}, {}", effects.kinds.at(*effect).line, wordsFor(*effect),
                       effect == Effect::SearchesAnyDistance || effect == Effect::SearchesEveryone
                           ? "so no halo is wide enough"
                           : "which ranks cannot do together");
}

std::string obstacleIn(const Model& model) {
    for (const AgentType& agent : model.agents) {
        if (agent.referredTo)
            return fmt::format("it keeps references to {}, or finds one by number, and those can reach any distance",
                               agent.name);
        for (const Effects& effects : agent.effects)
            if (std::string obstacle = obstacleAmong(model, effects); !obstacle.empty()) return obstacle;
    }
    for (const Effects& effects : model.aggregateEffects)
        if (std::string obstacle = obstacleAmong(model, effects); !obstacle.empty()) return obstacle;
    return model.occupancies.empty() ? "" : "a grid looks up agents with 'at', and a rank holds only some of them";
}

}  // namespace

void requireSplittable(const Model& model, Order order) {
    const std::string obstacle = isInPlace(order) ? fmt::format("the order {} takes one agent after another",
                                                                orderNames[static_cast<std::size_t>(order)])
                                                  : obstacleIn(model);
    if (!obstacle.empty()) throw InputError(fmt::format("{} cannot be split among ranks: {}", model.file, obstacle));
}

std::unique_ptr<Backend> makeSplitBackend(std::shared_ptr<const Model> model, Precision precision, Compiling compiling,
                                          Cluster& cluster) {
    requireSplittable(*model, Order::TwoPhase);
    return inPrecision<Leader>(std::move(model), precision, compiling, cluster);
}

void SplitFollower::make(std::uint64_t serial, Packet& order) {
    std::string text, file, failure;
    Precision precision{};
    Compiling compiling{};
    std::vector<std::string> data;
    order.take(text, file, data, precision, compiling);
    try {
        backends_[serial] = inPrecision<SplitStages>(checkModel(text, file, heldData(unpackedDatasets(data))),
                                                     precision, compiling, cluster_);
        // Rank 0 warns of its own compiler, but could not know of this one.
        if (const std::string failed = inexactnessOfCpu(precision); !failed.empty())
            failure = "the code that the C++ compiler makes is not exact. It fails the tests of " + failed;
    } catch (const std::runtime_error& error) {
        failure = error.what();
    }
    cluster_.send(0, Packet::of(failure));
}

void SplitFollower::obey(Packet order) {
    const auto serial = order.take<std::uint64_t>();
    const auto call = order.take<Call>();
    try {
        if (call == Call::Make)
            make(serial, order);
        else if (call == Call::Drop)
            backends_.erase(serial);
        else
            cluster_.together([&] { follow(*backends_.at(serial), call, order, cluster_); });
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): rank 0 has been told, and reports it
    }
}

}  // namespace warren
