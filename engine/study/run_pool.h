// Shares the runs of an experiment among this machine's threads and the ranks of a cluster. A run's outcome does not
// depend on who made it.
#pragma once

#include "backends/mpi/cluster.h"
#include "study/worker_pool.h"

namespace warren {

// Where an experiment runs.
struct ExecutionContext {
    const Abandon* abandon = nullptr;
    Cluster* cluster = nullptr;
    BackendMaker maker{};
};

class RunPool {
public:
    // Each rank uses the protocol's number of threads. They make a run each, unless there are never that many at once.
    RunPool(const Protocol& protocol, std::uint64_t mostAtOnce, const ExecutionContext& execution);
    RunPool(const RunPool&) = delete;
    RunPool& operator=(const RunPool&) = delete;
    ~RunPool();

    // Makes runs until `next` has no more. Both are called on this thread, and `done` in the order of finishing.
    // Returns false if it was abandoned, and is then of no more use. Throws StudyError.
    bool perform(const std::function<std::optional<WorkerPool::Task>()>& next,
                 const std::function<void(WorkerPool::Result)>& done);

private:
    void give(std::size_t rank, WorkerPool::Task task);
    std::vector<WorkerPool::Result> takeFrom(std::size_t rank);

    ExecutionContext execution_;
    int runsAtOnce_, threadsOfRun_;  // on each rank
    WorkerPool workerPool_;
    std::vector<int> given_;  // by rank, and not yet back
};

// On the other ranks: an order of Service::Study, with that taken off. It returns when the pool is closed.
void servePool(Cluster& cluster, Packet order, const BackendMaker& maker = {});

}  // namespace warren
