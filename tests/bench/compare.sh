#!/usr/bin/env bash
# Runs each baseline, its rivals and Warren in turn, and prints the median speed of each as a multiple of the baseline's.
# nanoflann (libnanoflann-dev) and LAMMPS (lammps) take part where they are installed, and an earlier release does if
# WARREN_EARLIER names its warren-cli.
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
by_hand() { "build/bin/baseline-$1" "${@:2}" | rate_of_steps; }
warren() { build/bin/warren-cli run "$@" --json | rate_of_steps; }
earlier() { "$WARREN_EARLIER" run "$@" --json | rate_of_steps; }
# The two programs' animals grow to different numbers, so these count updates.
animats_by_hand() { build/bin/baseline-animats "steps=$1" 2>&1 | figure updates_per_second; }
animats() { build/bin/warren-cli run foxes-rabbits "$@" --json | figure updates_per_second; }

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

# on_threads BASELINE WAY [RIVAL...]: with WAY on one thread and on two.
on_threads() { compare "$1" "$2 --threads 1" "$2 --threads 2" "${@:3}"; }

declare -r models=tests/bench/models circles="warren circles --set width=200 --steps $circles_steps"
declare -a rivals=("$circles --backend opencl")
[[ ! -x build/bin/baseline-nanoflann ]] || rivals+=("by_hand nanoflann 200 $circles_steps")
! command -v lmp >/dev/null || rivals+=(circles_by_lammps)

on_threads "animats_by_hand 600" "animats --steps 600" "animats --steps 600 --backend opencl"
on_threads "animats_by_hand 300" "animats --preset plain --steps 300"
on_threads "by_hand circles 200 $circles_steps" "$circles" "${rivals[@]}"
on_threads "by_hand fields life 1024 100" "warren $models/life.warren --steps 100"
on_threads "by_hand fields gray-scott 1024 100" "warren $models/gray-scott.warren --steps 100"
on_threads "by_hand epidemic 60000 316 300" "warren $models/epidemic.warren --steps 300"
on_threads "by_hand slime 100000 775 100" "warren slime --set cells=100000 --set size=775 --steps 100"
on_threads "by_hand wealth 100000 200" "warren wealth --set people=100000 --steps 200"
on_threads "by_hand network-epidemic 100000 500" "warren network-epidemic --set people=100000 --steps 500"
on_threads "by_hand sugarscape 200000 1000 30" "warren $models/sugarscape.warren --steps 30"
on_threads "by_hand civil-violence 380 20" "warren civil-violence --set size=380 --steps 20"
compare "animats --steps 100 --threads 1" "animats --steps 100 --threads 1 --order shuffle"
if [[ -n ${WARREN_EARLIER:-} ]]; then
    for run in "schelling --steps 20" "wolf-sheep --precision double --steps 100"; do
        compare "earlier $run --threads 1" "warren $run --threads 1"
    done
fi
