"""`dipolar bench`: its sweep, its check, its plot, and what it says of the machine."""

import os
import unittest
from unittest import mock
from xml.etree import ElementTree

from support import BACKEND, BACKEND_OPTIONS, CommandTest, json_lines, main, run

MEASURES = {"end_to_end", "resident", "kernel"} if BACKEND == "cuda" else {"end_to_end"}


def bench(*arguments):
    return run("bench", *BACKEND_OPTIONS, "--calls", 1, "--seconds", 0.001, *arguments)


class Bench(CommandTest):
    def report(self, *arguments, status=0):
        result = bench("--json", *arguments)
        self.stderr = result.stderr
        self.assertEqual(result.returncode, status, result.stderr)
        (report,) = json_lines(result.stdout)
        return report

    def test_every_workload_agrees_with_the_reference(self):
        report = self.report("--sizes", 3)
        self.assertTrue(report["passed"])
        self.assertLessEqual(
            {"dipoles", "weight", "stream", "tree", "operators"}, {row["name"] for row in report["workloads"]}
        )
        for row in report["workloads"]:
            self.assertLess(row["check"]["error"], 1e-11, row["name"])

    def test_a_sweep_has_each_size_and_the_fastest_heads_it(self):
        report = self.report("mapped", "--sizes", "1,20,150")
        (row,) = report["workloads"]
        self.assertEqual([point["events"] for point in row["sweep"]], [1, 20, 150])
        self.assertEqual((row["per"], row["units_per_event"]), ("dipole", 12))
        for point in row["sweep"]:
            self.assertEqual(set(point), {"events", "error"} | MEASURES)
            for measure in MEASURES:
                self.assert_close(point[measure]["per_second"] * point[measure]["median_ns"], 1e9, 1e-12)
            if BACKEND == "cuda":
                self.assertLess(point["kernel"]["best_ns"], point["resident"]["best_ns"])
        fastest = min(row["sweep"], key=lambda point: point["end_to_end"]["median_ns"])
        self.assertEqual(row["events_per_call"], fastest["events"])
        self.assertEqual(row["median_ns"], fastest["end_to_end"]["median_ns"])

    def test_a_failed_check_ends_with_1(self):
        plot = self.write("bench.svg", "")
        for name in "dipoles", "stream", "operators":
            report = self.report(name, "--sizes", 8, "--max-error", 1e-30, "--plot", plot, status=1)
            self.assertFalse(report["passed"] or report["workloads"][0]["check"]["passed"])
            self.assertIn(f"{name} differs from the reference", self.stderr)
            self.assertIn("check FAILED", plot.read_text())

    def test_json_and_plot_name_the_machine_and_a_simulator(self):
        plot = self.write("bench.svg", "")
        report = self.report("dipoles", "weight", "--plot", plot)
        picture = ElementTree.parse(plot).getroot()
        words = "".join(picture.itertext())
        facts = [report["version"], report["hardware"], *report["host"].values(), "weight: check passed"]
        if BACKEND == "cuda":
            facts += [f"CUDA {report['device']['driver']}", f"sm_{report['device']['compute_capability']}"]
        for fact in facts:
            self.assertIn(fact, words)
        self.assertEqual(report["timer"], "cuda_events" if BACKEND == "cuda" else "wall_clock")
        points = sum(len(row["sweep"]) for row in report["workloads"])
        self.assertEqual(len(picture.findall("{*}circle")), points * len(MEASURES))
        self.assertEqual(report["simulated"], "simulator" in report["hardware"])
        for text in words, self.stderr, report["warning"] or "", bench("dipoles").stdout:
            self.assertEqual("times mean nothing" in text, report["simulated"])

    def test_amplitudes_are_those_asked_for(self):
        report = self.report("dipoles", "weight", "--amplitudes", "recursion", "--sizes", 2)
        self.assertEqual([row["amplitudes"] for row in report["workloads"]], ["none", "recursion"])
        self.assert_fails(bench("tree_six", "--amplitudes", "closed"), "tree_six cannot run")
        self.assert_fails(bench("stream", "--amplitudes", "none"), "stream cannot run")
        report = self.report("--amplitudes", "none", "--sizes", 2)
        self.assertEqual({row["amplitudes"] for row in report["workloads"]}, {"none"})
        self.assertIn("weight is left out", self.stderr)

    def test_bad_input_is_named(self):
        for sizes in "0", "8,", "8,4", "x", "1e10", ",".join(map(str, range(1, 18))):
            self.assert_fails(bench("--sizes", sizes), "--sizes")
        self.assert_fails(bench("--max-error", 0), "--max-error")
        self.assert_fails(bench("many_legs", "--sizes", "1e9"), "too much for this host", status=1)
        self.assert_fails(
            bench("dipoles", "--sizes", 1, "--plot", "/absent/a.svg"), "/absent/a.svg", status=1
        )

    @unittest.skipUnless("DIPOLAR_PROFILER" in os.environ, "ranges need the cuda back end")
    def test_a_profiler_sees_nested_ranges(self):
        with mock.patch.dict(os.environ, NVTX_INJECTION64_PATH=os.environ["DIPOLAR_PROFILER"]):
            self.report("dipoles", "--sizes", 5)
        stack, paths = [], set()
        for line in self.stderr.splitlines():
            if line.startswith("push "):
                stack.append(line.removeprefix("push "))
                paths.add(tuple(stack))
            elif line == "pop":
                stack.pop()
        self.assertEqual(stack, [])
        for side in "host", "device":
            for stage in "submit", "deliver":
                self.assertIn(
                    (f"bench: dipoles, 5 events on the {side}", "dipolar: batch", f"dipolar: {stage}"), paths
                )


if __name__ == "__main__":
    main()
