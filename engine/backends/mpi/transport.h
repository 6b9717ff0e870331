// Messages between the ranks of a cluster. plugin/ carries them over MPI, so that only a program that a launcher has
// started loads an MPI library.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace warren {

// It is used from one thread. Messages from one rank to another keep their order.
class Transport {
public:
    using Words = std::vector<std::uint64_t>;

    Transport() = default;
    Transport(const Transport&) = delete;
    Transport& operator=(const Transport&) = delete;
    virtual ~Transport() = default;

    // Neither waits for the other rank.
    virtual void send(std::size_t to, Words message) = 0;
    virtual std::optional<Words> poll(std::size_t from) = 0;

    // Moves the messages that are on their way, and says whether all have left.
    virtual bool flush() { return true; }

    // Ends every rank's process.
    virtual void abort() = 0;

    std::size_t rank = 0, ranks = 1;
    int ranksHere = 1;  // on this machine
};

}  // namespace warren

// What the plugin exports. The caller owns the result.
extern "C" warren::Transport* warrenMakeTransport();
