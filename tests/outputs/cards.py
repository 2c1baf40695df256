"""What the tests of `dipolar run` share."""

import contextlib
import json
import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path

from support import EXECUTABLE, CommandTest, json_lines, run

STORED = Path(__file__).parent / "stored"
SMALLEST = "process: e+ e- > t t~\nsqrt_s: 500\nevents: 1e3\nthreads: 1\nbackend: simd\n"
TOY = Path(__file__).parents[1] / "compatibility" / "inputs" / "toy"
# It takes seconds to plan.
FOUR_JETS = f"""\
process: p p > j j j j
sqrt_s: 2000
masses: {{b: 0}}
pdf: {TOY}
jets: {{algorithm: anti-kt, radius: 0.4, pt_min: 30}}
cuts: njets >= 4
backend: simd
"""
HISTOGRAMS = """\
scale_variation: true
histograms:
  pt: {observable: pt(t), edges: [20, 60, 100, 130, 160]}
  angle: {observable: cos_theta(t), bins: 4, range: [-1, 1]}
"""
NUMBERS = ("lo", "nlo", "parts", "sum", "variations", "histograms", "points", "status")


def numbers(result):
    """What must not change by a bit."""
    return {key: result.get(key) for key in NUMBERS}


def stored_result(folder):
    return json.loads((folder / "result.json").read_text())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def last_child(parent):
    """The process number of the last rank that this mpirun started."""
    children = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(stat.read_text().rpartition(")")[2].split()[1]) == parent:
                children.append(int(stat.parent.name))
    return max(children)


class RunTest(CommandTest):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)
        self.folder = self.scratch / "out"
        self.output = f"output={self.folder}"

    def attempt(self, card, *arguments):
        return run("run", self.write("card.yaml", card), *arguments)

    def result(self, card, *arguments):
        return self.parse(self.attempt(card, "--json", *arguments))

    def parse(self, process):
        self.stderr = process.stderr
        self.assertEqual(process.returncode, 0, process.stderr)
        (result,) = json_lines(process.stdout)
        return result

    def lengthen(self, card, seconds, *arguments):
        """The override that keeps the card's run busy for many steps on this machine, and its result."""
        events = 20000
        while True:
            before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
            result = self.result(card, f"events={events}", *arguments)
            used = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
            if used > seconds:
                return f"events={events}", result
            events = int(events * min(20, 1.3 * seconds / max(used, 1e-3)))

    def interrupt(self, number, card, *arguments, launcher=(), checkpoints=2):
        """Signals a run, or one of its ranks, once it has written that many checkpoints."""
        command = [*launcher, EXECUTABLE, "run", self.write("card.yaml", card), *arguments]
        seen = {self.checkpoint_stamp()}
        with subprocess.Popen(
            [*command, self.output, "checkpoint_seconds=0"],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        ) as process:
            while len(seen) <= checkpoints and process.poll() is None:
                seen.add(self.checkpoint_stamp())
                time.sleep(0.002)
            os.kill(last_child(process.pid) if launcher else process.pid, number)
            stdout, stderr = process.communicate(timeout=300)
        return subprocess.CompletedProcess(command, process.returncode, stdout, stderr)

    def checkpoint_stamp(self):
        try:
            return (self.folder / "checkpoint").stat().st_mtime_ns
        except FileNotFoundError:
            return None
