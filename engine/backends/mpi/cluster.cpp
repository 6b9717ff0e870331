#include "backends/mpi/cluster.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <thread>

#include "backends/cpu/workers.h"
#include "core/errors.h"
#include "core/resources.h"
#include "core/system.h"
#include "core/text.h"

namespace warren {
namespace {

// What a launcher tells each process that it starts, in the variables of its environment.
struct Launcher {
    const char *sign, *size, *rank;  // `sign` is set only by this launcher
};

// Slurm comes last, as the others may run inside one of its job steps. A batch script has SLURM_NTASKS, but no step.
constexpr auto launchers = std::to_array<Launcher>({
    {"PMI_SIZE", "PMI_SIZE", "PMI_RANK"},
    {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
    {"MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK"},
    {"PMI_PORT", "MPI_LOCALNRANKS", "PMI_ID"},
    {"PALS_RANKID", "PALS_LOCAL_SIZE", "PALS_RANKID"},
    {"PMIX_RANK", "SLURM_STEP_NUM_TASKS", "PMIX_RANK"},
    {"SLURM_STEP_NUM_TASKS", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},
});

[[noreturn]] void refuseLaunch(std::string_view reason) {
    throw RunError(fmt::format(
        "this was started as one of several ranks, but {}. Each would repeat the same work, and write to the same "
        "files. If each is meant to work alone, set WARREN_MPI=off",
        reason));
}

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
    const auto* const launcher =
        std::ranges::find_if(launchers, [](const Launcher& each) { return !environment(each.sign).empty(); });
    if (launcher == launchers.end() || environment("WARREN_MPI") == "off") return nullptr;
    const auto numberIn = [](const char* variable) { return parseUnsigned(environment(variable)).value_or(0); };
    const bool hasCompany = numberIn(launcher->size) > 1 || numberIn(launcher->rank) > 0;
    // Some launchers do not tell the size of the whole job, and then only MPI knows it.
    if (!hasCompany && std::string_view(launcher->sign) == launcher->size) return nullptr;

    const std::filesystem::path plugin =
        std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / "lib/warren/mpi.so";
    if (!std::filesystem::exists(plugin)) {
        if (hasCompany) refuseLaunch("Warren was built without MPI");
        return nullptr;
    }
    void* const library = dlopen(plugin.c_str(), RTLD_NOW | RTLD_GLOBAL);
    if (library == nullptr) throw RunError(fmt::format("cannot load MPI: {}", dlerror()));
    const auto make = reinterpret_cast<decltype(&warrenMakeTransport)>(dlsym(library, "warrenMakeTransport"));
    auto cluster = std::make_unique<Cluster>(std::unique_ptr<Transport>(make()));
    if (cluster->ranks() > 1) return cluster;
    if (!hasCompany) return nullptr;
    refuseLaunch(
        launcher == &launchers.back()
            ? "srun gave them no way to reach each other (add --mpi=pmi2 for MPICH, or --mpi=pmix for Open MPI)"
            : "by the launcher of another MPI than Warren was built with");
}

int Cluster::cores() const {
    const std::size_t machine = std::min<std::size_t>(std::thread::hardware_concurrency(), cgroupLimits().cores);
    return std::clamp(static_cast<int>(machine / ranksHere()), 1, Workers::available());
}

void Cluster::send(std::size_t to, Packet packet) {
    bytesSent_ += packet.words.size() * sizeof(std::uint64_t);
    transport_->send(to, std::move(packet.words));
}

void Cluster::sendToOthers(const Packet& packet) {
    for (std::size_t to = 0; to < ranks(); ++to)
        if (to != rank()) send(to, packet);
}

std::optional<Packet> Cluster::poll(std::size_t from) {
    std::optional<Transport::Words> message = transport_->poll(from);
    return message ? std::optional(Packet(std::move(*message))) : std::nullopt;
}

// MPI's own wait spins, which starves the other ranks where there are more of them than cores.
Packet Cluster::receive(std::size_t from) {
    using namespace std::chrono_literals;
    for (const auto since = std::chrono::steady_clock::now();;) {
        if (std::optional<Packet> packet = poll(from)) return std::move(*packet);
        if (std::chrono::steady_clock::now() - since < 50ms)
            std::this_thread::yield();
        else
            std::this_thread::sleep_for(200us);
    }
}

// The last word of each message says whether the rest is its sender's failure.
std::vector<Packet> Cluster::exchange(std::vector<Packet> toEach) {
    for (Packet& packet : toEach) packet.words.push_back(0);
    toEach = swapWithAll(std::move(toEach));
    for (std::size_t other = 0; other < ranks(); ++other) {
        if (toEach[other].words.back() != 0)
            throw RankError(fmt::format("on rank {}, {}", other, toEach[other].take<std::string>()));
        toEach[other].words.pop_back();
    }
    return toEach;
}

// A rank that fails takes part in one more exchange, with its failure for a message. The others meet that in their next
// exchange, which is at the latest the one that ends the work.
void Cluster::together(const std::function<void()>& work) {
    try {
        work();
    } catch (const RankError&) {
        throw;
    } catch (const std::runtime_error& error) {
        Packet failure = Packet::of(std::string(error.what()));
        failure.words.push_back(1);
        swapWithAll(std::vector(ranks(), failure));
        throw;
    }
    share({});
}

std::vector<Packet> Cluster::swapWithAll(std::vector<Packet> toEach) {
    for (std::size_t other = 0; other < ranks(); ++other)
        if (other != rank()) send(other, std::move(toEach[other]));
    for (std::size_t other = 0; other < ranks(); ++other)
        if (other != rank()) toEach[other] = receive(other);
    // Over a network, a large message moves only while its sender is inside MPI, so the others would wait for a whole
    // step.
    while (!transport_->flush()) std::this_thread::yield();
    return toEach;
}

void Cluster::abort(const std::string& reason) {
    fmt::print(stderr, "rank {}: {}\n", rank(), reason);
    transport_->abort();
    std::abort();
}

}  // namespace warren
