#!/usr/bin/env bash
# Installs the Debian packages that are missing, builds Warren, and opens its window.
set -euo pipefail

readonly usage="usage: ./warren.sh [MODEL]         set up, then open the window
       ./warren.sh build           set up only: leaves build/bin/warren and build/bin/warren-cli
       ./warren.sh headless        warren-cli alone, in build-headless/bin
       ./warren.sh package         make a Debian package in build
       ./warren.sh test            set up, then run all tests (under Xvfb if there is no display)
       ./warren.sh lint            check formatting and run clang-tidy and shellcheck
       ./warren.sh sanitize        run the tests under ASan and UBSan
       ./warren.sh threads         run those of the window's link to the engine under TSan
       ./warren.sh fuzz [SECONDS]  fuzz each of the three readers (600)
       ./warren.sh soak [SECONDS]  edit, switch, reload and rewind at random in the window (600)
       ./warren.sh figures         remake the thumbnails, and the figures of the docs
       ./warren.sh tools           install what the scripts in docs, packaging and tests/bench need"

# g++ is needed at run time too: it compiles models.
declare -ra headless_packages=(
    g++ cmake ninja-build ccache pkg-config
    libfmt-dev libtbb-dev libhwy-dev libfftw3-dev libcli11-dev nlohmann-json3-dev
    ocl-icd-opencl-dev opencl-clhpp-headers qt6-base-dev libglm-dev libstb-dev fonts-inter
    libquazip1-qt6-dev zlib1g-dev libbz2-dev libpng-dev libpagmo-dev libeigen3-dev libboost-serialization-dev
    libmpich-dev mpich libgtest-dev libgmock-dev librandom123-dev
)
declare -ra build_packages=(
    "${headless_packages[@]}" pocl-opencl-icd qt6-charts-dev qt6-svg-dev libqt6opengl6-dev qt6-qpa-plugins
    libgl-dev libgl1-mesa-dri libimgui-dev bootstrap-icons fonts-dejavu-core
)
declare -ra test_packages=(xvfb xauth oclgrind ffmpeg locales)
declare -ra sanitizer_packages=(clang-19 libclang-rt-19-dev llvm-19)
declare -ra lint_packages=(clang-format-19 clang-tidy-19 shellcheck libnanoflann-dev)

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
readonly root

say() { echo "warren.sh: $*" >&2; }

install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "this is not a Debian system, so nothing is installed for you. Warren needs the equivalents of: $*"
        return
    fi
    local -a missing=() as_root=()
    local package
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
            exit 1
        fi
        as_root=(sudo)
    fi
    say "installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq || say "apt-get update failed; trying with the lists that are there"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# build PRESET TARGET...
build() {
    local -r preset=$1
    local werror=OFF
    [[ ${CI:-} != true || $preset != default ]] || werror=ON
    cd "$root"
    cmake --preset "$preset" -DWARREN_WERROR=$werror --log-level=WARNING >/dev/null
    cmake --build --preset "$preset" --parallel "$(nproc)" --target "${@:2}" >&2
    cd "$OLDPWD"
}

# run_tests PRESET [the arguments of ctest]
run_tests() {
    local -a display=()
    [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]] || display=(xvfb-run -a -s "-screen 0 1366x768x24")
    cd "$root"
    "${display[@]}" ctest --preset "$1" --parallel "$(nproc)" "${@:2}"
}

lint() {
    cd "$root"
    # Most of clang-tidy's time goes on headers, so it reads each library as one file. Clang cannot read GCC's
    # precompiled headers, so it gets a compilation database without them.
    cmake --preset default -B build/lint -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DCMAKE_UNITY_BUILD=ON \
        -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 --log-level=WARNING >/dev/null
    cmake --build build/lint --target warren-window-tests_autogen >/dev/null
    shellcheck warren.sh .ci/run docs/*.sh models/*.sh tests/*/*.sh packaging/*.sh packaging/*.bash
    find app engine tests \( -name '*.cpp' -o -name '*.h' -o -name '*.inc' -o -name '*.cl' \) -print0 |
        xargs -0 clang-format-19 --dry-run --Werror
    sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/lint/compile_commands.json | grep -Ev '/(embedded|\.rcc)/|_autogen/' | sort -u |
        xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy-19 -p build/lint --config-file .clang-tidy --quiet 2> >(grep -v ' generated\.$' >&2)
    say "lint found nothing"
}

case ${1:-} in
-h | --help | help)
    echo "$usage"
    ;;
build)
    install_packages "${build_packages[@]}"
    build default warren warren-cli manual
    ;;
headless)
    install_packages "${headless_packages[@]}"
    build headless warren-cli manual
    ;;
package)
    install_packages "${build_packages[@]}" dpkg-dev file
    build default warren warren-cli manual
    cpack --config "$root/build/CPackConfig.cmake"
    ;;
test)
    install_packages "${build_packages[@]}" "${test_packages[@]}"
    build default all
    run_tests default "${@:2}"
    ;;
sanitize | threads)
    install_packages "${build_packages[@]}" "${test_packages[@]}" "${sanitizer_packages[@]}"
    if [[ $1 == sanitize ]]; then build sanitize all; else build threads warren-window-tests; fi
    run_tests "$@"
    ;;
fuzz)
    install_packages "${build_packages[@]}" "${sanitizer_packages[@]}"
    build sanitize warren-fuzz
    "$root/tests/fuzz/run.sh" "${2:-600}"
    ;;
soak)
    install_packages "${build_packages[@]}" "${test_packages[@]}"
    build default warren-window-tests
    QTEST_FUNCTION_TIMEOUT=86400000 WARREN_SOAK_SECONDS=${2:-600} run_tests default --tests-regex Soaking --verbose
    ;;
lint)
    install_packages "${build_packages[@]}" "${lint_packages[@]}"
    lint
    ;;
figures)
    install_packages "${build_packages[@]}" gnuplot-nox
    build default warren-cli
    "$root/docs/figures.sh"
    "$root/docs/studies.sh"
    "$root/models/thumbnails.sh"
    ;;
tools)
    install_packages "${build_packages[@]}" jq time debootstrap xvfb xauth git
    ;;
*)
    install_packages "${build_packages[@]}"
    build default warren warren-cli manual
    exec "$root/build/bin/warren" "$@"
    ;;
esac
