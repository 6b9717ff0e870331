#include "backends/opencl/opencl_backend.h"

#include <algorithm>
#include <chrono>
#include <numeric>
#include <utility>

#include "backends/kernel_backend.h"
#include "backends/opencl/device_index.h"
#include "core/embedded.h"

namespace warren {

std::span<const EmbeddedFile> deviceFiles();

namespace {

constexpr std::size_t piece = 256;  // rows that one work item counts or tallies

std::size_t piecesOf(std::size_t rows) { return (rows + piece - 1) / piece; }

template <class Real>
class OpenClBackend final : public KernelBackend {
public:
    OpenClBackend(std::shared_ptr<const Model> model, Precision precision, DeviceChoice device)
        : KernelBackend(std::move(model), Dialect::OpenCl, precision),
          device_(device, precision),
          state_(device_, *model_, precision),
          index_(device_, state_, model_->dimensions()),
          prefixSum_(device_) {
        device_.build(openClPrelude(precision) + embeddedText(deviceFiles(), "stages.cl"));
        device_.build(kernels_.source);
        firstFired_.push_back(1 + types());
        for (const AgentType& agent : model_->agents) firstFired_.push_back(firstFired_.back() + agent.rules.size());
    }

    Population readColumns(std::size_t population, std::span<const std::size_t> columns) override {
        return state_.read(state_.state, population, columns, counts_[population]);
    }

    std::vector<Bounds> partitions() override { return index_.partitions(); }

    void pretendLarge(bool pretends) override { device_.padsLaunches = pretends; }

private:
    void finishReport(StepReport& report) override {
        report.mayHaveCompiled = std::exchange(device_.hadFirstLaunch, false);
    }

    Population readNext(std::size_t type, std::size_t count) override {
        Counts columns(state_.firstColumn(type + 1) - state_.firstColumn(type));
        std::iota(columns.begin(), columns.end(), 0);
        return state_.read(state_.next, type, columns, count);
    }

    void backUp() override { state_.backUp(counts_); }
    void restore() override { state_.restore(counts_); }
    void commitGrid(std::size_t population) override { state_.commitColumn(population, 1, counts_[population]); }
    void store(State state) override { state_.store(state); }
    void adoptNext() override { state_.swap(); }
    void methodChanged() override { slices_.clear(); }

    void prepare() override {
        state_.reserve(rooms_, counts_);
        const std::size_t slots = bases_.back();
        for (DeviceBuffer* ints : {&fates_, &rules_, &targets_, &places_, &kept_})
            device_.reserve(*ints, (slots + 1) * sizeof(cl_int));
        device_.reserve(claims_, 0);
        device_.reserve(links_, uniforms_.links * sizeof(cl_int));
        device_.fill(links_, 0, uniforms_.clearedLinks, -1);
        device_.reserve(terms_, std::ranges::max(counts_) * sizeof(cl_long));
        if (sentRevision_ != uniforms_.revision) sendLists();
        device_.write(integers_, 0, uniforms_.integers.data(), kernels_.layout.integers * sizeof(cl_int));
        device_.write(reals_, 0, uniforms_.reals.data(), kernels_.layout.reals * sizeof(Real));
        std::vector<cl_uint> status(firstFired_.back());
        status[0] = noFault;
        device_.upload(status_, status);
    }

    void sendLists() override {
        device_.upload(integers_, uniforms_.integers);
        device_.reserve(reals_, uniforms_.realsInAll * sizeof(Real));
        device_.write(reals_, 0, uniforms_.reals.data(), uniforms_.realsInAll * sizeof(Real));
        sentRevision_ = uniforms_.revision;
    }

    Bounds boundsOfType(std::size_t type) {
        const World& world = inputs_.world;
        if (world.edge != Edge::Open || counts_[type] == 0) return {{}, world.extent};
        using Maths = portable::Arithmetic<Real>;
        Bounds bounds;
        for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
            device_.run("columnAsTerms", counts_[type], counts_[type], state_.state, state_.columns,
                        state_.firstColumn(type) + Population::firstAxis + axis, terms_);
            const Totals totals = tally(counts_[type], {});
            bounds.low[axis] = Maths::fromOrdered(static_cast<typename Maths::word>(totals.least));
            bounds.high[axis] = Maths::fromOrdered(static_cast<typename Maths::word>(totals.greatest));
        }
        return bounds;
    }

    void index(std::size_t phase) override {
        index_.build(method_.structure, requirements_[phase], counts_,
                     [this](std::size_t type) { return boundsOfType(type); });
        device_.finish();
    }

    // Rows go in slices of about a tenth of a second, so that a step can be abandoned and no display watchdog fires.
    void launch(KernelId kernel, std::size_t begin, std::size_t end, const Stop& stop) override {
        using namespace std::chrono_literals;
        const bool searches = kernel.kind == KernelKind::Update || kernel.kind == KernelKind::Finish;
        std::size_t& slice = slices_.try_emplace(kernel, leastSlice_).first->second;
        while (begin < end && !stop()) {
            const std::size_t rows = searches ? std::min(slice, end - begin) : end - begin;
            const auto started = std::chrono::steady_clock::now();
            device_.run(kernel.name(), rows, begin, begin + rows, starting_ ? state_.next : state_.state, state_.next,
                        state_.columns, integers_, reals_, status_, fates_, rules_, targets_, terms_, links_,
                        index_.indices, index_.cells);
            device_.finish();
            begin += rows;
            const auto taken = std::chrono::steady_clock::now() - started;
            if (searches && taken < 50ms && rows == slice) slice *= 2;
            if (searches && taken > 200ms) slice = std::max(leastSlice_, rows / 2);
        }
    }

