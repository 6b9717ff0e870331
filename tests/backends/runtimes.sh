#!/usr/bin/env bash
# runtimes.sh [pocl] [intel] [rusticl] checks that every bundled model gives its released hash on these OpenCL runtimes,
# or on all three. Intel's comes from PyPI, into build/intel-opencl. `./warren.sh tools` installs the rest.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
readonly root intel=$root/build/intel-opencl

# check DRIVER [VARIABLE=VALUE...] shows the loader only that driver.
check() {
    local -r vendors=$root/build/opencl-vendors
    mkdir -p "$vendors"
    echo "$1" >"$vendors/only.icd"
    env OCL_ICD_VENDORS="$vendors" "${@:2}" "$root/build/bin/warren-cli" devices | grep ^opencl
    env OCL_ICD_VENDORS="$vendors" "${@:2}" "$root/tests/models/released.sh" --backend opencl
}

(($# > 0)) || set -- pocl intel rusticl
for runtime in "$@"; do
    case $runtime in
    pocl) check "$(</etc/OpenCL/vendors/pocl.icd)" ;;
    rusticl) check "$(</etc/OpenCL/vendors/rusticl.icd)" RUSTICL_ENABLE=llvmpipe LP_CL=1 ;;
    intel)
        if [[ ! -e $intel/lib/libintelocl.so ]]; then
            python3 -m venv "$intel"
            "$intel/bin/pip" install --quiet intel-opencl-rt intel-cmplr-lib-rt
        fi
        check "$intel/lib/libintelocl.so" LD_PRELOAD="$intel/lib/libtbb.so.12"
        ;;
    *)
        echo "runtimes.sh: the runtimes are pocl, intel and rusticl, not $runtime" >&2
        exit 2
        ;;
    esac
done
