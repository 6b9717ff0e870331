#!/usr/bin/env bash
# Installs the Debian packages that are missing, builds Warren, and opens its window.
set -euo pipefail

readonly usage="usage: ./warren.sh [MODEL]         set up, then open the window
       ./warren.sh build           set up only: leaves build/bin/warren and build/bin/warren-cli
       ./warren.sh headless        warren-cli alone, in build-headless/bin
       ./warren.sh package         make a Debian package in build
       ./warren.sh python          build the Python wheel into build/wheels, and install it in build/python
       ./warren.sh python-test     the same, then run the Python tests
       ./warren.sh test            set up, then run all tests (under Xvfb if there is no display)
       ./warren.sh lint            check formatting and includes, and run clang-tidy, shellcheck, ruff and mypy
       ./warren.sh sanitize        run the tests under ASan and UBSan
       ./warren.sh threads         run those of the window's link to the engine under TSan
       ./warren.sh fuzz [SECONDS]  fuzz each of the four readers (600)
       ./warren.sh soak [SECONDS]  edit, switch, reload and rewind at random in the window (600)
       ./warren.sh figures         remake the thumbnails, and the figures of the docs
       ./warren.sh tools           install what the scripts in docs, packaging and tests/bench need"

# g++ is needed at run time too: it compiles models.
declare -ra core_packages=(
    g++ cmake ninja-build pkg-config
    libfmt-dev libtbb-dev libhwy-dev libfftw3-dev libcli11-dev nlohmann-json3-dev
    ocl-icd-opencl-dev opencl-clhpp-headers qt6-base-dev libglm-dev libstb-dev fonts-inter
    libquazip1-qt6-dev zlib1g-dev libbz2-dev libpng-dev libcairo2-dev libpagmo-dev libeigen3-dev libboost-serialization-dev
)
declare -ra window_packages=(
    "${core_packages[@]}" pocl-opencl-icd qt6-charts-dev qt6-svg-dev libqt6opengl6-dev qt6-qpa-plugins qt6-wayland
    libgl-dev libgl1-mesa-dri libimgui-dev bootstrap-icons fonts-dejavu-core
)
declare -ra cluster_packages=(libmpich-dev mpich)
declare -ra build_packages=("${window_packages[@]}" "${cluster_packages[@]}")
declare -ra source_packages=("${build_packages[@]}" ccache libgtest-dev libgmock-dev librandom123-dev)
declare -ra test_packages=("${source_packages[@]}" xvfb xauth ffmpeg locales gdal-bin)
declare -ra python_packages=("${core_packages[@]}" python3-dev python3-venv)
declare -ra sanitizer_packages=(clang-19 libclang-rt-19-dev llvm-19)
declare -ra lint_packages=("${source_packages[@]}" "${python_packages[@]}" clang-format-19 clang-tidy-19 shellcheck jq libnanoflann-dev)

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
readonly root
declare -ra with_python=(-DWARREN_PYTHON=ON -DPython_EXECUTABLE="$root/build/python-lint/bin/python")

say() { echo "warren.sh: $*" >&2; }

