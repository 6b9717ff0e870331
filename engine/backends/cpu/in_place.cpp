// The in-place orders. They run the same kernels as the others, one agent at a time, and copy each result into the
// state at once, so that the next agent sees it. A contest goes to whoever asks first.
#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "backends/cpu/activation_order.h"
#include "backends/cpu/cpu_stages.h"
#include "space/live_structure.h"

namespace warren {

template <class Real>
class CpuBackend<Real>::InPlace {
public:
    InPlace(CpuBackend& backend, std::size_t phase)
        : cpu_(backend),
          phase_(phase),
          environment_(backend.environment()),
          fates_(environment_.fates),
          claimed_(2 * backend.bases_.back()),
          rows_(backend.agentCounts()) {
        cpu_.searchers_[0].serve(environment_, 0);
        for (std::size_t type = 0; type < cpu_.types(); ++type) {
            const bool busy = cpu_.model_->agents[type].effects[phase].isActive;
            updates_.push_back(busy ? cpu_.load({KernelKind::Update, type, phase}) : nullptr);
            cpu_.next_[type].copyRows(cpu_.state_[type], 0, rows_[type]);
            for (std::size_t row = 0; row < rows_[type]; ++row)
                fates_[slotOf(type, row)] = static_cast<int>(slotOf(type, row));
            std::fill_n(environment_.rules + slotOf(type, 0), rows_[type], -1);  // for those who get no turn
            Structure<Real>* live = nullptr;
            if (const auto& requirement = cpu_.requirements_[phase][type]) {
                live = cpu_.structures_[type]->followingMoves(*cpu_.structures_[type], cpu_.rooms_[type]);
                if (live == nullptr)
                    live = fronts_
                               .emplace_back(std::make_unique<LiveStructure<Real>>(
                                   *cpu_.structures_[type], cpu_.pointsOf(type), *requirement, cpu_.rooms_[type]))
                               .get();
            }
            if (live_.emplace_back(live) != nullptr) offer(type, *live);
            std::vector<Copy>& copies = copies_.emplace_back();
            for (std::size_t number = 0; number < cpu_.state_[type].columns.size(); ++number) {
                Column& column = cpu_.state_[type].columns[number];
                copies.push_back({column.data<std::byte>(), cpu_.next_[type].columns[number].template data<std::byte>(),
                                  widthOf(column.storage()) == 8});
            }
        }
        for (std::size_t number = 0; number < cpu_.model_->occupancies.size(); ++number)
            locates_.push_back(cpu_.load({KernelKind::Locate, number}));
        followSubsets();
        cpu_.uniforms_.integers[BufferLayout::inPlace] = fronts_.empty() ? 2 : 1;
    }
    InPlace(const InPlace&) = delete;
    InPlace& operator=(const InPlace&) = delete;
    ~InPlace() {
        cpu_.uniforms_.integers[BufferLayout::inPlace] = 0;
        cpu_.uniforms_.setDraws(cpu_.inputs_.seed);
    }

    // Turns come in no order, so each would otherwise wait for memory.
    void expect(Turn turn, Turn sooner) const {
        const auto row = static_cast<std::size_t>(turn.row);
        if (live_[turn.type] != nullptr) live_[turn.type]->expect(turn.row, -1);
        if (live_[sooner.type] != nullptr) live_[sooner.type]->expect(-1, sooner.row);
        for (const Subset& subset : subsets_)
            if (subset.type == turn.type)
                __builtin_prefetch(subset.rowIfMember + row), __builtin_prefetch(environment_.terms + row);
        for (std::size_t number = 0; number < locates_.size(); ++number) {
            if (cpu_.model_->occupancies[number].type != turn.type) continue;
            const int* const starts = environment_.integers + cpu_.kernels_.layout.occupancy[number];
            for (const int place : {starts[2] + turn.row, starts[3] + turn.row, starts[4] + 2 * turn.row})
                __builtin_prefetch(environment_.links + place);
        }
        for (const Copy& copy : copies_[turn.type]) {
            __builtin_prefetch(copy.to + row * (copy.isWide ? 8 : 4));
            __builtin_prefetch(copy.from + row * (copy.isWide ? 8 : 4));
        }
        for (const int* slots : {fates_, environment_.rules, environment_.targets})
            __builtin_prefetch(slots + slotOf(turn.type, row));
    }

