#!/usr/bin/env bash
# manual.sh WARREN-CLI OUTPUT writes the man page, with the commands and flags as the program's own help gives them.
set -euo pipefail
readonly cli=$1 output=$2

# The help has a name and its text in two columns, the second from column 31.
as_roff() {
    awk '
        function plain(text) { gsub(/\\/, "\\e", text); gsub(/-/, "\\-", text); return "\\&" text }
        NR == 1 { print plain($0) "."; next }
        /^Usage: / { print ".PP\n.B " plain(substr($0, 8)); next }
        /^ *$/ || /^(Positionals|Options):/ || /--help/ { next }
        /^[^ ]/ { print ".PP\n" plain($0); next }
        /^   / { sub(/^ +/, ""); print plain($0); next }
        {
            twoColumns = substr($0, 30, 1) == " " && length($0) > 40
            name = substr($0, 3, twoColumns ? 28 : length($0))
            sub(/ TEXT.*| REQUIRED.*| Needs:.*| +$/, "", name)
            print ".TP\n.B " plain(name)
            if (twoColumns && substr($0, 31) !~ /^[A-Z:]+( |$)*--/) print plain(substr($0, 31))
        }'
}

while IFS= read -r line; do
    if [[ $line != @COMMANDS@ ]]; then
        printf '%s\n' "$line"
        continue
    fi
    for command in $("$cli" --help | sed -n '/^Subcommands/,$ s/^  \([a-z]*\) .*/\1/p'); do
        echo ".SS $command"
        "$cli" "$command" --help | as_roff
    done
done <"$(dirname "${BASH_SOURCE[0]}")/warren-cli.1.in" >"$output"
