"""Runs that ranks on this machine share."""

import json
import os
import re
import signal
import subprocess
import unittest

from cards import FOUR_JETS, HISTOGRAMS, SMALLEST, RunTest, contents, numbers, stored_result
from event_files import mean_and_error, read_lhe
from support import BACKEND, EXECUTABLE

CARD = SMALLEST + HISTOGRAMS
os.environ.update(
    OMPI_ALLOW_RUN_AS_ROOT="1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
    OMPI_MCA_rmaps_base_oversubscribe="1",
    OMPI_MCA_hwloc_base_binding_policy="none",
    OMPI_MCA_mpi_yield_when_idle="1",
    OMPI_MCA_pml="ob1",
    OMPI_MCA_btl="self,vader",
    OMPI_MCA_btl_vader_single_copy_mechanism="none",
    OMPI_MCA_oob_tcp_if_include="lo",
    # Open MPI keeps memory to the end. The simulator has options of its own here.
    ASAN_OPTIONS=os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0",
)


def launcher(ranks):
    return [os.environ.get("DIPOLAR_MPIEXEC", "mpirun"), "-n", str(ranks)]


def launch(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


class MpiTest(RunTest):
    def shared(self, ranks, card, *arguments):
        return launch(
            *launcher(ranks), EXECUTABLE, "run", self.write("card.yaml", card), "--json", *arguments
        )


class Ranks(MpiTest):
    def test_ranks_change_no_bit_even_between_stops(self):
        events, expected = self.lengthen(CARD, 2)
        stopped = self.interrupt(signal.SIGTERM, CARD, events, launcher=launcher(2))
        self.assert_fails(stopped, "the same command resumes", status=1)
        self.assertNotIn("result.json", contents(self.folder))
        result = self.parse(self.shared(3, CARD, events, self.output))
        self.assertEqual(self.stderr.count("resuming"), 1)
        self.assertEqual((numbers(result), result["ranks"]), (numbers(expected), 3))
        self.assertEqual(stored_result(self.folder), result)

    def test_the_ranks_refuse_together_before_they_write(self):
        done = self.shared(2, FOUR_JETS, "events=100", self.output)
        self.assertEqual((done.returncode, done.stderr.count("events is 100")), (2, 1))
        self.assertFalse(self.folder.exists())

    def test_the_ranks_files_hold_each_event_once(self):
        def events(folder):
            text = "".join(path.read_text() for path in folder.glob("*.lhe"))
            return sorted(re.findall(r"<event\b[^>]*>(.*?)</event>", text, re.DOTALL))

        card = CARD + "event_file: events.lhe"
        alone = self.scratch / "alone"
        self.result(card, "events=2e4", f"output={alone}")
        obstacle = self.folder / "result.json.partial"
        obstacle.mkdir(parents=True)
        self.assert_fails(self.shared(2, card, "events=2e4", self.output), "result.json: cannot", status=1)
        obstacle.rmdir()
        self.assert_fails(self.attempt(card, "events=2e4", self.output), "event files of 2 ranks, not of 1")
        self.parse(self.shared(2, card, "events=2e4", self.output))
        self.assertEqual(
            {path.name for path in self.folder.glob("events*")}, {"events.0.lhe", "events.1.lhe"}
        )
        self.assertGreater(len(events(alone)), 10000)
        self.assertTrue(events(self.folder) == events(alone))
        sigma = json.loads((alone / "result.json").read_text())["sum"][0]
        files = [read_lhe(path) for path in self.folder.glob("*.lhe")]
        self.assertLessEqual(abs(len(files[0].groups) - len(files[1].groups)), 1)
        for file in files:
            mean, error = mean_and_error([group.weights[0] for group in file.groups])
            self.assert_close(file.cross_section, mean, 1e-12)
            self.assertLess(abs(mean - sigma), 3 * error)

    def test_a_mistake_is_reported_once(self):
        failed = self.shared(2, CARD + "sed: 1")
        self.assertEqual((failed.returncode, failed.stderr.count("unknown key 'sed'")), (2, 1))

    def test_a_failure_of_one_rank_stops_all(self):
        command = (EXECUTABLE, "run", self.write("card.yaml", CARD))
        failed = launch(*launcher(1), *command, ":", "-n", "1", *command, "seed=2")
        self.assert_fails(failed, "rank 1: its card differs from rank 0's in 'seed'")


@unittest.skipIf(BACKEND != "cuda", "this is for the PTX simulator")
class Devices(MpiTest):
    def test_each_rank_takes_a_device_and_no_bit_changes(self):
        expected = self.result(CARD, "backend=cuda")
        for ranks in (2, 3):
            result = self.parse(self.shared(ranks, CARD, "backend=auto"))
            self.assertEqual((result["backend"], numbers(result)), ("cuda", numbers(expected)))
            self.assertEqual(result["devices"], [0, 1, 0][:ranks])


if __name__ == "__main__":
    unittest.main(verbosity=2)
