# shellcheck shell=bash
# Completion for warren and warren-cli. Commands, flags, models and presets are asked of the program itself.

# Prints what can stand after the given words.
_warren_words() {
    local -r cli=${1%-cli}-cli current=$2 previous=$3 command=$4
    local words
    case $previous in
    --structure) words="auto all-pairs hash-grid matrix offset-table grid z-grid kd-tree aabb-tree cycle" ;;
    --order) words="two-phase two-phase-ordered sweep shuffle monte-carlo" ;;
    --backend) words="cpu opencl reference" ;;
    --emit) words="ir cpp opencl" ;;
    --precision) words="single double" ;;
    --background) words="dark white clear" ;;
    --method)
        case $command in
        abstract) words="greedy hierarchical somo" ;;
        sensitivity) words="morris sobol" ;;
        *) words="ga pso random" ;;
        esac
        ;;
    --preset) words=$("$cli" models | awk -v line=" $COMP_LINE " '/^[^ ]/ { on = index(line, " " $1 " ") } on && $1 == "--preset" { print $2 }') ;;
    *)
        if [[ $1 != *-cli && $current == -* ]]; then
            words="--help --version --max-agents"
        elif [[ $current == -* ]]; then
            words=$("$cli" ${command:+"$command"} --help | grep -oE '^  (-h,)?--[a-z-]+' | grep -oE -- '--[a-z-]+')
        elif [[ $1 == *-cli && -z $command ]]; then
            words=$("$cli" --help | sed -n '/^Subcommands/,$ s/^  \([a-z]*\) .*/\1/p')
        elif [[ $previous == "$1" || $previous =~ ^(run|compare|abstract|check|sweep|sensitivity|calibrate)$ ]]; then
            words="$("$cli" models | grep -oE '^[a-z][a-z0-9-]*$') $(compgen -f -- "$current" | grep -E '^[^ ]+\.(warren|wrun|wexp)$')"
        fi
        ;;
    esac
    compgen -W "$words" -- "$current"
}

_warren() {
    local command=
    [[ $1 != *-cli ]] || ((COMP_CWORD < 2)) || command=${COMP_WORDS[1]}
    mapfile -t COMPREPLY < <(_warren_words "$1" "$2" "$3" "$command" 2>/dev/null)
}

complete -o default -F _warren warren warren-cli
