// The commands of warren-cli. Each prints its result on standard output, and throws InputError or RunError.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/experiment_spec.h"
#include "runs/picture_request.h"
#include "runs/run_request.h"

namespace warren {
class Cluster;
}

namespace warren::cli {

// Flags as they were typed.
struct RunOptions : RunRequest, PictureRequest {
    std::vector<std::string> dump, dumpGrid, histogram;
    std::string series, save, checkpoint = "60", clusters, inspect, seeds;
    std::string image, movie, every = "1", fps;
    bool colourByCluster = false, compactIds = false, json = false;
};

struct CompareOptions {
    RunOptions run;
    std::vector<std::string> edits;  // as --at, for the second twin alone
    bool marksDifferences = false;
};

struct AbstractOptions {
    RunOptions run;
    std::string method, start, interval, clusters, threshold, correlation, tolerance, out;
    bool alone = false;
};

struct SeriesOptions {
    std::string file, column, time;
    std::string period;          // for `filter`
    std::string follower, from;  // for `spectrum`
    bool json = false;
};

struct CheckOptions {
    std::string model, emit, precision;
};

struct BenchOptions {
    std::vector<std::string> suites;
    std::string steps, repeats, points, structure, backend, device, threads, csv, charts;
    bool json = false;
};

struct ExperimentOptions {
    ExperimentSpec flags;
    std::string out, figure;
    std::string save, saveAs;  // for `calibrate`
    std::string indices;       // for `sensitivity`
    bool fresh = false, json = false;
};

// With a cluster, these are called on rank 0, while the other ranks follow.
void run(const RunOptions& options, Cluster* cluster);
void sweep(const ExperimentOptions& options, Cluster* cluster);
void calibrate(const ExperimentOptions& options, Cluster* cluster);
void sensitivity(const ExperimentOptions& options, Cluster* cluster);
void follow(Cluster& cluster);
void compare(const CompareOptions& options);
void abstract(const AbstractOptions& flags);
void benchmark(const BenchOptions& flags);
void filter(const SeriesOptions& options);
void spectrum(const SeriesOptions& options);
void check(const CheckOptions& options);
void models();
void devices();

}  // namespace warren::cli
