#include "backends/cpu/workers.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <optional>

namespace warren {

struct Workers::Arena {
    std::optional<tbb::global_control> allowance;  // without it, TBB gives no more threads than cores
    tbb::task_arena arena;
};

int Workers::available() { return tbb::info::default_concurrency(); }

int Workers::started(int threads) { return std::min(threads, 4 * available()); }

Workers::Workers(int threads) : threads_(threads) {
#ifdef WARREN_NO_WORKERS
    threads = 1;  // TSan cannot see how the packaged TBB synchronises, and would report every piece
#endif
    if (threads == 1) return;
    arena_ = std::make_unique<Arena>();
    if (threads > available()) arena_->allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
    arena_->arena.initialize(threads);
}

Workers::~Workers() = default;

void Workers::forEachPiece(std::size_t size, std::size_t grain, const Body& body) {
    const std::size_t pieces = (size + grain - 1) / grain;
    const auto run = [&](std::size_t piece, int worker) {
        body(piece * grain, std::min(size, (piece + 1) * grain), static_cast<std::size_t>(worker));
    };
    if (!arena_ || pieces <= 1) {
        for (std::size_t piece = 0; piece < pieces; ++piece) run(piece, 0);
        return;
    }
    arena_->arena.execute([&] {
        tbb::parallel_for(std::size_t{0}, pieces,
                          [&](std::size_t piece) { run(piece, tbb::this_task_arena::current_thread_index()); });
    });
}

}  // namespace warren
