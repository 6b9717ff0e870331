#!/usr/bin/env bash
# Runs the hand-written baselines, their rivals and Warren in turn, and prints the median speed of each as a multiple
# of the baseline's. nanoflann (libnanoflann-dev) and LAMMPS (lammps) take part where they are installed.
# usage: tests/bench/compare.sh [ROUNDS]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
declare -ri rounds=${1:-3} circles_steps=20
cmake --build build --target benchmarks >/dev/null
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

figure() { grep -oP "$1\"?[=:]\K[0-9.e+]+"; }
median() { sort -g | awk '{ all[NR] = $1 } END { printf "%.3g", all[int((NR + 1) / 2)] }'; }

# Each of these prints a speed, in steps or updates a second.
rate_of_steps() { figure ms_per_step | awk '{ print 1000 / $1 }'; }
circles_by() { "build/bin/baseline-$1" 200 $circles_steps | rate_of_steps; }
circles() { build/bin/warren-cli run circles --set width=200 --steps $circles_steps --json "$@" | rate_of_steps; }
animats_by_hand() { build/bin/baseline-animats steps=600 2>&1 | figure updates_per_second; }
animats() { build/bin/warren-cli run foxes-rabbits --steps 600 --json "$@" | figure updates_per_second; }

# At its best skin. Its first list of neighbours is not timed.
circles_by_lammps() {
    awk 'BEGIN { print "CIRCLES\nN 1000 R 0.001 10\n"
                 for (i = 0; i < 1000; ++i) { d = 0.001 + i * 9.999 / 999; print i + 1, d, 0, d < 5 ? d / 1000 : (d - 10) / 1000 } }' \
        >"$scratch/force"
    local skin
    for skin in 0.5 1 2; do
        lmp -in tests/bench/circles.lammps -log none -var table "$scratch/force" -var skin $skin -var steps $circles_steps |
            awk '/^Loop time of/ { print $9 / $4 }'
    done | sort -g | tail -n 1
}

# compare BASELINE RIVAL...: each is one of the functions above, with its arguments.
compare() {
    local -a ways=("$@") ratios=() command
    local -i round way
    local speed baseline
    for ((round = 0; round < rounds; ++round)); do
        for way in "${!ways[@]}"; do
            read -ra command <<<"${ways[way]}"
            speed=$("${command[@]}")
            ((way > 0)) || baseline=$speed
            ratios[way]+=$(awk "BEGIN { print $way ? $speed / $baseline : $speed }")$'\n'
        done
    done
    echo "$1: $(printf %s "${ratios[0]}" | median) a second"
    for ((way = 1; way < $#; ++way)); do echo "  ${ways[way]}: $(printf %s "${ratios[way]}" | median)x"; done
}

declare -a rivals=()
[[ ! -x build/bin/baseline-nanoflann ]] || rivals+=("circles_by nanoflann")
! command -v lmp >/dev/null || rivals+=(circles_by_lammps)
compare animats_by_hand "animats --threads 1" "animats --threads 2" "animats --backend opencl"
compare "circles_by circles" "${rivals[@]}" "circles --threads 1" "circles --threads 2" "circles --backend opencl"
