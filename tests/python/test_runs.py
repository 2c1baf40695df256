"""Runs and their results."""

import json
import pickle
import re
import signal
import subprocess
import sys
import unittest

import dipolar
import numpy as np
import support
from common import PackageTest

CARD = {
    "process": "e+ e- > t t~",
    "sqrt_s": 500,
    "events": 4000,
    "backend": "simd",
    "threads": 1,
    "masses": {"t": 170, "b": 0},
    "scale_variation": True,
    "histograms": {"pt": {"observable": "pt(t)", "edges": [50, 100, 120, 150]}},
}


class Results(PackageTest):
    @classmethod
    def setUpClass(cls):
        cls.result = dipolar.run(CARD)

    def test_they_are_those_of_the_command(self):
        card = self.write("card.yaml", json.dumps(CARD))
        expected = json.loads(support.run("run", card, "--json").stdout)
        for result in (
            self.result,
            dipolar.run(card),
            dipolar.run(**CARD),
            pickle.loads(pickle.dumps(self.result)),
        ):
            self.assertEqual([list(result.lo), list(result.nlo)], [expected["lo"], expected["nlo"]])
            self.assertEqual({name: list(part) for name, part in result.parts.items()}, expected["parts"])
        self.assertEqual(len(self.result.variations), 7)
        for n, scales in enumerate(expected["variations"]):
            varied = self.result.variations[scales["mu_r"], scales["mu_f"]]
            self.assertEqual(list(varied.nlo), scales["nlo"])
            real = np.array(expected["histograms"]["pt"]["real"][n])
            np.testing.assert_array_equal(list(varied.histograms["pt"].parts["real"]), real[1:-1].T)
            self.assertEqual(list(varied.histograms["pt"].underflow.parts["real"]), list(real[0]))

    def test_a_histogram_adds_up_to_the_total(self):
        histogram = self.result.histograms["pt"]
        self.assertEqual(repr(histogram), "<Histogram pt(t): 3 bins from 50 to 150 GeV>")
        outside = histogram.underflow.nlo.value + histogram.overflow.nlo.value
        self.assert_close(histogram.nlo.value.sum() + outside, self.result.nlo.value, 1e-9)

    def test_keywords_override_and_merge(self):
        edges = np.linspace(0, 100, 3)
        keys = {"masses": {"t": np.float64(160)}, "histograms": {"pt": {"edges": edges}}, "title": 'tt̄: "#1"'}
        result = dipolar.run(CARD, **keys, scale_variation=None, parts=("born", "real"), seed=2**64 - 1)
        settings = result.json["settings"]
        self.assertEqual((settings["masses"]["t"], settings["masses"]["b"]), (160, 0))
        self.assertEqual((settings["title"], settings["seed"]), (keys["title"], 2**64 - 1))
        np.testing.assert_array_equal(result.histograms["pt"].edges, edges)
        self.assertEqual(list(result.variations), [(1, 1)])
        for totals in result, result.histograms["pt"]:
            with self.raises(dipolar.UnavailableError, result.withheld):
                _ = totals.nlo

    def test_folders_are_written_read_and_merged(self):
        first, second = self.folder(), self.folder()
        one, other = dipolar.run(CARD, output=first), dipolar.run(CARD, output=second, seed=2)
        self.assertEqual(dipolar.Result.read(first).nlo, self.result.nlo)
        merged = dipolar.Result.read(first / "result.json", second)
        self.assertEqual(
            list(merged.nlo), json.loads(support.run("merge", first, second, "--json").stdout)["nlo"]
        )
        self.assertNotIn(merged.nlo, (one.nlo, other.nlo))
        with self.raises(dipolar.Error, "seed"):
            dipolar.Result.read(first, first)
        with self.raises(dipolar.ArgumentError, "exists"):
            dipolar.run(CARD, output=first, seed=2)
        self.assertEqual(dipolar.run(CARD, output=first, seed=2, overwrite=True).nlo, other.nlo)

    def test_the_mean_weight_of_an_lhe_file_is_the_cross_section(self):
        folder = self.write("unused", "").parent / "run"
        with self.assertWarnsRegex(UserWarning, "Pythia does not read event groups"):
            result = dipolar.run(CARD, events=1000, output=folder, event_file="a.lhe")
        text = (folder / "a.lhe").read_text()
        weights = [float(weight) for weight in re.findall(r"<event>\n\d+ \d+ (\S+)", text)]
        groups = re.findall(r"<eventgroup.*?</eventgroup>|<event>", text, re.DOTALL)
        self.assertAlmostEqual(sum(weights) / len(groups), result.nlo.value, places=10)

    def test_an_estimate_is_printed_to_its_error(self):
        self.assertEqual(str(dipolar.Estimate(724.70312, 0.0712)), "724.703 +- 0.071 pb")
        self.assertEqual(str(dipolar.Estimate(0.0, 0.0)), "0.0 +- 0.0 pb")


