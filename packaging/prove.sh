#!/usr/bin/env bash
# packaging/prove.sh FOLDER proves the package lists, in two minimal Debian 12 trees that it makes there. In one, a clone
# of the last commit is built by warren.sh, first headless. In the other, its package is installed and run by an
# ordinary user. It needs root, debootstrap and xvfb-run.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
folder=$(realpath -m "$1")
readonly root folder

# inside TREE COMMANDS. The mounts end with the commands.
inside() {
    # shellcheck disable=SC2016
    unshare --mount bash -ec '
        mkdir -p "$1/tmp/.X11-unix"
        for shared in /proc /dev /sys /tmp/.X11-unix; do mount --rbind $shared "$1$shared"; done
        chroot "$1" env -i PATH=/usr/sbin:/usr/bin HOME=/root DISPLAY="${DISPLAY:-}" CI="${CI:-}" LANG=C.UTF-8 \
            DEBIAN_FRONTEND=noninteractive bash -ec "$2"' - "$folder/$1" "$2"
}

mkdir -p "$folder" /tmp/.X11-unix
[[ -d $folder/user ]] || debootstrap --variant=minbase bookworm "$folder/user"
[[ -d $folder/builder ]] || cp -a "$folder/user" "$folder/builder"

[[ -d $folder/builder/warren ]] || git clone --quiet "file://$root" "$folder/builder/warren"
git -C "$folder/builder/warren" pull --quiet
inside builder 'cd /warren; ./warren.sh headless; cmake --install build-headless --prefix /opt/warren >/dev/null
    /opt/warren/bin/warren-cli run foxes-rabbits --steps 20 --image /tmp/view.png
    if ldd /opt/warren/bin/warren-cli | grep -E "Qt6Gui|Qt6Widgets|libGL|libOpenGL"; then exit 1; fi'
inside builder 'cd /warren; ./warren.sh build; build/bin/warren-cli run foxes-rabbits --backend opencl --steps 20
    ./warren.sh package'

cp "$folder"/builder/warren/build/warren_*.deb "$folder/user/tmp"
inside user 'apt-get update -qq; apt-get install -y -qq --reinstall --no-install-recommends /tmp/warren_*.deb >/dev/null
    id reader 2>/dev/null || useradd --create-home reader'

# The window has run the model once it has compiled it, and is still open when its time is up.
# shellcheck disable=SC2016
readonly trial='mount --bind -o ro /usr /usr; su reader -c "cd; rm -rf .cache; set -e
    warren-cli run foxes-rabbits --steps 20 --image view.png --save run.wrun
    timeout 15 warren boids || [ \$? = 124 ]
    [ \$(ls .cache/warren/kernels | wc -l) -gt 1 ]"'
export folder
# shellcheck disable=SC2016
xvfb-run -a -s "-screen 0 1366x768x24 -ac" bash -ec "$(declare -f inside)"'; inside user "$1"' - "$trial"
echo "prove.sh: the package lists hold"
