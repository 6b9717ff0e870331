#!/usr/bin/env bash
# packaging/prove.sh FOLDER [bookworm] [trixie] [arm64] proves the last commit on these systems, or on all three, in
# minimal Debian trees that it makes in FOLDER. It needs root, debootstrap and xvfb-run.
#
# bookworm, trixie  Debian 12 and 13. A clone is built by warren.sh with warnings as errors, first headless, and then
#                   tested and packaged. In a second tree, the package is installed and run by an ordinary user.
# arm64             warren-cli is cross-compiled on Debian 12, and gives the released hashes under qemu-user.
# shellcheck disable=SC2016
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
folder=$(realpath -m "$1")
readonly root folder
export folder
shift

# inside TREE COMMANDS. The mounts end with the commands.
inside() {
    unshare --mount bash -ec '
        mkdir -p "$1/tmp/.X11-unix"
        for shared in /proc /dev /sys /tmp/.X11-unix; do mount --rbind $shared "$1$shared"; done
        chroot "$1" env -i PATH=/usr/sbin:/usr/bin HOME=/root DISPLAY="${DISPLAY:-}" CI=true LANG=C.UTF-8 \
            DEBIAN_FRONTEND=noninteractive bash -ec "$2"' - "$folder/$1" "$2"
}

on_a_screen() { xvfb-run -a -s "-screen 0 1366x768x24 -ac" bash -ec "$(declare -f inside)"'; inside "$@"' - "$@"; }

# make_builder TREE RELEASE leaves the last commit in its /warren.
make_builder() {
    [[ -d $folder/$2-user ]] || debootstrap --variant=minbase "$2" "$folder/$2-user" >/dev/null
    [[ -d $folder/$1 ]] || cp -a "$folder/$2-user" "$folder/$1"
    cp /etc/hosts "$folder/$1/etc" # MPI looks up the machine's own name
    [[ -d $folder/$1/warren ]] || git clone --quiet "file://$root" "$folder/$1/warren"
    git -C "$folder/$1/warren" fetch --quiet "file://$root" HEAD
    git -C "$folder/$1/warren" reset --quiet --hard FETCH_HEAD
}

prove_release() {
    local -r builder=$1-builder user=$1-user
    make_builder "$builder" "$1"
    inside "$builder" 'cd /warren; ./warren.sh headless; cmake --install build-headless --prefix /opt/warren >/dev/null
        /opt/warren/bin/warren-cli run foxes-rabbits --steps 20 --image /tmp/view.png
        if ldd /opt/warren/bin/warren-cli | grep -E "Qt6Gui|Qt6Widgets|libGL|libOpenGL"; then exit 1; fi'
    inside "$builder" 'cd /warren; ./warren.sh package; build/bin/warren-cli run foxes-rabbits --backend opencl --steps 20'
    on_a_screen "$builder" 'cd /warren; ./warren.sh test; tests/models/released.sh'

    cp "$folder/$builder"/warren/build/warren_*.deb "$folder/$user/tmp"
    inside "$user" 'apt-get update -qq; apt-get install -y -qq --reinstall --no-install-recommends /tmp/warren_*.deb >/dev/null
        id reader 2>/dev/null || useradd --create-home reader'
    # The window has run the model once it has compiled it, and is still open when its time is up.
    on_a_screen "$user" 'mount --bind -o ro /usr /usr; su reader -c "cd; rm -rf .cache; set -e
        warren-cli run foxes-rabbits --steps 20 --image view.png --save run.wrun
        before=\$(ls .cache/warren/kernels | wc -l)
        timeout 15 warren boids || [ \$? = 124 ]
        [ \$(ls .cache/warren/kernels | wc -l) -gt \$before ]"'
}

# Models are compiled for a Cortex-A72 by the cross-compiler, which runs outside the emulator.
prove_arm() {
    make_builder arm64-builder bookworm
    inside arm64-builder 'dpkg --add-architecture arm64; apt-get update -qq
        apt-get install -y -qq --no-install-recommends g++-aarch64-linux-gnu qemu-user cmake ninja-build pkgconf:arm64 \
            qt6-base-dev qt6-base-dev-tools libcli11-dev nlohmann-json3-dev opencl-clhpp-headers libglm-dev libeigen3-dev \
            fonts-inter {libfmt,libtbb,libhwy,libfftw3,ocl-icd-opencl,qt6-base,libstb,libquazip1-qt6}-dev:arm64 \
            {zlib1g,libbz2,libpng,libcairo2,libpagmo,libboost-serialization}-dev:arm64 >/dev/null
        cd /warren
        cmake --preset headless --log-level=WARNING -DWARREN_WERROR=ON -DWARREN_TESTS=OFF -DWARREN_MPI=OFF \
            -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
            -DPKG_CONFIG_EXECUTABLE=/usr/bin/aarch64-linux-gnu-pkg-config -DQT_HOST_PATH=/usr \
            -DQT_HOST_PATH_CMAKE_DIR=/usr/lib/x86_64-linux-gnu/cmake >/dev/null
        cmake --build --preset headless --parallel "$(nproc)" --target warren-cli
        export WARREN_CXX="aarch64-linux-gnu-g++ -mcpu=cortex-a72"
        WARREN_CLI="qemu-aarch64 -cpu cortex-a72 build-headless/bin/warren-cli" tests/models/released.sh'
}

mkdir -p "$folder" /tmp/.X11-unix
(($# > 0)) || set -- bookworm trixie arm64
for system in "$@"; do
    case $system in
    bookworm | trixie) prove_release "$system" ;;
    arm64) prove_arm ;;
    *)
        echo "prove.sh: the systems are bookworm, trixie and arm64, not $system" >&2
        exit 2
        ;;
    esac
    echo "prove.sh: $system holds"
done
