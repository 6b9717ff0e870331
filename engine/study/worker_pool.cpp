#include "study/worker_pool.h"

#include <utility>

#include "backends/backend.h"
#include "backends/cpu/workers.h"

namespace warren {

WorkerPool::WorkerPool(const Protocol& protocol, int threads, const BackendMaker& maker) {
    const std::shared_ptr<const Model> asked = protocol.askedModel();
    // One thread compiles, and the others then find that in the cache.
    const auto inTurn = [this, maker](std::shared_ptr<const Model> model, const Settings& settings) {
        const std::scoped_lock turn(making_);
        return (maker ? maker : makeBackend)(std::move(model), settings);
    };
    try {
        while (std::ssize(threads_) < Workers::started(threads))
            threads_.emplace_back(&WorkerPool::work, this, RunExecutor(protocol, asked, inTurn));
    } catch (const std::exception&) {
        if (threads_.empty()) throw;  // otherwise those that did start share the work
    }
}

WorkerPool::~WorkerPool() {
    const std::scoped_lock held(lock_);
    closing_ = true;
    hasTask_.notify_all();
}

void WorkerPool::add(Task task) {
    const std::scoped_lock held(lock_);
    tasks_.push_back(std::move(task));
    hasTask_.notify_one();
}

std::vector<WorkerPool::Result> WorkerPool::take(std::chrono::microseconds patience) {
    std::unique_lock held(lock_);
    hasResult_.wait_for(held, patience, [this] { return !results_.empty() || !failure_.empty(); });
    if (results_.empty() && !failure_.empty()) throw StudyError(failure_);
    return std::exchange(results_, {});
}

void WorkerPool::work(RunExecutor executor) {
    std::unique_lock held(lock_);
    while (failure_.empty()) {
        hasTask_.wait(held, [this] { return closing_ || !tasks_.empty(); });
        if (closing_) return;
        const Task task = std::move(tasks_.front());
        tasks_.pop_front();
        held.unlock();
        try {
            std::optional<Outcome> outcome = executor.perform(task.second, closing_);
            held.lock();
            if (outcome) results_.emplace_back(task.first, std::move(*outcome));
        } catch (const std::exception& error) {
            held.lock();
            failure_ = error.what();
        }
        hasResult_.notify_one();
    }
}

}  // namespace warren
