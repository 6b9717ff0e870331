#!/usr/bin/env bash
# registers.sh [MODEL...] compiles the OpenCL kernels of these models, or of all bundled ones, for an AMD and an NVIDIA
# GPU. For each model and precision it prints the most that a kernel takes of registers, of spills, and of bytes of
# scratch memory. It fails if any kernel spills. Nothing is run, so this says nothing of speed.
#
# `./warren.sh tools` installs clang and the libraries of built-in functions. NVIDIA's assembler, ptxas, comes from PyPI
# into build/ptxas unless it is on the PATH.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
readonly root scratch cli=$root/build/bin/warren-cli
trap 'rm -rf "$scratch"' EXIT

# As Device::build compiles for a GPU.
declare -ra clang=(clang-19 -x cl -cl-std=CL1.2 -cl-fp32-correctly-rounded-divide-sqrt -DW_GPU=1 -O3 -w -S)

if ! command -v ptxas >/dev/null; then
    if [[ ! -d $root/build/ptxas ]]; then
        python3 -m venv "$root/build/ptxas"
        "$root/build/ptxas/bin/pip" install --quiet nvidia-cuda-nvcc-cu12
    fi
    PATH+=:$(dirname "$(find "$root/build/ptxas" -name ptxas -type f)")
fi

# Each prints the three figures. A spill goes to memory: AMD counts vector registers, and NVIDIA bytes. AMD's scalar
# registers are not counted, as they overflow into the lanes of a vector register.
amdgcn() {
    local -r libraries=(/usr/lib/*/amdgcn/bitcode)
    "${clang[@]}" -target amdgcn-amd-amdhsa -mcpu=gfx1030 --rocm-device-lib-path="${libraries[0]}" "$1" -o - | awk '
        /\.vgpr_count:/ && $2 > registers { registers = $2 }
        /\.vgpr_spill_count:/ && $2 > spills { spills = $2 }
        /\.private_segment_fixed_size:/ && $2 > scratch { scratch = $2 }
        END { print registers + 0, spills + 0, scratch + 0 }'
}

nvptx() {
    "${clang[@]}" -target nvptx64--nvidiacl -march=sm_80 -Xclang -mlink-builtin-bitcode \
        -Xclang /usr/lib/clc/nvptx64--nvidiacl.bc "$1" -o - | sed 's/, texmode_independent//; s/\.ptr \.global \.align [0-9]*//' >"$1.ptx"
    ptxas -v -arch=sm_80 "$1.ptx" -o /dev/null 2>&1 | awk '
        / Used [0-9]+ registers/ && $5 > registers { registers = $5 }
        /bytes stack frame/ { if ($1 > scratch) scratch = $1; if ($5 > spills) spills = $5 }
        /error|fatal/ { print >"/dev/stderr" }
        END { print registers + 0, spills + 0, scratch + 0 }'
}

declare -a models=("$@")
((${#models[@]} > 0)) || mapfile -t models < <("$cli" models | grep '^[a-z]')
readonly row='%-26s %-9s %10s %7s %8s %12s %7s %8s\n'
declare -i spilling=0
# shellcheck disable=SC2059
printf "$row" "" "" gfx1030: "" "" sm_80: "" "" model precision registers spills scratch registers spills scratch
for model in "${models[@]}"; do
    for precision in single double; do
        "$cli" check "$model" --emit opencl --precision $precision >"$scratch/model.cl"
        # The engine's own kernels are the same for every model.
        [[ $model != "${models[0]}" ]] || cat "$root/engine/backends/opencl/stages.cl" >>"$scratch/model.cl"
        amdgcn "$scratch/model.cl" >"$scratch/amd" &
        nvptx "$scratch/model.cl" >"$scratch/nvidia"
        wait $!
        read -ra figures < <(paste "$scratch/amd" "$scratch/nvidia")
        # shellcheck disable=SC2059
        printf "$row" "$model" $precision "${figures[@]}"
        ((figures[1] + figures[4] == 0)) || spilling+=1
    done
done
echo "registers.sh: $spilling of $((2 * ${#models[@]})) programs spill"
((spilling == 0))
