#!/usr/bin/env python3
"""Prints what the general and the specialised kernels execute and move.

Run it under the PTX simulator, which does the counting:  tests/ptxsim/ptxsim bench/counts.py build/dipolar
A workload's figures are the difference of two commands, so that setting up does not count.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tables import ROOT, function_name, print_table

BUS = "bus"
RESCUE = "rescue_events"
MODES = ("never", "always")  # of --specialise

Counts = dict[str, Counter[str]]  # by kernel, and BUS


@dataclass(frozen=True)
class Device:
    """Peak rates per second; docs/guide/gpu.md has their source."""

    name: str
    flops: float  # FP64, without tensor cores
    memory_bytes: float
    bus_bytes: float  # in each direction


DEVICES = (Device("A100", 9.7e12, 2.039e12, 32e9), Device("H100", 33.5e12, 3.35e12, 64e9))


@dataclass(frozen=True)
class Work:
    name: str
    events: int
    counts: Counts

    def each(self, *counters: str) -> float:
        """Per event, over all kernels but the rescue."""
        return (
            sum(self.counts[kernel][counter] for kernel in self.kernels() for counter in counters)
            / self.events
        )

    def kernels(self) -> list[str]:
        return [kernel for kernel in self.counts if kernel not in (BUS, RESCUE)]

    def flops(self) -> float:
        return self.each("fp64_add", "fp64_mul", "fp64_div", "fp64_sqrt") + 2 * self.each("fp64_fma")

    def moved(self, space: str) -> float:
        return self.each(f"{space}_bytes_loaded", f"{space}_bytes_stored")

    def bus(self) -> tuple[float, float]:
        return self.counts[BUS]["host_to_device"] / self.events, self.counts[BUS][
            "device_to_host"
        ] / self.events


def count(program: str, *arguments: str) -> tuple[Any, Counts]:
    """The JSON that a command prints, and what the device did for it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "stats.json"
        command = [program, *arguments, "--backend", "cuda", "--json"]
        environment = os.environ | {"PTXSIM_STATS": str(path)}
        result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if result.returncode != 0 or not path.exists():
            sys.exit(f"{result.stderr}{' '.join(command)} gave no counts; they need the PTX simulator")
        stats = json.loads(path.read_text())
    counts: Counts = defaultdict(Counter, {BUS: Counter(stats["bytes_copied"])})
    for kernel in stats["kernels"]:
        counts[function_name(kernel.pop("name"))].update(kernel)
    return json.loads(result.stdout), counts


def difference(more: Counts, fewer: Counts) -> Counts:
    return {kernel: more[kernel] - fewer[kernel] for kernel in more}


def count_workload(program: str, name: str, events: int, *options: str) -> Work:
    """One more call on host arrays and, unless there are no arrays, one more on device arrays."""
    bench = ("bench", name, *options, "--sizes", str(events), "--seconds", "0.001", "--calls")
    counts = difference(count(program, *bench, "2")[1], count(program, *bench, "1")[1])
    calls = counts["run_events"]["launches"]
    # The events of only one of the calls cross the bus.
    counts[BUS] = Counter({way: calls * size for way, size in counts[BUS].items()})
    return Work(name, calls * events, counts)


def count_run(program: str, part: str, events: int, *card: str) -> tuple[Work, float]:
    """A whole run with its warm-up, and how many of its points in a million were rescued."""
    result, counts = count(program, "run", *card, f"parts={part}", "precision=1e-9", f"events={events}")
    points = result["points"]
    rescued = 1e6 * result["status"].get("rescued", 0) / points["sum"]
    return Work(part, points["warm_up"] + points["sum"], counts), rescued


def both(pair: list[Work], measure: Callable[[Work], float]) -> str:
    return " → ".join(f"{measure(work):,.0f}" for work in pair)


def count_cells(pair: list[Work]) -> list[str]:
    return [
        f"`{pair[0].name}`",
        both(pair, lambda work: work.each("instructions")),
        both(pair, lambda work: work.each("fp64_instructions")),
        both(pair, lambda work: work.moved("local")),
        both(pair, lambda work: work.moved("global")),
    ]


COUNTED = ["instructions", "of them FP64", "local bytes", "global bytes"]


def bound(*limits: tuple[float, float, str]) -> str:
    """The lowest of some peak rates, each over its use by one event, in millions and with its name."""
    rate, name = min((peak / used / 1e6, name) for peak, used, name in limits if used > 0)
    return f"{float(f'{rate:.2g}'):,g} ({name})"


def print_workloads(pairs: list[list[Work]]) -> None:
    rows = []
    for pair in pairs:
        work = pair[-1]
        up, down = (round(size) for size in work.bus())
        row = [*count_cells(pair), f"{up:,} + {down:,}"]
        for device in DEVICES:
            limits = (device.flops, work.flops(), "F"), (device.memory_bytes, up + down, "M")
            row.append(f"{bound(*limits)}; {bound(*limits, (device.bus_bytes, max(up, down), 'B'))}")
        rows.append(row)
    print_table(
        ["workload", *COUNTED, "bytes in + out", *(f"{device.name} bounds" for device in DEVICES)], rows
    )


def print_runs(program: str, points: int, card: tuple[str, ...]) -> None:
    rows = []
    for part in "born", "virtual", "collinear", "real":
        runs = [count_run(program, part, points, *card, f"specialise={mode}") for mode in MODES]
        work, rescued = runs[-1]
        rescuing = work.counts[RESCUE]["instructions"] / work.events
        row = [*count_cells([run for run, _ in runs]), f"{work.each('atomic_instructions'):.0f}"]
        rows.append([*row, f"{rescued:.0f}", f"{rescuing:.0f}"])
    print_table(["part", *COUNTED, "atomics", "rescued per million", "instructions to rescue"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="dipolar, built with the shared CUDA runtime")
    parser.add_argument("workloads", nargs="*", help="by default, all")
    parser.add_argument(
        "--pdf", help="a PDF set, which adds the workload pdf and the run of examples/ttbar.yaml"
    )
    parser.add_argument("--events", type=int, default=256, help="per call of a workload")
    parser.add_argument("--points", type=int, default=300_000, help="of each part of the run")
    arguments = parser.parse_args()

    listed = count(arguments.program, "bench", *arguments.workloads, "--sizes=1", "--calls=1")[0]["workloads"]
    names = [(row["name"],) for row in listed] + ([("pdf", "--pdf", arguments.pdf)] if arguments.pdf else [])
    print_workloads(
        [
            [
                count_workload(arguments.program, name, arguments.events, *options, "--specialise", mode)
                for mode in MODES
            ]
            for name, *options in names
        ]
    )
    if arguments.pdf:
        print_runs(
            arguments.program,
            arguments.points,
            (str(ROOT / "examples" / "ttbar.yaml"), f"pdf={arguments.pdf}"),
        )


if __name__ == "__main__":
    main()
