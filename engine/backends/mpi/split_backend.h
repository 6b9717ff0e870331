// One run across the ranks of a cluster. Rank 0 uses a back end like any other, which has the others follow each call.
#pragma once

#include <map>

#include "backends/cpu/cpu_backend.h"
#include "backends/mpi/cluster.h"

namespace warren {

// Throws InputError with the reason, if the model cannot be split, or not under this order.
void requireSplittable(const Model& model, Order order);

// On rank 0. Only reading the state brings all of it there. Throws as requireSplittable does.
std::unique_ptr<Backend> makeSplitBackend(std::shared_ptr<const Model> model, Precision precision, Compiling compiling,
                                          Cluster& cluster);

// On the other ranks.
class SplitFollower {
public:
    explicit SplitFollower(Cluster& cluster) : cluster_(cluster) {}

    // An order of Service::Split, with that taken off.
    void obey(Packet order);

private:
    void make(std::uint64_t serial, Packet& order);

    Cluster& cluster_;
    std::map<std::uint64_t, std::unique_ptr<Backend>> backends_;  // two, while a model is swapped
};

}  // namespace warren
