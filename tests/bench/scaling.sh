#!/usr/bin/env bash
# Prints how processor time and peak memory grow from a usual size to ten times that, for docs/limits.md. It needs GNU time.
set -euo pipefail
cli=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/build/bin/warren-cli
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT
export XDG_CACHE_HOME=$PWD

repeated() { seq "$1" | sed "s/.*/$2/"; }
model() { printf 'world continuous (50, 50) wrap\n%s\nstart { create 100 A { pos = random_position() } }\n' "$1" >m.warren; }
measure() { command time -o measured -f '%U %S %M' "$cli" run "$@" --threads 1 >/dev/null; }
fields() { model "agent A { $(repeated "$1" 'var f& = 0.0; act { f& += 1 }') }" && measure m.warren; }
rules() { model "agent A { var f = 0; $(repeated "$1" 'rule r& when f == & { f += 1 }') }" && measure m.warren; }
types() { model "agent A { }; $(repeated "$1" 'agent T& { act { step_randomly() } }')" && measure m.warren; }
crowd() { measure circles-2d --set width="$(awk "BEGIN { print int(sqrt($1 / 0.1)) }")" --set density=0.1 "${@:2}"; }
agents() { crowd "$1" --steps 3; }
wealth() { measure wealth --set people="$1" --steps 100; }
import() { crowd "$1" --steps 0 --dump Circle=a.csv && crowd "$1" --steps 0 --load Circle=a.csv; }
archive() { crowd "$1" --steps 0 --save a.wrun && measure a.wrun --steps 0; }

crowd 100 --steps 0 && wealth 100
for case in fields:20 rules:20 types:3 agents:100000 import:100000 archive:100000 wealth:100000; do
    for size in "${case#*:}" "${case#*:}0"; do "${case%:*}" "$size" && cat measured; done |
        awk -v name="$case" '{ t[NR] = $1 + $2; m[NR] = $3 } END { printf "%s: time %.1fx, memory %.1fx\n", name, t[2] / t[1], m[2] / m[1] }'
done