    void take(Turn turn, StepReport& report) {
        const auto row = static_cast<std::size_t>(turn.row);
        const std::size_t slot = slotOf(turn.type, row);
        if (fates_[slot] < 0 || updates_[turn.type] == nullptr) return;
        // A second turn must not repeat the draws, or the children's ids, of the first.
        if (turn.repeat != repeat_)
            cpu_.uniforms_.setDraws(turn.repeat == 0 ? cpu_.inputs_.seed
                                                     : portable::combine(cpu_.inputs_.seed, turn.repeat));
        repeat_ = turn.repeat;

        int& target = environment_.targets[slot] = -1;
        environment_.rules[slot] = -1;
        run(updates_[turn.type], row);
        if (const int rule = environment_.rules[slot]; rule >= 0) ++report.fired[turn.type].data()[rule];
        const int asked = target;
        if (asked >= 0) {
            const auto wanted = static_cast<std::size_t>(asked / 2), slots = cpu_.bases_.back();
            const std::size_t alsoNeeds = wanted < slots ? wanted : slots + slot;
            if (!claimed_[wanted] && !claimed_[alsoNeeds]) {
                target = wonContest;
                claimed_[wanted] = claimed_[alsoNeeds] = true;
            }
            run(cpu_.load({KernelKind::Finish, turn.type, phase_}), row);
        }
        if (cpu_.fault_ != noFault) return;
        publish(turn.type, row);
        admitBirths();
        deliverChanges();
        if (target == wonContest && asked % 2 == 0) remove(static_cast<std::size_t>(asked / 2));
        if (fates_[slot] < 0) remove(slot);
    }

private:
    struct Copy {
        std::byte* to;
        const std::byte* from;
        bool isWide;
    };

    // It keeps the rows of its type, and holds those that pass its filter.
    struct Subset {
        std::size_t type;
        CpuKernel<Real> select;
        Structure<Real>* live;
        std::int32_t* rowIfMember;
    };

    void offer(std::size_t number, const Structure<Real>& live) {
        cpu_.searched_[number] = &live;
        cpu_.anyMatrix_ = cpu_.matrices_[number] = live.view();
    }

    // A LiveStructure cannot follow one, and then stands for it with all of the type.
    void followSubsets() {
        for (std::size_t number = 0; number < cpu_.subsets_.size(); ++number) {
            const std::size_t type = cpu_.model_->subsets[number].seen, room = cpu_.rooms_[type],
                              place = cpu_.types() + number;
            if (live_[type] == nullptr) continue;
            const std::span<Column> rows = std::span(cpu_.subsets_[number].columns).last(2);
            for (Column& column : rows) {
                column.reserve(room);
                std::iota(column.data<std::int32_t>(), column.data<std::int32_t>() + room, 0);
            }
            if (!fronts_.empty()) {
                offer(place, *live_[type]);
                continue;
            }
            const Subset& subset = subsets_.emplace_back(Subset{
                type, cpu_.load({KernelKind::Select, number}),
                cpu_.structures_[place]->followingMoves(*cpu_.structures_[type], room), rows[1].data<std::int32_t>()});
            offer(place, *subset.live);
        }
        environment_ = cpu_.environment();
        cpu_.searchers_[0].serve(environment_, 0);
        const BufferLayout& layout = cpu_.kernels_.layout;
        // Each has the ids and positions of its type.
        for (std::size_t number = 0; number < cpu_.subsets_.size(); ++number)
            std::copy_n(&cpu_.stateColumns_[layout.firstColumn[cpu_.model_->subsets[number].seen]],
                        1 + cpu_.model_->dimensions(), &cpu_.stateColumns_[layout.subsetColumn[number]]);
        for (const Subset& subset : subsets_)
            for (std::size_t row = 0; row < rows_[subset.type]; ++row) select(subset, row);
    }

    void select(const Subset& subset, std::size_t row) {
        run(subset.select, row);
        const auto number = static_cast<std::int32_t>(row);
        const bool passes = environment_.terms[row] != W_NO_TERM && fates_[slotOf(subset.type, row)] >= 0;
        const bool passed = std::exchange(subset.rowIfMember[row], passes ? number : -1) >= 0;
        if (passes || passed) passes ? subset.live->update(number) : subset.live->remove(number);
    }

    std::size_t slotOf(std::size_t type, std::size_t row) const { return cpu_.bases_[type] + row; }

