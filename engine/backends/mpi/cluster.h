// The processes that a launcher such as mpiexec has started together. Rank 0 leads: it alone reads flags and files,
// and sends orders to the others.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "backends/mpi/packet.h"
#include "core/errors.h"

namespace warren {

// What an order starts with.
enum class Service : std::uint8_t { Leave, Split, Study };

// The failure of another rank.
struct RankError : RunError {
    using RunError::RunError;
};

class Cluster {
public:
    // Null if this process is alone. Throws RunError if it was launched with others that it cannot reach.
    static std::unique_ptr<Cluster> join();

    explicit Cluster(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {}

    std::size_t rank() const { return transport_->rank; }
    std::size_t ranks() const { return transport_->ranks; }
    std::size_t ranksHere() const { return static_cast<std::size_t>(transport_->ranksHere); }  // on this machine

    // This rank's share of its machine.
    int cores() const;

    void send(std::size_t to, Packet packet);
    void sendToOthers(const Packet& packet);
    std::optional<Packet> poll(std::size_t from);
    Packet receive(std::size_t from);

    // All ranks call these together. The result has a packet from each rank, this one included.
    std::vector<Packet> exchange(std::vector<Packet> toEach);
    std::vector<Packet> share(const Packet& packet) { return exchange(std::vector(ranks(), packet)); }

    // All ranks call this with work that makes the same exchanges. If it throws a runtime_error on any rank, this
    // throws on all, and they stay in step.
    void together(const std::function<void()>& work);

    std::size_t bytesSent() const { return bytesSent_; }

    // For a failure that the other ranks cannot know of, and would wait on for ever.
    [[noreturn]] void abort(const std::string& reason);

private:
    std::vector<Packet> swapWithAll(std::vector<Packet> toEach);

    std::unique_ptr<Transport> transport_;
    std::size_t bytesSent_ = 0;
};

}  // namespace warren
