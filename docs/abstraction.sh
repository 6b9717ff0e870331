#!/usr/bin/env bash
# Prints the table of docs/abstraction.md. It needs jq.
set -euo pipefail
cli=$(dirname "${BASH_SOURCE[0]}")/../build/bin/warren-cli

row() {
    local -r model=$1 method=$2 steps=$3
    local seed
    for seed in {1..10}; do
        "$cli" abstract "$model" --method "$method" --steps "$steps" --seed "$seed" --threads 1 --json "${@:4}"
    done | jq -rs --arg case "\`$model${4:+ ${*:4}}\` | $method | $steps" '
        def total(f): map(f) | add;
        def tenths: . * 10 | round / 10;
        "| \($case) | \(total(.formed) / length | round) | \(total(.dissolved) / length | round)" +
        " | \(100 * total(.situations) / total(.exact_situations) | round)%" +
        " | \(100 * (map(.errors[]) | max) | tenths)% | \(total(.seconds) / total(.exact_seconds) | tenths)x |"'
}

for method in greedy hierarchical; do row mapk-sigmoid $method 1500; done
for method in greedy hierarchical; do row mapk-oscillating $method 4000; done
row coagulation somo 2000
row foxes-rabbits somo 200
