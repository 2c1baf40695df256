"""Leaving out diagrams, by keys, by flags and in MadGraph's notation."""

import math
import unittest

from cards import TOY, RunTest, numbers
from support import public_data, reference, run

SINGLE_TOP = "u g > d t b~"
FIVE = ("--mass", "b=0")
CARD = f"sqrt_s: 2000\nmasses: {{b: 0}}\npdf: {TOY}\nmu_r: 173\nevents: 4000\nthreads: 1\nbackend: simd\n"


def line_of(momenta):
    return " ".join(repr(component) for momentum in momenta for component in momentum) + "\n"


class Amplitudes(RunTest):
    def reals(self, process, *options):
        return [event["real"] for event in self.evaluate(process, "--generate=3", "--sqrt-s=300", *options)]

    def operators(self, born, *options):
        generate = ("--generate=1", "--sqrt-s=500", "--mu-r=100", "--backend=simd", "--json")
        return self.parse(run("operators", born, *generate, *FIVE, *options))

    def test_the_channels_of_single_top_are_madgraphs(self):
        """The two do not interfere, so the s-channel is what MadGraph's $$ takes away."""
        points = {entry["key"]: entry["points"] for entry in reference("madgraph_trees")["processes"]}
        cases = [
            (SINGLE_TOP, ["--no-s-channel", "w+,w-"], "t"),
            (SINGLE_TOP, ["--no-s-channel", "24"], "t"),
            (SINGLE_TOP + " $$ w+ w- QED=2 QCD=1", [], "t"),
            (SINGLE_TOP, ["--no-s-channel", "w-"], "both"),
            (SINGLE_TOP, ["--no-t-channel", "w-"], "s"),
            ("u g > w+ > d t b~", [], "s"),
        ]
        for whole, t_only in zip(points["ug_dtbx"], points["ug_dtbx_tchannel"], strict=True):
            expected = {"both": whole["me2"], "t": t_only["me2"], "s": whole["me2"] - t_only["me2"]}
            for process, options, kept in cases:
                (event,) = self.evaluate(process, "-", *FIVE, *options, stdin=line_of(whole["momenta"]))
                self.assertAlmostEqual(event["real"], expected[kept], delta=1e-11 * whole["me2"], msg=process)

    def test_the_photon_alone_gives_the_textbook_formula(self):
        momenta = [[50, 0, 0, 50], [50, 0, 0, -50], [50, 40, 0, 30], [50, -40, 0, -30]]
        expected = 3 * (4 * math.pi / 132.507 * 2 / 3) ** 2 * (1 + 0.6**2)
        for process in "e+ e- > u u~ / z", "e+ e- > a > u u~", "e+ e- > u u~ $$ z":
            for amplitudes in "closed", "recursion":
                (event,) = self.evaluate(process, "-", "--amplitudes", amplitudes, stdin=line_of(momenta))
                self.assert_close(event["real"], expected, 1e-13)

    def test_closed_forms_leave_out_what_the_recursion_does(self):
        for process, own, other in ("e+ e- > b b~ g", "s", "t"), ("e- u > e- u g", "t", "s"):
            whole = self.reals(process)
            for boson in "a", "z":
                self.assertEqual(self.reals(process, f"--no-{other}-channel={boson}"), whole)
                flag = f"--no-{own}-channel={boson}"
                closed = self.reals(process, flag, "--amplitudes=closed")
                recursion = self.reals(process, flag, "--amplitudes=recursion")
                for first, second, unfiltered in zip(closed, recursion, whole, strict=True):
                    self.assert_close(first, second, 1e-11)
                    self.assertGreater(abs(first / unfiltered - 1), 1e-3)

    def test_a_loop_goes_with_its_born(self):
        for born, removed, spared in (
            ("u d~ > t b~", "--no-s-channel=w+", "--no-s-channel=w-"),
            ("u~ d > e- ve~", "--no-s-channel=w-", "--no-s-channel=w+"),
            ("u b > d t", "--no-t-channel=w+", "--no-s-channel=w"),
            ("e+ e- > t t~", "--no-s-channel=a,z", "--no-t-channel=a,z"),
        ):
            self.assertNotIn("virtual", self.operators(born, removed))
            self.assertEqual(self.operators(born, spared)["virtual"], self.operators(born)["virtual"])
        filtered = self.operators("e+ e- > t t~ / a")
        self.assertNotEqual(filtered["born"], self.operators("e+ e- > t t~")["born"])
        self.assert_close(filtered["virtual"][1], -filtered["I"][1], 1e-12)

    def test_the_dipoles_cancel_what_is_left(self):
        for process in (
            SINGLE_TOP + " $$ w+",
            "u g > w+ > d t b~",
            "g b > t d u~ $$ w-",
            "e- u > e- u g / a",
            "g g > t b~ e- ve~ $$ t~",
            "g b > t e- ve~ g $$ t t~",
            "g g > t t~ g $$ t t~",
        ):
            with self.subTest(process):
                done = run("limits", process, *FIVE, "--step=2", "--backend=simd", "--threads=1", "--json")
                self.assertIs(self.parse(done)["passed"], True)
                self.assertEqual("gauge invariance" in self.stderr, process.startswith("g g > t b~"))

    def test_what_breaks_the_cancellation_is_refused(self):
        for arguments in (
            ["g g > t t~ g", "--no-s-channel=g"],
            ["g g > t t~ g", "--no-t-channel=t"],
            ["g g > t t~ g / t"],
            ["u g > e+ ve d $$ u"],
            ["g g > t b~ e- ve~ g $$ t~"],
        ):
            self.assert_fails(run("dipoles", *arguments), "gauge invariance")

    def test_an_order_is_written_only_for_whole_amplitudes(self):
        order = ("--write-order", self.scratch / "order.lh")
        card = self.write("card.yaml", CARD)
        self.assert_fails(run("limits", SINGLE_TOP + " $$ w+", *FIVE, *order), "outside provider")
        self.assert_fails(run("run", card, "process=e+ e- > t t~ / z", *order), "outside provider")
        self.assertEqual(run("run", card, "process=p p > t j $$ w+ w-", *order).returncode, 0)

    def test_the_process_cannot_filter_an_event_file(self):
        events = TOY.parent / "group.lhe"
        self.assert_fails(run("eval", "e+ e- > t t~ g / z", events), "--no-s-channel")


