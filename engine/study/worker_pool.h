// Threads that make the runs of one protocol, each a whole run at a time.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "study/protocol.h"

namespace warren {

class WorkerPool {
public:
    using Task = std::pair<std::uint64_t, Run>;  // with a number of the caller's
    using Result = std::pair<std::uint64_t, Outcome>;

    // The protocol outlives it. A run that is under way when it is destroyed is abandoned.
    WorkerPool(const Protocol& protocol, int threads, const BackendMaker& maker);
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;
    ~WorkerPool();

    void add(Task task);

    // Those that have finished, after waiting at most so long for one. Throws StudyError.
    std::vector<Result> take(std::chrono::microseconds patience);

private:
    void work(RunExecutor executor);

    std::mutex lock_, making_;
    std::condition_variable hasTask_, hasResult_;
    std::deque<Task> tasks_;
    std::vector<Result> results_;
    std::string failure_;
    Abandon closing_{false};
    std::vector<std::jthread> threads_;
};

}  // namespace warren
