// A chosen number of oneTBB threads.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace warren {

class Workers {
public:
    // `worker` is below count(), and no two bodies that run at once have the same.
    using Body = std::function<void(std::size_t begin, std::size_t end, std::size_t worker)>;

    // The cores that this process may use.
    static int available();

    // Those that are started when so many are asked for. More would gain nothing, and TBB aborts if one cannot start.
    static int started(int threads);

    explicit Workers(int threads);
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;
    ~Workers();

    int count() const { return threads_; }

    // Covers 0..size with pieces of at most `grain`. With one piece or one thread, no other thread is woken.
    void forEachPiece(std::size_t size, std::size_t grain, const Body& body);

private:
    struct Arena;

    int threads_;
    std::unique_ptr<Arena> arena_;
};

}  // namespace warren
