#!/usr/bin/env bash
# released.sh [FLAG...] runs each line of released.txt with these flags added, and compares its hash with the one that
# the first release gave. WARREN_CLI is the command, which may start with an emulator.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
read -ra cli <<<"${WARREN_CLI:-$here/../../build/bin/warren-cli}"
declare -i same=0 different=0 skipped=0

while read -ra words; do
    output=$("${cli[@]}" run "${words[@]:1}" "$@" --json 2>&1 </dev/null) || true
    if [[ $output == *"\"hash\":\"${words[0]}\""* ]]; then
        same+=1
    elif [[ $output == *"has no double precision"* ]]; then
        skipped+=1
    else
        different+=1
        echo "run ${words[*]:1} $* should have the hash ${words[0]}, but gave: $output"
    fi
done <"$here/released.txt"
echo "released.sh: $same hashes stand, $different differ, and $skipped need double precision that the device lacks"
((different == 0))
