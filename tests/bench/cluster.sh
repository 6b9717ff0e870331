#!/usr/bin/env bash
# What a second rank gains on one split run and on a sweep, with one thread a rank, and what a run of a sweep costs to
# set up. Each ratio is the median of ROUNDS pairs of runs.
#
#   tests/bench/cluster.sh [ROUNDS]
set -euo pipefail
export LC_ALL=C
cli=$(dirname "${BASH_SOURCE[0]}")/../../build/bin/warren-cli
readonly cli rounds=${1:-5}

# The animals fill the world from the start, and grow from 650,000 to 1.7 million.
declare -ra million=(run foxes-rabbits --set size=2400 --set patch=2400 --set rabbits=400000 --set foxes=250000 --steps 30)
declare -ra sweep=(sweep foxes-rabbits --preset cycles --vary fox_birth=0.2:0.4:0.05 --seeds 8 --steps 200)

figure() { sed "s/.*\"$1\":\([0-9.]*\).*/\1/"; }
step_time() { mpiexec -n "$1" "$cli" "${million[@]}" --threads 1 --json | figure ms_per_step; }

seconds() {
    local -r began=$EPOCHREALTIME
    "$@" >/dev/null
    awk "BEGIN { print $EPOCHREALTIME - $began }"
}
sweep_time() { seconds mpiexec -n "$1" "$cli" "${sweep[@]}" --threads 1; }

gain() {
    local round
    for ((round = 0; round < rounds; ++round)); do
        awk "BEGIN { printf \"%.2f\n\", $("$1" 1) / $("$1" 2) }"
    done | sort -n | awk '{ all[NR] = $1 } END { printf "%sx (%s to %s)", all[int((NR + 1) / 2)], all[1], all[NR] }'
}

"$cli" "${sweep[@]}" --steps 0 >/dev/null # so that no compiling is timed
echo "a million animals, split: $(gain step_time)"
echo "a sweep: $(gain sweep_time)"
for ranks in 2 4 8; do
    echo "bytes a step on $ranks ranks: $(mpiexec -n $ranks "$cli" "${million[@]}" --threads 1 --json | figure bytes_per_step)"
done
echo "ms to set up, measure and write a run of 100 agents: $(seconds "$cli" sweep foxes-rabbits --set size=50 --set patch=50 \
    --set rabbits=80 --set foxes=20 --vary fox_birth=0.001:1:0.001 --steps 0 --threads 1)"
