// What the ranks other than 0 do.
#include <csignal>

#include "backends/mpi/split_backend.h"
#include "cli/commands.h"
#include "study/run_pool.h"

namespace warren::cli {

void follow(Cluster& cluster) {
    // A launcher passes a signal to every rank. Rank 0 needs the others to write its files.
    std::signal(SIGINT, SIG_IGN);
    std::signal(SIGTERM, SIG_IGN);
    try {
        for (SplitFollower follower(cluster);;) {
            Packet order = cluster.receive(0);
            switch (order.take<Service>()) {
            case Service::Leave: return;
            case Service::Split: follower.obey(std::move(order)); break;
            case Service::Study: servePool(cluster, std::move(order)); break;
            }
        }
    } catch (const std::bad_alloc&) {
        cluster.abort("there is not enough memory for this run");
    } catch (const std::exception& error) {
        cluster.abort(error.what());
    }
}

}  // namespace warren::cli
