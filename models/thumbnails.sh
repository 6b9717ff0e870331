#!/usr/bin/env bash
# Remakes the gallery's picture of each bundled model. `./warren.sh figures` runs it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

# A model that is not named here is drawn at step 300.
declare -rA flags=(
    [foxes-rabbits]="--steps 400 --set size=170 --set patch=120 --set rabbits=700 --set foxes=170"
    [circles-2d]="--steps 300 --set width=80"
    [circles]="--steps 300 --set width=50 --set k_att=0.05 --set k_rep=0.05"
    [builders]="--steps 80 --preset bred --size 480x480"
    [coagulation]="--steps 1200"
    [eden]="--steps 90"
    [lotka-volterra]="--steps 10 --preset fitted"
    [mapk-sigmoid]="--steps 200"
    [pulse-flock]="--steps 17 --preset clock"
    [tile-flock]="--steps 40 --preset bred"
    [schelling]="--steps 60"
    [wolf-sheep]="--steps 40"
    [foxes-rabbits-evolving]="--steps 600 --preset small --set mutation=0.05 --colour-by-order Rabbit"
    [life]="--steps 60 --set size=64"
    [fire]="--steps 130 --set size=96"
    [ising]="--steps 600 --set size=96"
    [gray-scott]="--steps 4000 --set size=96"
    [sugarscape]="--steps 30"
    [opinions]="--steps 150"
    [dilemma]="--steps 217 --preset kaleidoscope --set size=95"
    [civil-violence]="--steps 2"
    [ants]="--steps 150"
    [evacuation]="--steps 25 --set haste=0.8"
    [watershed]="--steps 170"
    [network-epidemic]="--steps 70 --set people=300"
    [culture]="--steps 3000 --set size=24"
)

for file in *.warren; do
    name=${file%.warren}
    read -ra words <<<"${flags[$name]:---steps 300}"
    ../build/bin/warren-cli run "$file" --size 192x192 "${words[@]}" --image "$name.png" >/dev/null
done