class Failures(PackageTest):
    def test_a_bad_card_is_named(self):
        with self.raises(dipolar.InputError, "the nearest is 'precision'"):
            dipolar.run(CARD, precison=0.1)
        with self.raises(dipolar.InputError, "nowhere.yaml"):
            dipolar.run("nowhere.yaml")
        with self.raises(TypeError, "a card cannot hold"):
            dipolar.run(CARD, cuts=print)

    def test_a_few_refused_points_give_a_warning(self):
        data = dipolar.run(CARD).json | {"points": {"sum": 1000}}
        statuses = {"ok": 900, "rescued": 40, "singular": 10, "loop_failed": 50}
        with self.assertWarnsRegex(RuntimeWarning, "refused 10 as singular, 50 as loop_failed;"):
            dipolar._run._judge_refusals(dipolar.Result(data | {"status": statuses}))

    def test_doubtful_settings_give_a_warning(self):
        card = {"process": "p p > t t~", "sqrt_s": 13000, "pdf": support.public_data("pdf/CT18NNLO")}
        with self.assertWarnsRegex(UserWarning, "nf is 4") as caught:
            dipolar.run(card, parts="born", events=1000, backend="simd", threads=1)
        self.assertEqual(caught.filename, __file__)

    def test_many_give_an_error(self):
        with self.raises(dipolar.UnavailableError, "more than 1%"):
            dipolar.run(process="e+ e- > b b~", sqrt_s=91.188, set={"wz": 1e-300}, parts="born", events=1000)


class Interruptions(PackageTest):
    def test_a_run_resumes_where_an_exception_stopped_it(self):
        card, seen = {**CARD, "events": 10**12, "output": self.folder(), "checkpoint_seconds": 1e6}, []

        def stop_after_three(progress):
            if progress.estimate is not None:
                seen.append(progress)
            if len(seen) >= 3:
                raise TimeoutError

        with self.assertRaises(TimeoutError):
            dipolar.run(card, progress=stop_after_three)
        self.assert_close(seen[-1].estimate.value, dipolar.run(CARD).nlo.value, 0.05)
        self.assertLess(seen[0].fraction, seen[2].fraction)
        with self.assertRaises(TimeoutError):
            dipolar.run(card, progress=stop_after_three)
        self.assertGreater(seen[3].points, seen[2].points)

    def test_a_signal_stops_the_set_up(self):
        """The timer counts CPU time, of which four jets take far more to plan."""
        previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGVTALRM, previous)
        jets = {"jets": {"algorithm": "anti-kt", "radius": 0.4, "pt_min": 30}, "cuts": "njets >= 4"}
        toy, output = support.ROOT / "tests" / "compatibility" / "inputs" / "toy", self.folder() / "out"
        with self.assertRaises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            dipolar.run(jets, process="p p > j j j j", sqrt_s=2000, pdf=toy, backend="simd", output=output)
        self.assertFalse(output.exists())

    def test_ctrl_c_stops_a_run(self):
        card = {**CARD, "events": 10**12}
        script = (
            "import signal, dipolar; signal.signal(signal.SIGINT, signal.default_int_handler);"
            f"dipolar.run({card}, progress=lambda _: print(flush=True))"
        )
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen([sys.executable, "-c", script], **pipes) as child:
            try:
                child.stdout.readline()
                child.send_signal(signal.SIGINT)
                self.assertTrue(child.communicate(timeout=60)[1].endswith("KeyboardInterrupt\n"))
            finally:
                child.kill()


if __name__ == "__main__":
    unittest.main()
