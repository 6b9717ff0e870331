#!/usr/bin/env bash
# Makes the README's animation, and the pictures and the table of docs/update-orders.md. Run it as ./warren.sh figures,
# or with the names of some of the functions below.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
readonly cli=../build/bin/warren-cli
work=$(mktemp -d)
readonly work
trap 'rm -rf "$work"' EXIT

twins() {
    "$cli" run foxes-rabbits --set size=220 --set patch=220 --set rabbits=2200 --set foxes=540 --steps 200 \
        --save "$work/start.wrun" >/dev/null
    "$cli" compare "$work/start.wrun" --steps 130 --edit 204:fox_birth=0.301 --mark-differences --legend \
        --size 840x456 --every 2 --fps 12 --movie images/twins.gif
}

eden() {
    local order plots=""
    for order in two-phase two-phase-ordered sweep shuffle monte-carlo; do
        plots+="set title '$order'; plot '$work/eden-$order' with image;"
        # Where the middle of the infection lies, from the site that started it.
        for seed in {1..10}; do
            "$cli" run eden --set p=0.5 --steps 16 --seed "$seed" --order "$order" --dump "Site=$work/$seed.csv" >/dev/null
            awk -F, 'NR > 1 && $4 != "empty" { x += $2 - 64; y += $3 - 64; n++ } END { print x / n, y / n, n }' "$work/$seed.csv"
        done | awk -v order="$order" '{ x += $1; y += $2; n += $3 }
            END { printf "| `%s` | %.0f | (%+.1f, %+.1f) |\n", order, n / NR, x / NR, y / NR }'
        awk -F, 'FNR > 1 { runs[$1] += $4 != "empty" } END { for (i = 0; i < 128 * 128; i++) print i % 128, int(i / 128), runs[i] }' \
            "$work"/{1..10}.csv >"$work/eden-$order"
    done
    gnuplot -e "set terminal pngcairo size 1250,270 font 'Inter,11'; set output 'images/eden-orders.png';
        set palette defined (0 '#ffffff', 1 '#cfe6f5', 10 '#00507e'); set cbrange [0:10]; unset colorbox; unset tics;
        unset key; set size square; set xrange [23.5:104.5]; set yrange [23.5:104.5];
        set label '+' at 64,64 center front textcolor 'white'; set multiplot layout 1,5; $plots"
}

populations() {
    local order plots=""
    local -ra orders=(two-phase two-phase-ordered shuffle sweep)
    for order in "${orders[@]}"; do
        seq 1 10 | xargs -P "$(nproc)" -I SEED "$cli" run foxes-rabbits-continuous --steps 1000 --threads 1 \
            --order "$order" --seed SEED --series "$work/$order-SEED.csv" >/dev/null
        plots+="set title '$order'; plot for [s=1:10] '$work/$order-'.s.'.csv' skip 1 using 1:2 with lines lc rgb '#7056b4e9' title (s == 1 ? 'rabbits' : ''),
            for [s=1:10] '$work/$order-'.s.'.csv' skip 1 using 1:3 with lines lc rgb '#70f0821e' title (s == 1 ? 'foxes' : '');"
        # For each seed, from step 200: mean rabbits, mean foxes, the rabbits' variation, and whether a species died out.
        for seed in {1..10}; do
            awk -F, 'NR > 1 && $1 >= 200 { n++; r += $2; rr += $2 * $2; f += $3; gone = $2 == 0 || $3 == 0 }
                END { print r / n, f / n, (r > 0 ? 100 * sqrt(rr / n - (r / n) ^ 2) / (r / n) : 0), gone }' "$work/$order-$seed.csv"
        done | awk -v order="$order" '{ r += $1; f += $2; v += $3; vv += $3 * $3; gone += $4 }
            END { printf "| `%s` | %.0f | %.0f | %.1f%% ± %.1f | %d |\n", order, r / NR, f / NR, v / NR,
                  sqrt((vv / NR - (v / NR) ^ 2) / (NR - 1)), gone }'
    done
    gnuplot -e "set terminal pngcairo size 1250,640 font 'Inter,11'; set output 'images/population-orders.png';
        set datafile separator ','; set xlabel 'Step'; set ylabel 'Agents'; set yrange [0:16000]; set border 3;
        set tics nomirror; set multiplot layout 2,2; ${plots//$'\n'/ }"
}

(($# > 0)) || set -- twins eden populations
for figure in "$@"; do
    case $figure in
    twins) twins ;;
    eden) eden ;;
    populations) populations ;;
    *) echo "figures.sh: there is no figure '$figure'" >&2 && exit 2 ;;
    esac
done
