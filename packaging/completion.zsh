#compdef warren warren-cli
# Commands, flags and models are asked of the program itself.
local cli=${words[1]%-cli}-cli
if [[ $service == warren && $PREFIX == -* ]]; then
    compadd -- --help --version --max-agents
elif [[ $PREFIX == -* ]]; then
    compadd -- $($cli ${words[2]:#-*} --help 2>/dev/null | grep -oE '^  (-h,)?--[a-z-]+' | grep -oE -- '--[a-z-]+')
elif [[ $service == warren-cli ]] && ((CURRENT == 2)); then
    compadd -- $($cli --help | sed -n '/^Subcommands/,$ s/^  \([a-z]*\) .*/\1/p')
else
    [[ $words[CURRENT-1] != (*warren|run|compare|abstract|check|sweep|sensitivity|calibrate) ]] ||
        compadd -- $($cli models | grep -oE '^[a-z][a-z0-9-]*$')
    _files
fi