install_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "this is not a Debian system, so nothing is installed for you. Warren needs the equivalents of: $*"
        return
    fi
    local -a missing=() as_root=()
    local package installed
    # A name that was a package in one release can be provided by another package in the next.
    installed=" $(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n' | sed -n 's/^installed //p' | tr ',\n' '  ') "
    for package in "$@"; do
        [[ $installed == *" $package "* ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
            exit 1
        fi
        as_root=(sudo)
    fi
    say "installing ${#missing[@]} packages, which takes up to a few minutes: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq || say "apt-get update failed; trying with the lists that are there"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_for_tests() {
    install_packages "${test_packages[@]}" "$@"
    install_packages oclgrind || say "this system has no Oclgrind, so the tests that need it are skipped"
}

# A compiler takes up to 2 GB, so a machine with many cores and little memory must not use them all.
compilers() {
    awk -v cores="$(nproc)" '/^MemAvailable/ { fit = int($2 / 2e6) }
        END { print fit < 1 ? 1 : fit < cores ? fit : cores }' /proc/meminfo
}

# build PRESET WHAT MINUTES TARGET... MINUTES is the time that a first build takes on two cores.
build() {
    local -r preset=$1 what=$2 minutes=$3 started=$SECONDS
    local werror=OFF tests=ON
    [[ ${CI:-} != true || $preset == sanitize || $preset == threads ]] || werror=ON
    [[ $4 != warren && $4 != warren-cli ]] || tests=OFF
    say "compiling $what. The first time, that takes about $minutes minutes on two cores; later, only changes are compiled."
    cd "$root"
    cmake --preset "$preset" -DWARREN_WERROR=$werror -DWARREN_TESTS=$tests --log-level=WARNING >/dev/null
    cmake --build --preset "$preset" --parallel "$(compilers)" --target "${@:4}" >&2
    cd "$OLDPWD"
    say "compiled in $((SECONDS - started)) seconds"
}

build_programs() { build default "the window and warren-cli" 3 warren warren-cli manual; }

# install_group FOLDER GROUP makes a Python environment, with one of the dependency groups of pyproject.toml.
install_group() {
    [[ -x $root/$1/bin/python ]] || "${PYTHON:-python3}" -m venv --upgrade-deps "$root/$1" >/dev/null
    "$root/$1/bin/python" -m pip install --quiet --group "$root/pyproject.toml:$2"
}

# auditwheel copies the libraries that the module needs into the wheel.
build_wheel() {
    local -r tools=$root/build/python-tools work=$root/build/wheel-work wheels=$root/build/wheels
    local werror=OFF
    [[ ${CI:-} != true ]] || werror=ON
    say "building the Python wheel. The first time, that takes about 3 minutes on two cores."
    install_group build/python-tools build
    rm -rf "$wheels" "$work/plain"
    CMAKE_BUILD_PARALLEL_LEVEL=$(compilers) "$tools/bin/python" -m pip wheel --quiet --no-deps --no-build-isolation \
        --wheel-dir "$work/plain" -C build-dir="$work/cmake" -C cmake.define.WARREN_WERROR=$werror "$root"
    PATH=$tools/bin:$PATH auditwheel repair --wheel-dir "$wheels" "$work"/plain/*.whl 2>"$work/repair.log" ||
        { cat "$work/repair.log" >&2 && exit 1; }
    [[ -x $root/build/python/bin/python ]] || "${PYTHON:-python3}" -m venv --upgrade-deps "$root/build/python" >/dev/null
    "$root/build/python/bin/python" -m pip install --quiet --force-reinstall --no-deps "$wheels"/*.whl
    "$root/build/python/bin/python" -m pip install --quiet "$wheels"/*.whl
    say "the wheel is $(echo "$wheels"/*.whl), and build/python/bin/python can import warren"
}

# run_tests PRESET [the arguments of ctest]
run_tests() {
    local -a display=()
    [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]] || display=(xvfb-run -a -s "-screen 0 1366x768x24")
    say "running the tests. All of them take about 4 minutes on two cores."
    cd "$root"
    "${display[@]}" ctest --preset "$1" --parallel "$(nproc)" "${@:2}"
}

# When a library is compiled as one file, each file gets the includes of those before it. This reads each alone.
check_includes() {
    cmake --preset dev -B build/includes -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON "${with_python[@]}" --log-level=WARNING >/dev/null
    cmake --build build/includes --target warren-window-tests_autogen >/dev/null
    jq -r --arg build "$root/build/" '.[] | select(.file | startswith($build) | not) | .command + " -fsyntax-only -w"' \
        build/includes/compile_commands.json | xargs -d '\n' -n 1 -P "$(compilers)" sh -c
}

lint() {
    say "checking the source, which takes about 15 minutes on two cores"
    cd "$root"
    install_group build/python-lint lint
    build/python-lint/bin/ruff check --quiet
    build/python-lint/bin/ruff format --quiet --diff
    build/python-lint/bin/mypy --no-error-summary
    # Most of clang-tidy's time goes on headers, so it too reads each library as one file.
    cmake --preset default -B build/lint "${with_python[@]}" --log-level=WARNING >/dev/null
    cmake --build build/lint --target warren-window-tests_autogen >/dev/null
    shellcheck warren.sh .ci/run docs/*.sh models/*.sh tests/*/*.sh packaging/*.sh packaging/*.bash
    find app engine tests \( -name '*.cpp' -o -name '*.h' -o -name '*.inc' -o -name '*.cl' \) -print0 |
        xargs -0 clang-format-19 --dry-run --Werror
    check_includes
    jq -r '.[].file' build/lint/compile_commands.json | grep -Ev '/(embedded|\.rcc|\.qt)/|_autogen/' | sort -u |
        xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy-19 -p build/lint --config-file .clang-tidy --quiet 2> >(grep -v ' generated\.$' >&2)
    say "lint found nothing"
}

case ${1:-} in
-h | --help | help)
    echo "$usage"
    ;;
build)
    install_packages "${build_packages[@]}"
    build_programs
    ;;
headless)
    install_packages "${core_packages[@]}" "${cluster_packages[@]}"
    build headless warren-cli 2 warren-cli manual
    ;;
package)
    install_packages "${build_packages[@]}" dpkg-dev file
    build_programs
    say "making the package"
    cpack --config "$root/build/CPackConfig.cmake"
    ;;
test)
    install_for_tests
    build default "both programs and the tests" 5 all
    run_tests default "${@:2}"
    ;;
python)
    install_packages "${python_packages[@]}"
    build_wheel
    ;;
python-test)
    install_packages "${python_packages[@]}"
    build_wheel
    [[ -x $root/build/bin/warren-cli ]] || "$root/warren.sh" build
    install_group build/python test
    cd "$root"
    XDG_CACHE_HOME=$root/build/test-cache build/python/bin/python -m pytest --quiet "${@:2}"
    ;;
sanitize)
    install_for_tests "${sanitizer_packages[@]}"
    build sanitize "both programs and the tests, with sanitizers" 10 all
    run_tests "$@"
    ;;
threads)
    install_for_tests "${sanitizer_packages[@]}"
    build threads "the window's tests, with TSan" 4 warren-window-tests
    run_tests "$@"
    ;;
fuzz)
    install_packages "${source_packages[@]}" "${sanitizer_packages[@]}"
    build sanitize "the fuzzer" 4 warren-fuzz
    "$root/tests/fuzz/run.sh" "${2:-600}"
    ;;
soak)
    install_for_tests
    build default "the window's tests" 4 warren-window-tests
    QTEST_FUNCTION_TIMEOUT=86400000 WARREN_SOAK_SECONDS=${2:-600} run_tests default --tests-regex Soaking --verbose
    ;;
lint)
    install_packages "${lint_packages[@]}"
    lint
    ;;
figures)
    install_packages "${window_packages[@]}" gnuplot-nox
    build default warren-cli 2 warren-cli
    "$root/docs/figures.sh"
    "$root/docs/studies.sh"
    "$root/models/thumbnails.sh"
    ;;
tools)
    install_packages "${source_packages[@]}" jq time debootstrap xvfb xauth git \
        clang-19 rocm-device-libs mesa-opencl-icd python3-venv
    ;;
*)
    install_packages "${window_packages[@]}"
    build_programs
    say "opening the window"
    exec "$root/build/bin/warren" "$@"
    ;;
esac
