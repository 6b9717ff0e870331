#!/usr/bin/env bash
# tests/fuzz/run.sh SECONDS [READER...] fuzzes the language, import, data and archive readers in turn, or those named.
# `./warren.sh fuzz` builds the fuzzer first. The corpus and any finding are left in build-sanitize/fuzz.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
readonly seconds=$1
declare -a readers=("${@:2}")
((${#readers[@]} > 0)) || readers=(language import data archive)

for reader in "${readers[@]}"; do
    corpus=build-sanitize/fuzz/$reader
    mkdir -p "$corpus"
    case $reader in
    language) cp models/*.warren resources/templates/* tests/language/cases/* "$corpus" ;;
    data) cp tests/files/fixtures/{edges,rasters}/* tests/fuzz/inputs/import/* "$corpus" ;;
    archive) cp tests/files/fixtures/*.wrun "$corpus" ;;
    esac
    # Each input is written to a file, which is slow on a disk.
    TMPDIR=/dev/shm WARREN_FUZZ=$reader build-sanitize/bin/warren-fuzz -max_total_time="$seconds" -timeout=10 -max_len=16384 \
        -rss_limit_mb=2048 -print_final_stats=1 -artifact_prefix="$corpus-" "$corpus" "tests/fuzz/inputs/$reader"
done