    void settleContests(std::size_t phase, std::uint64_t key) override {
        const std::size_t claims = bases_.back() * (anyHas(*model_, phase, Effect::Pairs) ? 2 : 1);
        device_.reserve(claims_, claims * sizeof(cl_long));
        device_.fill(claims_, 0, 2 * claims, -1);
        for (cl_int turn = 0; turn < 3; ++turn)
            for (std::size_t type = 0; type < types(); ++type)
                if (contests(model_->agents[type], phase))
                    device_.run("contest", counts_[type], counts_[type], turn, state_.state, state_.columns,
                                state_.firstColumn(type), type, bases_[type], static_cast<cl_long>(key),
                                inputs_.order == Order::TwoPhaseOrdered ? 1 : 0, targets_, wonContest, claims_,
                                bases_.back());
    }

    std::uint32_t fault() override { return device_.download<cl_uint>(status_, 0, 1)[0]; }

    std::pair<int, int> ruleAndTargetOf(std::size_t slot) override {
        return {device_.download<cl_int>(rules_, slot, 1)[0], device_.download<cl_int>(targets_, slot, 1)[0]};
    }

    std::vector<int> rulesOf(std::size_t firstSlot, std::size_t slots) override {
        return device_.download<cl_int>(rules_, firstSlot, slots);
    }

    Review review(bool contested) override {
        for (std::size_t type = 0; type < types(); ++type) {
            device_.run("markSurvivors", rooms_[type], rooms_[type], counts_[type], type, bases_[type], status_, fates_,
                        contested ? 1 : 0, claims_, kept_);
            if (const std::size_t rules = model_->agents[type].rules.size(); rules > 0)
                device_.run("countRules", piecesOf(counts_[type]), counts_[type], piece, bases_[type], rules_, rules,
                            status_, firstFired_[type]);
        }
        device_.fill(kept_, bases_[types()], 1, 0);
        prefixSum_.run(kept_, bases_[types()] + 1);

        const std::vector<cl_uint> status = device_.download<cl_uint>(status_, 0, firstFired_.back());
        Review outcome{status[0], {}, {}};
        births_.assign(status.data() + 1, status.data() + 1 + types());
        std::size_t before = 0;
        for (std::size_t type = 0; type < types(); ++type) {
            const std::size_t through = device_.download<cl_uint>(kept_, bases_[type + 1], 1)[0];
            outcome.survivors.push_back(through - std::exchange(before, through));
            outcome.fired.emplace_back(status.data() + firstFired_[type], status.data() + firstFired_[type + 1]);
        }
        return outcome;
    }

    void commit() override {
        for (std::size_t type = 0; type < types(); ++type) {
            const std::size_t rows = counts_[type] + births_[type];
            device_.run("placeSurvivors", rows, rows, bases_[type], kept_, places_);
            state_.moveRows(state_.next, state_.state, type, rows, places_);
        }
        device_.finish();
    }

    Totals tally(std::size_t rows, Scaling scaling) override {
        device_.reserve(tallies_, piecesOf(rows) * sizeof(Totals));
        device_.run("tallyPieces", piecesOf(rows), rows, piece, terms_, scaling.largest, scaling.terms, tallies_);
        Totals all;
        for (const Totals& part : device_.download<Totals>(tallies_, 0, piecesOf(rows))) all.add(part);
        return all;
    }

    std::vector<std::int64_t> readTerms(std::size_t rows) override {
        return device_.download<std::int64_t>(terms_, 0, rows);
    }

    void writeLinks(std::size_t place, std::span<const std::int32_t> values) override {
        device_.write(links_, place * sizeof(cl_int), values.data(), values.size_bytes());
    }

    void writeNextCells(std::size_t population, const Column& values, std::size_t count) override {
        state_.writeNext(population, 1, {values.data<std::byte>(), count * widthOf(values.storage())});
    }

    Device device_;
    DeviceState state_;
    DeviceIndex<Real> index_;
    PrefixSum prefixSum_;
    DeviceBuffer integers_, reals_, fates_, rules_, targets_, claims_, terms_, links_, tallies_, places_, kept_;
    DeviceBuffer status_;                  // the fault, then the births of each type, then how often each rule fired
    std::vector<std::size_t> firstFired_;  // by type, in status_
    std::vector<std::size_t> births_;
    std::map<KernelId, std::size_t> slices_;
    std::size_t sentRevision_ = 0;                          // of the uniforms
    std::size_t leastSlice_ = 64 * device_.computeUnits();  // fewer rows would leave some idle
};

}  // namespace

std::unique_ptr<Backend> makeOpenClBackend(std::shared_ptr<const Model> model, Precision precision,
                                           DeviceChoice device) {
    if (precision == Precision::Double)
        return std::make_unique<OpenClBackend<double>>(std::move(model), precision, device);
    return std::make_unique<OpenClBackend<float>>(std::move(model), precision, device);
}

}  // namespace warren