class Runs(RunTest):
    def test_every_spelling_of_the_t_channel_is_the_same_run(self):
        card = CARD + "process: p p > t j\n"
        expected = numbers(self.result(card, "no_s_channel_w=true"))
        for spelling in (
            ["no_s_channel=[w+, w-]"],
            ["no_s_channel=w"],
            ["--no-s-channel=w-", "--no-s-channel=w+"],
            ["process=p p > t j $$ w+ w- [QCD]"],
        ):
            self.assertEqual(numbers(self.result(card, *spelling)), expected)

    def test_the_s_channel_needs_no_key(self):
        card = CARD + "process: p p > t b~\n"
        explicit = self.result(card, "no_t_channel=w")
        self.assertNotIn("t-channel", self.stderr)
        self.assertEqual(numbers(self.result(card)), numbers(explicit))
        self.assertIn("leaves out the diagrams with a t-channel W", self.stderr)
        self.result(card, "masses.b=4.7")
        self.assertIn("also has diagrams with a t-channel W", self.stderr)

    def test_the_s_channel_agrees_with_mcfm(self):
        mcfm = reference("mcfm_s_channel")
        keys = (f"pdf={public_data('pdf/MSTW2008nlo90cl')}", "events=1e5")
        found = self.result(CARD, *keys, *(f"{key}={value}" for key, value in mcfm["card"].items()))
        for order in "lo", "nlo":
            (value, error), (expected, other_error) = found[order], mcfm[order]
            self.assertLess(error, 1e-3 * value)
            self.assertAlmostEqual(value, expected, delta=4 * math.hypot(error, other_error))

    def test_diagram_removal_leaves_tw_a_small_real_part(self):
        found = self.result(CARD, "process=p p > t e- ve~", "no_s_channel=t~", "events=3e4")
        self.assertIn("breaks QCD gauge invariance", self.stderr)
        value, error = found["parts"]["real"]
        self.assertLess(abs(value) + 4 * error, 0.5 * found["lo"][0])

    def test_results_with_other_diagrams_are_not_merged(self):
        folders = self.scratch / "whole", self.scratch / "photon"
        self.result(CARD, "process=e+ e- > t t~", f"output={folders[0]}", "no_s_channel=[]")
        self.result(CARD, "process=e+ e- > t t~", f"output={folders[1]}", "no_s_channel=z", "seed=2")
        self.assert_fails(run("merge", *folders), "no_s_channel")


if __name__ == "__main__":
    unittest.main(verbosity=2)
