# shellcheck shell=bash
# What the scripts that build or analyse the tests share. They source it from the root of the checkout.

# Spares ccache a run of the preprocessor for each file that it lacks.
export CCACHE_DEPEND=1

has() { command -v "$1" >/dev/null; }

# usage: configure FOLDER [CMAKE_OPTION...]
configure() {
    local folder=$1
    shift
    # The PTX simulator can stand in for the shared CUDA runtime only.
    local options=(-DDIPOLAR_TESTS=ON -DCMAKE_CUDA_RUNTIME_LIBRARY=Shared)
    # It needs no machine code, which takes minutes for all architectures.
    if ! nvidia-smi --list-gpus &>/dev/null; then
        options+=(-DCMAKE_CUDA_ARCHITECTURES=80-virtual)
    fi
    if [[ ! -e $folder/CMakeCache.txt ]] && has ninja; then
        options+=(-G Ninja)
    fi
    # Even an empty cache pays: nvcc's objects are the same under the sanitizers, and tests share sources.
    if has ccache; then
        options+=(-DCMAKE_{C,CXX,CUDA}_COMPILER_LAUNCHER=ccache)
    fi
    cmake -S . -B "$folder" --log-level=WARNING "${options[@]}" "$@"
}

# usage: configure_sanitized [CMAKE_OPTION...]
configure_sanitized() {
    # The sanitizers' tables hold some 200,000 addresses, which each link and each start would relocate.
    local linker_flags=-no-pie
    if has ld.lld; then
        linker_flags+=" -fuse-ld=lld"
    fi
    configure build-sanitize -DDIPOLAR_SANITIZE=ON -DCMAKE_C_FLAGS_RELEASE="-O1 -g1" \
        -DCMAKE_EXE_LINKER_FLAGS="$linker_flags" "$@"
}
