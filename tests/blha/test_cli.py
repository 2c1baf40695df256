"""The card's key `blha`, and --write-order."""

import json
import math
import os
import signal
import subprocess
import time
from pathlib import Path

from support import EXECUTABLE, CommandTest, main, run

LIBRARIES = Path(EXECUTABLE).parent / "tests" / "blha"
ONLINE = f"blha.library={LIBRARIES / 'libolp_online.so'}"
CARD = ("run", "process=e+ e- > j j", "sqrt_s=100", "events=60000", "backend=simd", "--json")


class Runs(CommandTest):
    def result(self, *arguments):
        done = run(*arguments)
        self.stderr = done.stderr
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_offline_provider_answers_the_order(self):
        order = self.write("order.lh", "")
        self.assertEqual(run(*CARD, "blha.model=SM", "--write-order", order).returncode, 0)
        lines = [line for line in order.read_text().splitlines() if line]
        self.assertIn("Model SM", lines)
        processes = [line for line in lines if "->" in line]
        self.assertCountEqual(processes, [f"-11 11 -> {quark} -{quark}" for quark in range(1, 5)])
        answers = {line: f"2 {2 * n} {2 * n + 1}" for n, line in enumerate(processes)}
        contract = self.write("contract.lh", "".join(f"{x} | {answers.get(x, 'OK')}\n" for x in lines))
        blha = {"library": str(LIBRARIES / "libolp_offline.so"), "contract": str(contract), "prefix": "toy_"}
        found = self.result(*CARD, f"blha={json.dumps(blha)}")
        self.assertLess(found["nlo"][1], 2e-3 * found["nlo"][0])
        self.assertAlmostEqual(
            found["nlo"][0], found["lo"][0] * (1 + 0.118 / math.pi), delta=4 * found["nlo"][1]
        )

    def test_recorded_settings_repeat_the_run(self):
        first = self.result(*CARD, ONLINE, "blha.parameters.mass(5)=4.7", "blha.rescale=true", "threads=1")
        card = self.write("card.json", json.dumps(first["settings"]))
        self.assertEqual(self.result("run", card, "threads=3", "--json")["nlo"], first["nlo"])

    def test_failed_loops_are_reported(self):
        found = self.result(*CARD, ONLINE, "blha.lines=Extra Fault nan")
        failed, points = found["status"]["loop_failed"], found["points"]["virtual"]
        self.assertIn(f"{failed} of the virtual part's {points} points were refused", self.stderr)

    def test_faults_stop_the_run(self):
        for fault, words in ("refuse", "'e+ e- > s s~'"), ("single_pole", "the single pole"):
            self.assert_fails(run(*CARD, ONLINE, f"blha.lines=Extra Fault {fault}"), words, status=1)

    def test_a_banner_stays_out_of_the_json(self):
        self.assertIn("nlo", self.result(*CARD, ONLINE, "blha.lines=Extra Fault banner"))
        self.assertIn("Please cite the toy", self.stderr)

    def test_a_provider_that_ends_the_program_is_a_failure(self):
        self.assert_fails(run(*CARD, ONLINE, "blha.lines=Extra Fault stop"), "ended the program", status=1)

    def test_signals_wait_for_few_slow_loops_and_change_no_bit(self):
        card = (*CARD, ONLINE, "parts=virtual", "events=8192", "event_file=events.lhe")
        whole = self.write("log", "").parent
        expected = self.result(*card, f"output={whole}")
        for number in signal.SIGINT, signal.SIGTERM:
            log = self.write("log", "")
            command = [EXECUTABLE, *card, f"output={log.parent}"]
            with subprocess.Popen(command, env={**os.environ, "TOY_OLP_LOG": str(log)}) as process:
                while log.stat().st_size == 0 and process.poll() is None:
                    time.sleep(0.005)
                process.send_signal(number)
                begun = log.stat().st_size
            # A loop takes at least 50 ms, and a step 0.2 s.
            self.assertLessEqual(log.stat().st_size - begun, 5)
            self.assertEqual(process.returncode, 1)
            self.assertEqual(self.result(*command[1:])["parts"], expected["parts"])
            self.assertRegex(self.stderr, r"resuming .* after [1-9]")
            self.assertTrue((log.parent / "events.lhe").read_bytes() == (whole / "events.lhe").read_bytes())

    def test_bad_keys_are_named(self):
        self.assert_fails(run(*CARD, "blha.libary=x"), "library")
        self.assert_fails(run(*CARD, "blha.rescale=true"), "library")
        self.assert_fails(run(*CARD, ONLINE, "blha.tolerance=1"), "tolerance")
        self.assert_fails(run(*CARD, "blha.library=./absent.so"), "absent.so")


class Trees(CommandTest):
    BLHA = ("--blha", LIBRARIES / "libolp_online.so")
    POINT = ("--generate", 1, "--sqrt-s", 200, "--backend", "simd", "--json")

    def both(self, *arguments):
        """The first object printed, without and with the provider."""
        results = [run(*arguments, *self.POINT, *extra) for extra in ((), self.BLHA)]
        for done in results:
            self.assertEqual(done.returncode, 0, done.stderr)
        return [json.loads(done.stdout.splitlines()[0]) for done in results]

    def test_eval_and_operators_agree_with_the_built_in_amplitudes(self):
        ours, theirs = self.both("eval", "u u~ > e+ e- g")
        self.assert_close(theirs["weight"], ours["weight"], 1e-9)
        ours, theirs = self.both("operators", "u u~ > e+ e-", "--mu-r", 50)
        self.assert_close(theirs["I"][2], ours["I"][2], 1e-11)
        self.assertNotIn("virtual", theirs)

    def test_limits(self):
        done = run("limits", "e+ e- > u u~ g", *self.BLHA)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assert_fails(
            run("limits", "g g > t t~ g", *self.BLHA), "refused the Tree", "libinstall", status=1
        )

    def test_trees_that_may_differ(self):
        arguments = ("eval", "u u~ > e+ e- g", *self.POINT, *self.BLHA, "--set", "sin2w=0.3")
        self.assert_fails(run(*arguments, "--blha-model", "heft"), "sin2w", "--blha-may-differ", status=1)
        self.assertEqual(run(*arguments, "--blha-model", "heft", "--blha-may-differ").returncode, 0)

    def test_a_born_without_quarks_is_ordered_only_in_another_model(self):
        order = self.write("order.lh", "")
        for model, is_ordered in ("SMdiag", False), ("heft", True):
            done = run("limits", "g u > h u", "--blha-model", model, "--write-order", order)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertEqual("21 21 -> 25\n" in order.read_text(), is_ordered)

    def test_order_has_the_powers(self):
        order = self.write("order.lh", "")
        for extra, power in ((), 2), (("--blha-power", 4), 4):
            self.assertEqual(run("eval", "g g > t t~ g", "--write-order", order, *extra).returncode, 0)
            self.assertIn(f"Tree\nCouplingPower QCD {power + 1}\n21 21 -> 6 -6 21\n", order.read_text())
            self.assertIn(f"scTree\nCouplingPower QCD {power}\n21 21 -> 6 -6\n", order.read_text())

    def test_misuse(self):
        self.assert_fails(run("eval", "events.lhe", *self.BLHA), "one process")
        self.assert_fails(run("limits", "e+ e- > u u~ g", "--blha-prefix", "x"), "no library")


if __name__ == "__main__":
    main()