    void run(CpuKernel<Real> kernel, std::size_t row) {
        if (const std::uint32_t site = kernel(&environment_, static_cast<int>(row), static_cast<int>(row) + 1);
            site < cpu_.fault_)
            cpu_.fault_ = site;
    }

    void publish(std::size_t type, std::size_t row) {
        for (const auto& [to, from, isWide] : copies_[type])
            isWide ? std::memcpy(to + 8 * row, from + 8 * row, 8) : std::memcpy(to + 4 * row, from + 4 * row, 4);
        if (live_[type] != nullptr) live_[type]->update(static_cast<std::int32_t>(row));
        relocate(type, row);
    }

    void relocate(std::size_t type, std::size_t row) {
        for (std::size_t number = 0; number < cpu_.model_->occupancies.size(); ++number)
            if (cpu_.model_->occupancies[number].type == type) run(locates_[number], row);
        for (const Subset& subset : subsets_)
            if (subset.type == type) select(subset, row);
    }

    std::size_t typeOf(std::size_t slot) const {
        return static_cast<std::size_t>(std::ranges::upper_bound(cpu_.bases_, slot) - cpu_.bases_.begin() - 1);
    }

    // The pool holds the changes of this turn alone, and the last int of each is its target.
    void deliverChanges() {
        const int* const pool = environment_.links + cpu_.uniforms_.integers[BufferLayout::pool];
        const auto taken = static_cast<std::size_t>(std::exchange(environment_.links[0], -1) + 1);
        for (std::size_t end = changeSize; end <= taken && cpu_.fault_ == noFault; end += changeSize) {
            const auto slot = static_cast<std::size_t>(pool[end - 1]);
            const std::size_t type = typeOf(slot), row = slot - cpu_.bases_[type];
            run(cpu_.load({KernelKind::Receive, type}), row);
            if (cpu_.fault_ == noFault && fates_[slot] >= 0) publish(type, row);
        }
    }

    void admitBirths() {
        for (std::size_t type = 0; type < rows_.size(); ++type) {
            for (std::size_t& row = rows_[type];
                 row < cpu_.counts_[type] + static_cast<std::size_t>(cpu_.births_[type]); ++row) {
                fates_[slotOf(type, row)] = static_cast<int>(slotOf(type, row));
                cpu_.uniforms_.integers[BufferLayout::rows(type)] = static_cast<std::int32_t>(row + 1);
                publish(type, row);
                if (cpu_.model_->agents[type].referredTo) run(cpu_.load({KernelKind::Enrol, type}), row);
            }
        }
    }

    void remove(std::size_t slot) {
        const std::size_t type = typeOf(slot);
        fates_[slot] = -1;
        relocate(type, slot - cpu_.bases_[type]);
        if (live_[type] != nullptr) live_[type]->remove(static_cast<std::int32_t>(slot - cpu_.bases_[type]));
    }

    CpuBackend& cpu_;
    std::size_t phase_;
    KernelEnvironment<Real> environment_;
    int* fates_;
    std::vector<bool> claimed_;  // by slot
    Counts rows_;                // by type, with those born so far
    std::vector<CpuKernel<Real>> updates_, locates_;
    std::vector<Structure<Real>*> live_;
    std::vector<std::unique_ptr<LiveStructure<Real>>> fronts_;
    std::vector<Subset> subsets_;
    std::vector<std::vector<Copy>> copies_;  // by type and column
    std::uint32_t repeat_ = 0;
};

template <class Real>
void CpuBackend<Real>::actInPlace(std::size_t phase, std::int32_t number, const Stop& stop, StepReport& report) {
    const std::uint64_t key = portable::keyOfStep(inputs_.seed, static_cast<std::uint32_t>(number)) + 2 + phase;
    const ActivationOrder turns = activationOrder(inputs_.order, state_, agentCounts(), key);
    InPlace inPlace(*this, phase);
    for (std::size_t i = 0; i < turns.size() && fault_ == noFault && (i % 64 != 0 || !stop()); ++i) {
        inPlace.expect(turns[std::min(i + 6, turns.size() - 1)], turns[std::min(i + 3, turns.size() - 1)]);
        inPlace.take(turns[i], report);
    }
}

template void CpuBackend<float>::actInPlace(std::size_t, std::int32_t, const Stop&, StepReport&);
template void CpuBackend<double>::actInPlace(std::size_t, std::int32_t, const Stop&, StepReport&);

}  // namespace warren
