"""usage: counts.py run | counts.py (threads | warps) FILE

Runs the kernels of counts.ptx, or checks the statistics of that run.
"""

import ctypes
import json
import sys
from pathlib import Path

BLOCKS, THREADS = 2, 40  # a block is a full warp and one of 8 threads

# Counters that are left out are zero.
BY_THREAD = {
    "classes": {
        "instructions": 32,
        "fp64_instructions": 5 + 2,
        "fp32_instructions": 2,
        "integer_instructions": 1 + 5 * 2,
        "branch_instructions": 5 + 1,
        "atomic_instructions": 1,
        "memory_instructions": 1,
        "move_instructions": 3,
        "sync_instructions": 1,
        "fp64_fma": 5,
        "fp64_add": 1,
        "param_bytes_loaded": 8,
        "global_bytes_loaded": 8,
        "global_bytes_stored": 8,
    },
    "named_spaces": {
        "instructions": 10,
        "memory_instructions": 8,
        "atomic_instructions": 1,
        "branch_instructions": 1,
        "param_bytes_loaded": 8,
        "constant_bytes_loaded": 16,
        "local_bytes_stored": 16,
        "local_bytes_loaded": 4,
        "shared_bytes_stored": 2 + 4,
        "shared_bytes_loaded": 4,
        "global_bytes_loaded": 1,
        "global_bytes_stored": 4,
    },
    "generic_spaces": {
        "instructions": 19 + 5 * 4,
        "memory_instructions": 9 + 5 * 3,
        "integer_instructions": 4,
        "branch_instructions": 5 * 2 + 1,
        "argument_bytes_stored": 5 * 16,
        "argument_bytes_loaded": 5 * 8,
        "global_bytes_stored": 1,
        "local_bytes_stored": 2,
        "shared_bytes_stored": 4,
        "global_bytes_loaded": 8,
        "local_bytes_loaded": 8,
        "shared_bytes_loaded": 8,
        "constant_bytes_loaded": 8,
        "param_bytes_loaded": 8 + 8,
    },
}
BY_BLOCK = {
    "classes": {"atomic_requests": 2, "atomic_addresses": 2},
    "named_spaces": {
        "global_load_requests": 2,
        "global_load_sectors": 2,
        "global_store_requests": 2,
        "global_store_sectors": 2,
        "atomic_requests": 2,
        "atomic_addresses": 2,
    },
    "generic_spaces": {
        "global_load_requests": 2,
        "global_load_sectors": 2,
        "global_store_requests": 2,
        "global_store_sectors": 2,
    },
    "strides": {
        "global_load_requests": 2 + 2,
        "global_load_sectors": 2 + THREADS,
        "global_store_requests": 2,
        "global_store_sectors": (8 + 1) + (2 + 1),
        "atomic_requests": 2,
        "atomic_addresses": 2 * 3,
    },
    "ragged": {"global_load_requests": 3 * 2, "global_load_sectors": 3 * (8 + 2)},
}


class Dim3(ctypes.Structure):
    _fields_ = [(axis, ctypes.c_uint) for axis in "xyz"]


def run() -> None:
    cuda, text = ctypes.CDLL("libcudart.so.13"), Path(__file__).with_suffix(".ptx").read_bytes()
    memory, library, kernel = (ctypes.c_void_p() for _ in range(3))
    assert not cuda.cudaMalloc(ctypes.byref(memory), ctypes.c_size_t(4096))
    assert not cuda.cudaLibraryLoadData(ctypes.byref(library), text, None, None, 0, None, None, 0)
    for name in BY_BLOCK:
        assert not cuda.cudaLibraryGetKernel(ctypes.byref(kernel), library, name.encode())
        arguments = ctypes.pointer(ctypes.pointer(memory))
        assert not cuda.cudaLaunchKernel(
            kernel, Dim3(BLOCKS, 1, 1), Dim3(THREADS, 1, 1), arguments, None, None
        )
    assert not cuda.cudaLibraryUnload(library)


def check(counted: str, path: str) -> None:
    kernels = {kernel.pop("name"): kernel for kernel in json.loads(Path(path).read_text())["kernels"]}
    assert kernels.keys() == BY_BLOCK.keys(), kernels
    for name, counts in kernels.items():
        assert (counts.pop("launches"), counts.pop("threads")) == (1, BLOCKS * THREADS)
        assert counts.pop("largest_launch") == BLOCKS * THREADS
        by_warp = {
            key: counts.pop(key) for key in list(counts) if key.endswith(("requests", "sectors", "addresses"))
        }
        assert len(by_warp) == (6 if counted == "warps" else 0), by_warp
        if by_warp:
            assert {key: n / BLOCKS for key, n in by_warp.items() if n} == BY_BLOCK[name], (name, by_warp)
        if name in BY_THREAD:
            assert {key: n / (BLOCKS * THREADS) for key, n in counts.items() if n} == BY_THREAD[name], (
                name,
                counts,
            )


run() if sys.argv[1] == "run" else check(*sys.argv[1:])
