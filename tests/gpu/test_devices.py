"""The command on simulated devices of every size, and with the first one busy."""

import json
import os
import subprocess
import unittest

from support import EXECUTABLE, CommandTest, json_lines, run

GENERATE = ("eval", "g g > t t~ g", "--sqrt-s", 1000, "--summary", "--json", "--generate")
RUN = ("run", "process=e+ e- > t t~", "sqrt_s=500", "parts=born", "--json")
WAVE = 512  # threads on a multiprocessor


class Devices(CommandTest):
    def on_device(self, *arguments, **device):
        """The command's JSON. It sets self.stderr, and with STATS self.largest, the threads of a launch."""
        environment = os.environ | {f"PTXSIM_{name}": str(value) for name, value in device.items()}
        command = [EXECUTABLE, *map(str, arguments), "--backend", "cuda"]
        result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        self.stderr = result.stderr
        self.assertEqual(result.returncode, 0, result.stderr)
        if "STATS" in device:
            kernels = json.loads(device["STATS"].read_text())["kernels"]
            self.largest = max(k["largest_launch"] for k in kernels if "run_events" in k["name"])
        return json.loads(result.stdout)

    def test_totals_have_the_same_bits_on_any_device(self):
        for count in 257, 20000:
            (expected,) = json_lines(run(*GENERATE, count, "--backend", "simd").stdout)
            found = [self.on_device(*GENERATE, count, MULTIPROCESSORS=n) for n in (1, 40, 108, 132, 188)]
            self.assertEqual(len({summary["weight"] for summary in found}), 1)
            self.assert_close(found[0]["weight"], expected["weight"], 1e-9)

    def test_a_run_has_the_same_bits_on_any_device(self):
        found = [self.on_device(*RUN, "events=20000", MULTIPROCESSORS=n) for n in (1, 108, 188)]
        found.append(self.on_device(*RUN, "events=20000", "batch=1"))  # where no warp adds anything up
        self.assertEqual(len({json.dumps(result["parts"]) for result in found}), 1)

    def test_a_run_says_that_it_compiles_and_records_it(self):
        for when in "never", "always":
            result = self.on_device(*RUN, "events=2000", f"specialise={when}")
            self.assertEqual((result["specialised"], "compiling" in self.stderr), (when == "always",) * 2)

    def test_a_busy_first_device_is_left_alone(self):
        self.on_device(*GENERATE, 10, "--device", 1, DEVICES=2, BUSY=0)
        self.on_device(*RUN, "events=2000", "--device", 1, DEVICES=2, BUSY=0)

    def test_a_launch_fills_the_device_unless_staging_is_capped(self):
        stats = self.write("stats.json", "")
        self.on_device(*GENERATE, 20000, MULTIPROCESSORS=2, STATS=stats)
        self.assertEqual(self.largest, 16 * 2 * WAVE)
        self.on_device(*GENERATE, 20000, "--staging-bytes", "1e6", MULTIPROCESSORS=2, STATS=stats)
        self.assertLess(self.largest, 1e6 / 2 / 160)
        self.on_device(*RUN, "events=3e5", "precision=1e-9", STATS=stats)
        self.assertGreaterEqual(self.largest, 108 * WAVE)

    def test_a_smaller_batch_than_was_asked_for_has_a_note(self):
        self.on_device(*RUN, "events=2000", "batch=1e6")
        self.assertNotIn("batch", self.stderr)
        self.on_device(*RUN, "events=2000", "batch=1e6", "staging_bytes=1e7")
        self.assertRegex(self.stderr, r"note: batch is \d+, not 1000000: staging_bytes")
        self.on_device(*RUN, "events=2000", "batch=1e6", MEMORY=50_000_000)
        self.assertIn("the device has no room", self.stderr)
        on_cpu = run(*RUN, "events=2000", "batch=1e6", "--backend", "simd")
        self.assertIn("note: batch is 1024, not 1000000", on_cpu.stderr)


if __name__ == "__main__":
    unittest.main(verbosity=2)
