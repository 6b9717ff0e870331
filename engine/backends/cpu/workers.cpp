#include "backends/cpu/workers.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <optional>
#include <thread>

#include "core/resources.h"

namespace warren {
namespace {

constexpr int caller = 0;  // the number of the thread that asks for a loop

// oneTBB lets an idle thread sleep within a fraction of a millisecond. On a busy host, a virtual core can take several
// to wake, so threads wait awake for this long, giving way to any other that has work.
constexpr std::chrono::milliseconds patience{4};

template <class Condition>
void stayAwakeWhile(const Condition& condition) {
    const auto until = std::chrono::steady_clock::now() + patience;
    while (condition() && std::chrono::steady_clock::now() < until) std::this_thread::yield();
}

// Counts the loops of all arenas, as they share their threads.
std::atomic<std::uint64_t> loopsBegun = 0;

// Until the next loop begins.
void keepOneAwake(tbb::task_arena& arena) {
    arena.enqueue([last = loopsBegun.load()] {
        if (tbb::this_task_arena::current_thread_index() != caller) stayAwakeWhile([&] { return loopsBegun == last; });
    });
}

}  // namespace

struct Workers::Arena {
    std::optional<tbb::global_control> allowance;  // without it, TBB gives no more threads than cores
    tbb::task_arena arena;
};

// TBB heeds the cores that a process is bound to, but not a quota.
int Workers::available() {
    return static_cast<int>(std::min(static_cast<std::size_t>(tbb::info::default_concurrency()), cgroupLimits().cores));
}

int Workers::started(int threads) { return std::min(threads, 4 * available()); }

Workers::Workers(int threads) : threads_(threads) {
#ifdef WARREN_NO_WORKERS
    threads = 1;  // TSan cannot see how the packaged TBB synchronises, and would report every piece
#endif
    if (threads == 1) return;
    arena_ = std::make_unique<Arena>();
    if (threads > tbb::info::default_concurrency())
        arena_->allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
    arena_->arena.initialize(threads);
}

Workers::~Workers() = default;

void Workers::forEachPiece(std::size_t size, std::size_t grain, const Body& body) {
    const std::size_t pieces = (size + grain - 1) / grain;
    const auto run = [&](std::size_t piece, int worker) {
        body(piece * grain, std::min(size, (piece + 1) * grain), static_cast<std::size_t>(worker));
    };
    if (!arena_ || pieces <= 1) {
        for (std::size_t piece = 0; piece < pieces; ++piece) run(piece, caller);
        return;
    }
    ++loopsBegun;
    std::atomic<std::size_t> begun = 0, ended = 0;
    arena_->arena.execute([&] {
        tbb::parallel_for(tbb::blocked_range<std::size_t>(0, pieces), [&](const tbb::blocked_range<std::size_t>& some) {
            const int worker = tbb::this_task_arena::current_thread_index();
            begun += some.size();
            for (std::size_t piece = some.begin(); piece < some.end(); ++piece) run(piece, worker);
            ended += some.size();
            if (begun < pieces || ended == pieces) return;
            // Another thread does not wait here, as the loop would then have to wait for it.
            if (worker == caller)
                stayAwakeWhile([&] { return ended < pieces; });
            else
                keepOneAwake(arena_->arena);
        });
    });
    for (int other = 1; other < threads_; ++other) keepOneAwake(arena_->arena);
}

}  // namespace warren
