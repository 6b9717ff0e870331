#include "backends/mpi/cluster.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "backends/cpu/workers.h"
#include "core/errors.h"
#include "core/system.h"
#include "core/text.h"

namespace warren {
namespace {

// As MPICH's and Open MPI's launchers and Slurm's srun tell it. A batch script has SLURM_NTASKS, but no step.
std::uint64_t launchedRanks() {
    for (const char* variable : {"PMI_SIZE", "OMPI_COMM_WORLD_SIZE"})
        if (const auto ranks = parseUnsigned(environment(variable))) return *ranks;
    return environment("PMIX_RANK").empty() ? 1 : parseUnsigned(environment("SLURM_STEP_NUM_TASKS")).value_or(1);
}

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
    const std::uint64_t launched = launchedRanks();
    if (launched <= 1) return nullptr;
    const std::filesystem::path plugin =
        std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / "lib/warren/mpi.so";
    if (!std::filesystem::exists(plugin))
        throw RunError(fmt::format("this was started as {} ranks, but Warren was built without MPI", launched));
    void* const library = dlopen(plugin.c_str(), RTLD_NOW | RTLD_GLOBAL);
    if (library == nullptr) throw RunError(fmt::format("cannot load MPI: {}", dlerror()));
    const auto make = reinterpret_cast<decltype(&warrenMakeTransport)>(dlsym(library, "warrenMakeTransport"));
    auto cluster = std::make_unique<Cluster>(std::unique_ptr<Transport>(make()));
    if (cluster->ranks() == 1)
        throw RunError(fmt::format(
            "this was started as {} ranks, but by the launcher of another MPI than Warren was built with", launched));
    return cluster;
}

int Cluster::cores() const {
    const auto machine = static_cast<int>(std::thread::hardware_concurrency());
    return std::clamp(machine / transport_->ranksHere, 1, Workers::available());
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

std::vector<Packet> Cluster::exchange(std::vector<Packet> toEach) {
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
