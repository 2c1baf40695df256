#!/usr/bin/env python3
"""Prints what ptxas makes of the kernels. It needs nvcc, but no GPU.

Given the command, it adds the specialised kernels of the workloads:
    tests/ptxsim/ptxsim bench/registers.py build/dipolar
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tables import ROOT, function_name, print_table

ARCHITECTURES = ("sm_80", "sm_90")
ROOMS = (6, 9, 20)  # as in kernels/targets/cuda/entries.h
WORKLOADS = ("dipoles", "mapped", "weight", "channels", "operators", "loops")


@dataclass(frozen=True)
class Usage:
    registers: int
    spilled: int  # bytes of stores, those of the functions that it calls included
    stack: int


def numbers(pattern: str, text: str) -> list[int]:
    return [int(found) for found in re.findall(pattern, text)]


def kernel_name(signature: str) -> str:
    """KERNEL_WEIGHTS for that instance of run_events, and otherwise the function's own name."""
    if instance := re.search(r"run_events<\(kernel_id\)(\d+)>", signature):
        header = (ROOT / "kernels/base/event/kernel_id.h").read_text()
        return str(re.findall(r"^ +(KERNEL_\w+),", header, re.MULTILINE)[int(instance[1])])
    return function_name(signature) + ("<operators>" if "<true>" in signature else "")


def output_of(*command: str | Path, **environment: str) -> str:
    result = subprocess.run(
        command,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    if result.returncode != 0:
        sys.exit(result.stdout)
    return result.stdout


def assemble(ptx: Path, architecture: str, nvcc: str) -> dict[str, Usage]:
    log = output_of(
        nvcc, f"-arch={architecture}", "-cubin", "--resource-usage", "-o", ptx.with_suffix(".cubin"), ptx
    )
    return {
        kernel_name(output_of("c++filt", entry.split("'")[0]).strip()): Usage(
            registers=numbers(r"Used (\d+) registers", entry)[0],
            spilled=sum(numbers(r"(\d+) bytes spill stores", entry)),
            stack=max(numbers(r"(\d+) bytes (?:cumulative )?stack", entry)),
        )
        for entry in log.split("Compiling entry function '")[1:]
    }


def general_ptx(source: str, nvcc: str, ptx: Path, room: int) -> Path:
    flags = [f"-I{ROOT}", f"-I{ROOT / 'include'}", "-O3", "--fmad=false", "-w", "-arch=compute_75", "-ptx"]
    flags += [f"-DDIPOLAR_LEG_ROOM={room}", f"-DDIPOLAR_ENTRIES=dp_cuda_entries_{room}"]
    output_of(nvcc, *flags, "-o", ptx, ROOT / "kernels/targets/cuda" / source)
    return ptx


def specialised_ptx(program: str, workload: str, ptx: Path) -> Path:
    """It ends the largest file in the cache; the others are of the kernels that prepare the workload."""
    with tempfile.TemporaryDirectory() as cache:
        options = ("--backend=cuda", "--specialise=always", "--sizes=1", "--calls=1")
        output_of(program, "bench", workload, *options, DIPOLAR_CACHE=cache)
        content = max((path.read_bytes() for path in Path(cache).iterdir()), key=len)
    ptx.write_bytes(content[content.rindex(b"\n.version") :].rstrip(b"\0"))
    return ptx


def rows_for(ptx: Path, nvcc: str, legs: str, workload: str | None = None) -> Iterator[list[str]]:
    usage = [assemble(ptx, architecture, nvcc) for architecture in ARCHITECTURES]
    for kernel in ["run_events"] if workload else sorted(usage[0]):
        figures = (
            [getattr(used[kernel], name) for used in usage] for name in ("registers", "spilled", "stack")
        )
        yield [f"`{workload or kernel}`", legs, *(" / ".join(f"{n:,}" for n in both) for both in figures)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", help="dipolar, with a device to run on")
    parser.add_argument("--nvcc", default="nvcc")
    arguments = parser.parse_args()

    nvcc = arguments.nvcc
    rows: list[list[str]] = []
    with tempfile.TemporaryDirectory() as folder:
        ptx = Path(folder) / "kernels.ptx"
        for workload in WORKLOADS if arguments.program else ():
            rows += rows_for(specialised_ptx(arguments.program, workload, ptx), nvcc, "its own", workload)
        for source, room in [*(("entries.cu", room) for room in ROOMS), ("rescue.cu", ROOMS[-1])]:
            rows += rows_for(general_ptx(source, nvcc, ptx, room), nvcc, str(room))
    targets = " / ".join(ARCHITECTURES)
    print_table(
        ["kernel", "legs", f"registers, {targets}", "bytes spilled", "bytes of stack"], rows, text_columns=2
    )


if __name__ == "__main__":
    main()
