"""The weights and the order of the events that a run writes."""

import gzip
import importlib.util
import json
import math
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path

from cards import SMALLEST, STORED, TOY, RunTest, contents
from event_files import mean_and_error, read_hepmc3, read_lhe
from support import EXECUTABLE

DRELL_YAN = f"""\
process: p p > e+ e-
sqrt_s: 2000
masses: {{b: 0}}
pdf: {TOY}
mu_r: ht/2
cuts: [66 < m(e+ e-) < 116]
events: 4000
threads: 1
backend: simd
"""


class Weights(RunTest):
    def assert_begins_fairly(self, groups, factor, sigma):
        reals = sum(group.is_real for group in groups) / len(groups)
        self.assertTrue(0.05 < reals < 0.95, reals)
        for share in 10, 4, 2:
            first = groups[: len(groups) // share]
            mean, error = mean_and_error([factor * group.weights[0] for group in first])
            self.assertLess(abs(mean - sigma), 3 * error)
            self.assertLess(abs(sum(group.is_real for group in first) - reals * len(first)), 15)

    def assert_is_normalised(self, file, result):
        sigma, error = result["sum"]
        self.assertEqual((file.strategy, int(file.info["neve"])), (-4, len(file.groups)))
        for n, variation in enumerate(result["variations"]):
            mean, _ = mean_and_error([group.weights[n] for group in file.groups])
            self.assert_close(mean, variation["sum"][0], 1e-9)
        for stated in file.cross_section, file.info["totxsec"], file.info["meanweight"]:
            self.assert_close(float(stated), sigma, 1e-9)
        for stated in file.error, file.info["xsecerr"]:
            self.assert_close(float(stated), error, 1e-6)
        for stated in file.largest_weight, file.info["maxweight"]:
            self.assert_close(float(stated), max(abs(group.weights[0]) for group in file.groups), 1e-6)

    def test_the_mean_lhe_weight_is_the_cross_section(self):
        result = self.result(DRELL_YAN, "scale_variation=true", "event_file=a.lhe.gz", self.output)
        file = read_lhe(self.folder / "a.lhe.gz")
        self.assertEqual(len(result["variations"]), 7)
        self.assert_is_normalised(file, result)
        self.assert_begins_fairly(file.groups, 1, result["sum"][0])
        self.assertEqual(set(contents(self.folder)), {"a.lhe.gz", "histograms.yoda", "result.json"})

    def test_a_target_is_at_rest(self):
        self.result(DRELL_YAN, "beam_energies=[7000, 0]", "parts=born", "event_file=a.hepmc", self.output)
        lines = (self.folder / "a.hepmc").read_text().splitlines()
        *momentum, energy, mass = map(
            float, next(line for line in lines if line.startswith("P 2 ")).split()[4:9]
        )
        self.assertEqual((momentum, energy), ([0, 0, 0], mass))
        self.assert_close(mass, 0.938272, 1e-6)

    def test_hepmc3_weights_add_up_to_it(self):
        sigma, _ = self.result(DRELL_YAN, "event_file=a.hepmc", self.output)["sum"]
        groups = read_hepmc3(self.folder / "a.hepmc")
        self.assert_close(math.fsum(group.weights[0] for group in groups), sigma, 1e-9)
        self.assert_begins_fairly(groups, len(groups), sigma)
        self.assertNotIn("Pythia", self.stderr)

    def test_a_partial_file_of_the_first_release_is_resumed(self):
        self.folder.mkdir()
        checkpoint = gzip.decompress((STORED / "checkpoint-2-events.gz").read_bytes())
        (self.folder / "checkpoint").write_bytes(checkpoint)
        (self.folder / "a.lhe.gz.partial").write_bytes((STORED / "events-2.lhe.gz.partial").read_bytes())
        result = self.result(SMALLEST, "event_file=a.lhe.gz", self.output)
        self.assertRegex(self.stderr, r"resuming .* after [1-9]")
        self.assert_is_normalised(read_lhe(self.folder / "a.lhe.gz"), result)
        expected = json.loads((STORED / "result-1.json").read_text())["sum"]
        self.assertLess(abs(result["sum"][0] - expected[0]), 3 * math.hypot(result["sum"][1], expected[1]))

    def test_a_signal_during_the_mixing_loses_nothing(self):
        arguments = ("events=6e4", "event_file=a.lhe.gz")
        alone = self.scratch / "alone"
        self.result(SMALLEST, *arguments, f"output={alone}", "threads=2", "batch=512")
        command = [EXECUTABLE, "run", self.write("card.yaml", SMALLEST), *arguments, self.output]
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as process:
            while not (self.folder / "a.lhe.gz.mixing").exists() and process.poll() is None:
                time.sleep(0.002)
            process.send_signal(signal.SIGTERM)
            self.assertIn("no event is lost", process.communicate()[1])
        self.assertEqual(process.returncode, 1)
        self.assertEqual(set(contents(self.folder)), {"checkpoint", "a.lhe.gz.partial"})
        self.result(SMALLEST, *arguments, self.output)
        self.assertTrue((self.folder / "a.lhe.gz").read_bytes() == (alone / "a.lhe.gz").read_bytes())


class Notes(RunTest):
    def test_what_pythia_does_not_read_is_noted(self):
        for arguments, expected in (
            (("parts=[born, virtual]",), []),
            ((), ["event groups"]),
            (("parts=born", "process=p p > t t~", "cuts=[]"), ["no colour tags"]),
        ):
            result = self.result(
                DRELL_YAN, "events=500", *arguments, "event_file=a.lhe", self.output, "--overwrite"
            )
            notes = [note for note in result["notes"] if "Pythia" in note]
            for note, words in zip(notes, expected, strict=True):
                self.assertIn(words, note)
                self.assertEqual(self.stderr.count(words), 1)


@unittest.skipUnless(importlib.util.find_spec("pythia8mc"), "pythia8mc is not installed")
class Pythia(RunTest):
    def read(self, most_events):
        script = Path(__file__).parent / "read_with_pythia.py"
        command = [sys.executable, script, self.folder / "a.lhe", str(most_events)]
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout.splitlines()[-1])

    def test_it_finds_the_cross_section(self):
        for card in DRELL_YAN, SMALLEST:
            arguments = ("parts=[born, virtual]", "scale_variation=true", "event_file=a.lhe", "--overwrite")
            sigma, _ = self.result(card, *arguments, self.output)["sum"]
            weights = [group.weights[0] for group in read_lhe(self.folder / "a.lhe").groups]
            whole = self.read(10**6)
            self.assertEqual(whole["events"], len(weights))
            self.assert_close(whole["sigma"], sigma, 1e-9)
            tenth = len(weights) // 10
            self.assertLess(abs(self.read(tenth)["sigma"] - sigma), 3 * mean_and_error(weights[:tenth])[1])


if __name__ == "__main__":
    unittest.main(verbosity=2)
