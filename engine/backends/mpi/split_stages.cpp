#include "backends/mpi/split_stages.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/resources.h"

namespace warren {
namespace {

// The slabs are cut anew when the fullest has this much more than its share, but not too often: a crowd on one row of
// a lattice cannot be parted.
constexpr double unfairShare = 1.04;
constexpr int phasesBetweenCuts = 10;
constexpr std::size_t samplesOfRank = 2048;

// A ticket for a target that more than one rank holds.
struct BorderClaim {
    std::uint64_t type, id, ticket;
};

std::size_t totalOf(const std::vector<std::size_t>& counts) { return std::reduce(counts.begin(), counts.end()); }

void addTo(std::vector<std::size_t>& sums, const std::vector<std::size_t>& more) {
    std::ranges::transform(sums, more, sums.begin(), std::plus());
}

}  // namespace

template <class Real>
SplitStages<Real>::SplitStages(std::shared_ptr<const Model> model, Precision precision, Compiling compiling,
                               Cluster& cluster)
    : Base(std::move(model), precision, compiling),
      cluster_(cluster),
      halos_(this->types()),
      owned_(this->types()),
      shared_(this->types()),
      inAll_(this->types()) {
    this->memory_ = memoryLimit(cluster.ranksHere());
}

template <class Real>
const Real* SplitStages<Real>::placesOf(std::size_t type) const {
    return this->state_[type].columns[Population::firstAxis + Slabs::axisOf(this->inputs_.world)].template data<Real>();
}

template <class Real>
void SplitStages<Real>::recount() {
    std::ranges::fill(inAll_, 0);
    for (Packet& packet : cluster_.share(Packet::of(this->counts_))) addTo(inAll_, packet.take<Counts>());
    cut_.reset();
}

template <class Real>
void SplitStages<Real>::write(State state) {
    Base::write(std::move(state));
    recount();
}

template <class Real>
std::uint64_t SplitStages<Real>::sumOfRows(std::size_t population) {
    if (population >= this->types()) return Base::sumOfRows(population);
    std::uint64_t sum = 0;
    for (Packet& packet : cluster_.share(Packet::of(Base::sumOfRows(population)))) sum += packet.take<std::uint64_t>();
    return sum;
}

template <class Real>
KernelBackend::Share SplitStages<Real>::shareOfRank(std::size_t count, std::size_t rank) const {
    const std::size_t first = count * rank / cluster_.ranks();
    return {first, count * (rank + 1) / cluster_.ranks() - first};
}

template <class Real>
void SplitStages<Real>::adoptNext() {
    Base::adoptNext();
    recount();
}

template <class Real>
std::optional<StepReport> SplitStages<Real>::step(std::int32_t number, const Stop& /*stop*/,
                                                  std::optional<AgentKey> watched) {
    const Counts before = inAll_;
    bytesBefore_ = cluster_.bytesSent();
    mostHeld_ = 0;
    try {
        return Base::step(number, {}, watched);
    } catch (const std::runtime_error&) {
        // Otherwise the state has been restored from a copy.
        if (!this->isPiecemeal()) dropCopies();
        withCopies_.reset();
        inAll_ = before;
        throw;
    }
}

template <class Real>
void SplitStages<Real>::dropCopies() {
    for (std::size_t type = 0; type < this->types() && withCopies_; ++type) {
        std::vector<std::int32_t> own;
        for (std::size_t row = 0; row < (*withCopies_)[type]; ++row)
            if (slabs_.ownerOf(placesOf(type)[row]) == cluster_.rank()) own.push_back(static_cast<std::int32_t>(row));
        this->state_[type] = this->state_[type].picked(own);
        this->counts_[type] = own.size();
    }
}

template <class Real>
void SplitStages<Real>::balance() {
    const auto ranks = static_cast<double>(cluster_.ranks());
    if (cut_ == this->inputs_.world &&
        (++phasesSinceCut_ < phasesBetweenCuts ||
         static_cast<double>(std::ranges::max(shares_)) * ranks <= unfairShare * static_cast<double>(totalOf(shares_))))
        return;
    std::vector<Slabs::Sample> samples;
    const std::size_t stride = totalOf(this->counts_) / samplesOfRank + 1;
    for (std::size_t type = 0; type < this->types(); ++type)
        for (std::size_t row = stride / 2; row < this->counts_[type]; row += stride)
            samples.push_back({placesOf(type)[row], static_cast<double>(stride)});
    std::vector<Slabs::Sample> all;
    for (Packet& packet : cluster_.share(Packet::of(samples)))
        std::ranges::copy(packet.take<std::vector<Slabs::Sample>>(), std::back_inserter(all));
    slabs_ = Slabs(this->inputs_.world, cluster_.ranks(), std::move(all));
    cut_ = this->inputs_.world;
    phasesSinceCut_ = 0;
    shares_.assign(cluster_.ranks(), 0);
}

template <class Real>
void SplitStages<Real>::sendAway(std::size_t type, std::vector<Packet>& toEach) {
    Population& agents = this->state_[type];
    const Real* const places = placesOf(type);
    const std::size_t rank = cluster_.rank();
    const double halo = halos_[type];
    std::vector<std::vector<std::int32_t>> rows(cluster_.ranks());
    std::vector<std::int32_t> gone;
    agents.count = this->counts_[type];
    for (std::int32_t row = 0, end = static_cast<std::int32_t>(agents.count); row < end; ++row) {
        if (slabs_.isDeepIn(rank, places[row], halo)) continue;
        slabs_.forEachHolder(places[row], halo, [&](std::size_t holder) { rows[holder].push_back(row); });
        if (rows[rank].empty() || rows[rank].back() != row) gone.push_back(row);
    }
    for (std::size_t other = 0; other < rows.size(); ++other)
        if (other != rank) toEach[other].put(agents.picked(rows[other]));
    for (const std::int32_t row : gone | std::views::reverse) {
        const auto last = static_cast<std::int32_t>(--agents.count);
        for (Column& column : agents.columns)
            if (row != last) column.gather(column, {&last, 1}, static_cast<std::size_t>(row));
    }
}

template <class Real>
void SplitStages<Real>::meetNeighbours(const IndexRequirements& requirements) {
    balance();
    std::vector<Packet> packets(cluster_.ranks());
    for (std::size_t type = 0; type < this->types(); ++type) {
        const std::optional<IndexRequirement>& requirement = requirements[type];
        halos_[type] = requirement ? slabs_.haloFor(requirement->farthest) : 0;
        sendAway(type, packets);
    }
    packets = cluster_.exchange(std::move(packets));
    for (std::size_t type = 0; type < this->types(); ++type) {
        for (std::size_t other = 0; other < packets.size(); ++other)
            if (other != cluster_.rank()) this->state_[type].append(packets[other].takePopulation());
        this->counts_[type] = this->state_[type].count;
    }
    withCopies_ = this->counts_;
    mostHeld_ = std::max(mostHeld_, totalOf(this->counts_));
}

template <class Real>
void SplitStages<Real>::index(std::size_t phase) {
    Base::index(phase);
    this->forEachType([this](std::size_t type) {
        const Real* const places = placesOf(type);
        const std::size_t rank = cluster_.rank();
        const double halo = halos_[type];
        const auto end = static_cast<std::int32_t>(this->counts_[type]);
        owned_[type].clear();
        shared_[type].clear();
        std::int32_t first = 0;
        const auto endRun = [&](std::int32_t row) {
            for (; first < row; first += Base::kernelGrain)
                owned_[type].push_back({first, std::min<std::int32_t>(row, first + Base::kernelGrain)});
            first = row + 1;
        };
        for (std::int32_t row = 0; row < end; ++row) {
            if (slabs_.isDeepIn(rank, places[row], halo)) continue;
            shared_[type].push_back(row);
            if (slabs_.ownerOf(places[row]) == rank) continue;
            endRun(row);
            for (Column* slots : {&this->fates_, &this->rules_, &this->targets_})
                (slots->template data<int>() + this->bases_[type])[row] = -1;
        }
        endRun(end);
    });
}

template <class Real>
void SplitStages<Real>::launch(KernelId kernel, std::size_t first, std::size_t last, const Stop& stop) {
    if (kernel.kind == KernelKind::Update || kernel.kind == KernelKind::Finish) {
        const std::vector<Span>& pieces = owned_[kernel.number];
        this->launchPieces(kernel, pieces.size(), [&](std::size_t piece) { return pieces[piece]; }, stop);
        return;
    }
    if (kernel.kind == KernelKind::Stencil) return launchStencil(kernel);
    if (kernel.kind == KernelKind::Measure) {
        if (this->model_->aggregates[kernel.number].seen >= this->types()) return measureCells(kernel, last);
        measured_ = last;
    }
    Base::launch(kernel, first, last, stop);
}

// Every rank that holds a target hears of every ticket for it, and so finds the same winner.
template <class Real>
void SplitStages<Real>::addOtherClaims() {
    auto* const claims = this->claims_.template data<std::uint64_t>();
    const Counts& bases = this->bases_;
    std::vector<std::vector<BorderClaim>> toEach(cluster_.ranks());
    for (std::size_t type = 0; type < this->types(); ++type)
        for (const std::int32_t row : shared_[type]) {
            const std::uint64_t ticket = (claims + bases[type])[row];
            if (ticket == Base::unclaimed) continue;
            slabs_.forEachHolder(placesOf(type)[row], halos_[type], [&](std::size_t holder) {
                toEach[holder].push_back({type, this->state_[type].ids()[row], ticket});
            });
        }
    std::vector<Packet> packets;
    packets.reserve(toEach.size());
    for (const std::vector<BorderClaim>& some : toEach) packets.push_back(Packet::of(some));

    std::vector<std::unordered_map<std::uint64_t, std::uint64_t>> lowest(this->types());
    for (Packet& packet : cluster_.exchange(std::move(packets)))
        for (const auto [type, id, ticket] : packet.take<std::vector<BorderClaim>>()) {
            std::uint64_t& known = lowest[type].emplace(id, ticket).first->second;
            known = std::min(known, ticket);
        }
    for (std::size_t type = 0; type < this->types(); ++type)
        for (const std::int32_t row : lowest[type].empty() ? std::span<std::int32_t>() : shared_[type])
            if (const auto found = lowest[type].find(this->state_[type].ids()[row]); found != lowest[type].end())
                (claims + bases[type])[row] = found->second;
    if (!this->model_->grids.empty()) addOtherClaimsOnCells();
}

template <class Real>
std::uint32_t SplitStages<Real>::fault() {
    std::uint32_t site = noFault;
    for (Packet& packet : cluster_.share(Packet::of(Base::fault())))
        site = std::min(site, packet.take<std::uint32_t>());
    return site;
}

template <class Real>
KernelBackend::Review SplitStages<Real>::review(bool contested) {
    KernelBackend::Review outcome = Base::review(contested);
    std::vector<Packet> packets = cluster_.share(Packet::of(outcome.fault, outcome.survivors, outcome.fired));
    survivorsInAll_.assign(this->types(), 0);
    for (Counts& fired : outcome.fired) std::ranges::fill(fired, 0);
    for (std::size_t rank = 0; rank < packets.size(); ++rank) {
        KernelBackend::Review part;
        packets[rank].take(part.fault, part.survivors, part.fired);
        outcome.fault = std::min(outcome.fault, part.fault);
        addTo(survivorsInAll_, part.survivors);
        shares_[rank] = totalOf(part.survivors);
        for (std::size_t type = 0; type < this->types(); ++type) addTo(outcome.fired[type], part.fired[type]);
    }
    outcome.survivorsInAll = survivorsInAll_;
    return outcome;
}

template <class Real>
void SplitStages<Real>::commit() {
    Base::commit();
    inAll_ = survivorsInAll_;
    withCopies_.reset();
}

template <class Real>
KernelBackend::Totals SplitStages<Real>::tally(std::size_t /*rows*/, KernelBackend::Scaling scaling) {
    KernelBackend::Totals all;
    for (Packet& packet : cluster_.share(Packet::of(Base::tally(measured_, scaling))))
        all.add(packet.take<KernelBackend::Totals>());
    return all;
}

template <class Real>
std::vector<std::int64_t> SplitStages<Real>::readTerms(std::size_t /*rows*/) {
    std::vector<std::int64_t> all;
    for (Packet& packet : cluster_.share(Packet::of(Base::readTerms(measured_))))
        std::ranges::copy(packet.take<std::vector<std::int64_t>>(), std::back_inserter(all));
    return all;
}

template <class Real>
void SplitStages<Real>::finishReport(StepReport& report) {
    Base::finishReport(report);
    const Packet own = Packet::of(cluster_.bytesSent() - bytesBefore_, mostHeld_, std::exchange(report.choices, {}));
    for (Packet& packet : cluster_.share(own)) {
        report.bytesExchanged += packet.take<std::size_t>();
        report.mostHeld = std::max(report.mostHeld, packet.take<std::size_t>());
        std::ranges::copy(packet.take<std::vector<Choice>>(), std::back_inserter(report.choices));
    }
}

template class SplitStages<float>;
template class SplitStages<double>;

}  // namespace warren
