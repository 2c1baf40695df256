"""What a user of another program types, and what comes back."""

import signal
import subprocess
import time
import unittest
from pathlib import Path

from cards import FOUR_JETS, SMALLEST, TOY, RunTest, numbers
from support import EXECUTABLE, run

CARD = f"sqrt_s: 2000\npdf: {TOY}\nmu_r: 173\nevents: 1000\nthreads: 1\nbackend: simd\n"
JETS = "jets={algorithm: anti-kt, radius: 0.4, pt_min: 30}"


class Processes(RunTest):
    def test_additions_that_change_nothing_are_accepted(self):
        expected = numbers(self.result(CARD, "process=p p > t t~"))
        for addition in "[QCD]", "[ all = QCD ]", "QED=0 QCD<=2 [QCD] @1", "QCD^2==4", "/ z a h", "QCD=99":
            self.assertEqual(numbers(self.result(f"{CARD}process: p p > t t~ {addition}\n")), expected)

    def test_a_refusal_has_the_typed_process_and_the_fix(self):
        for process, fix, *keys in (
            ("p p > t j", "masses: {b: 0}"),
            ("p p > t e- ve~", "masses: {b: 0}"),
            ("u b > d t", "masses: {b: 0}"),
            ("p p > w+", "'p p > e+ ve'"),
            ("p p > t t~ z", "'p p > t t~ e+ e-'"),
            ("p p > h", "'p p > t t~ h'"),
            ("p p > a a", "no external a"),
            ("p p > l+ l-", "one flavour of lepton"),
            ("p p > t tbar", "write t~"),
            ("p p > tt~", "'t t~'"),
            ("p p -> t t~", "a plain '>'"),
            ("generate p p > t t~", "leave out the word"),
            ("p p > t t~, t > b w+", "no decay chains"),
            ("t > b e+ ve", "dipolar eval"),
            ("p p > e+ e+", "check the charges"),
            ("p p > e+ ve~", "lepton number"),
            ("g g > t t~", "write 'p p > t t~'"),
            ("p p > t t~ g", "write 'p p > t t~ j'", JETS, "cuts=njets>=1"),
            ("p p > b b~", "give b its mass", "masses.b=0"),
            ("p p > b b~", "give b its mass", "masses.b=0", JETS, "cuts=njets>=2"),
            ("p p > t t~", "amplitudes: auto", "amplitudes=none"),
            ("p p > t t~ [QED]", "only QCD corrections"),
            ("p p > t t~ [QCD QED]", "only QCD corrections"),
            ("p p > t t~ [noborn=QCD]", "only QCD corrections"),
            ("p p > t t~ [real=QCD]", "parts: born, collinear, real"),
            ("p p > t t~ [QCD", "has no ']'"),
            ("p p > t t~ [QCD] j", "the particles come first"),
            ("p p > t t~ QED=2", "QCD=2 QED=0"),
            ("p p > t t~ QCD=0", "QCD=2 QED=0"),
            ("p p > t t~ NP=1", "QCD and QED"),
            ("e+ e- > t t~ QED=0", "QCD=0 QED=2"),
            ("p p > z > t t~", "no diagram has that boson"),
            ("e+ e- > t t~ $ z", "'$$'"),
            ("e+ e- > t t~ / a z", "leave out fewer"),
        ):
            with self.subTest(process):
                self.assert_fails(self.attempt(CARD, f"process={process}", *keys), f"'{process}'", fix)

    def test_each_command_takes_its_own_brackets(self):
        events = ("--generate=1", "--sqrt-s=1000", "--backend=simd")
        self.assertEqual(run("eval", "g g > t t~ g [real=QCD]", *events).returncode, 0)
        self.assertEqual(run("operators", "g g > t t~ [virt=QCD]", *events, "--mu-r=91").returncode, 0)
        self.assert_fails(run("eval", "g g > t t~ g [virt=QCD]", *events), "dipolar operators")
        self.assert_fails(run("limits", "g g > t t~ g QED=2"), "QCD=3 QED=0")
        self.assert_fails(run("dipoles", "g g > t t~ [QCD]"), "add no parton", status=0)
        self.assert_fails(run("limits", "u u~ > e+ ve g"), "does not conserve electric charge")


class Words(RunTest):
    def test_a_word_is_offered_only_if_it_is_near(self):
        for word, advice in (
            ("precsiion=1", "the nearest is 'precision'"),
            ("muR=1", "the nearest is 'mu_r'"),
            ("--no-schannel", "the nearest is --no-s-channel"),
            ("lhaid=14000", "pdf: CT18NNLO"),
            ("facscale=91", "mu_f"),
            ("ckm=1", "run-card.md"),
            ("shower=pythia", "run-card.md"),
            ("set.gf=1", "the keys are alpha_em, mz"),
            ("--nevents", "KEY=VALUE"),
        ):
            with self.subTest(word):
                done = self.attempt(SMALLEST, word)
                self.assert_fails(done, advice)
                self.assertEqual("nearest" in done.stderr, "nearest" in advice)
        for arguments in ["launch"], ["--fast"], ["bench", "matrix"]:
            self.assertNotIn("nearest", run(*arguments).stderr)


def catches_sigterm(process):
    status = dict(line.split(":", 1) for line in Path(f"/proc/{process.pid}/status").read_text().splitlines())
    return int(status["SigCgt"], 16) >> (signal.SIGTERM - 1) & 1


class SetUp(RunTest):
    def signalled(self, number, card):
        """Standard input stays open and empty."""
        command = [EXECUTABLE, "run", card, self.output]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            while process.poll() is None and not catches_sigterm(process):
                time.sleep(0.002)
            process.send_signal(number)
            process.wait(timeout=60)
            return subprocess.CompletedProcess(command, process.returncode, "", process.stderr.read())

    def test_a_signal_ends_the_set_up_and_leaves_nothing(self):
        planning, waiting = self.write("card.yaml", FOUR_JETS), "-"
        for number, card in (signal.SIGTERM, planning), (signal.SIGINT, planning), (signal.SIGTERM, waiting):
            self.assert_fails(self.signalled(number, card), "stopped during the set-up", status=1)
            self.assertEqual(list(self.scratch.iterdir()), [])

    def test_a_refusal_leaves_no_folder(self):
        self.assert_fails(
            self.attempt(FOUR_JETS, "events=100", self.output), "events is 100", "p p > j j j j"
        )
        self.assertEqual(list(self.scratch.iterdir()), [])


if __name__ == "__main__":
    unittest.main(verbosity=2)
