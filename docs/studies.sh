#!/usr/bin/env bash
# Remakes the figures of studies.md, and prints its table: each study against random search, over five seeds.
# `./warren.sh figures` runs it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
readonly cli=../build/bin/warren-cli

scores() {
    local seed
    for seed in 1 2 3 4 5; do
        "$cli" calibrate "$@" --seed "$seed" --json | sed 's/^{"score":\([^,]*\),.*/\1/'
    done | LC_ALL=C xargs printf ' %.3g'
}

"$cli" sweep stability.wexp --heat-map images/stability.svg >/dev/null
for study in tile-flock builders flock-clock flock-switch lotka-volterra; do
    began=$SECONDS
    "$cli" calibrate $study.wexp --curve images/$study.svg >/dev/null
    echo "| $study | $((SECONDS - began)) s |$(scores $study.wexp) |$(scores $study.wexp --method random) |"
done
