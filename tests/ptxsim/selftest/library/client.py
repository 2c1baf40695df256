"""usage: client.py call LIBRARY | client.py stats FILE"""

import ctypes
import json
import sys
from pathlib import Path

N = 3000


def call(library: str) -> None:
    function = ctypes.CDLL(library).sum_of_ratios
    function.restype = ctypes.c_double
    assert abs(function((ctypes.c_double * N)(*[3.0] * N), N) - 5000) < 1e-9


def stats(path: str) -> None:
    written = json.loads(Path(path).read_text())
    kernel = next(kernel for kernel in written["kernels"] if kernel["name"] == "ratios(double*, int)")
    expected = {"launches": 1, "threads": 3072, "fp64_add": 0, "fp64_fma": N, "fp64_div": N, "fp64_sqrt": N}
    expected |= {"global_bytes_loaded": 8 * N, "global_bytes_stored": 8 * N}
    assert expected.items() <= kernel.items(), kernel
    assert (written["bytes_copied"]["host_to_device"], written["bytes_copied"]["device_to_host"]) == (
        8 * N,
        8,
    )


{"call": call, "stats": stats}[sys.argv[1]](sys.argv[2])
