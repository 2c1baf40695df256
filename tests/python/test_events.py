"""Reading event files."""

import collections
import gzip
import pickle
import unittest
import warnings

import dipolar
import numpy as np
import support
from common import PackageTest
from fixtures import GG_TT, GG_TTG, LHE_HEAD, LHE_TAIL, UU_TTG, as_lhe, as_text, lhe_event, make_event

SIMD = dipolar.Engine("simd")
MIXED = [make_event((GG_TTG, UU_TTG, GG_TT)[n % 3], n, {6: 170.0}) for n in range(20)]


class Files(PackageTest):
    def test_every_event_comes_once_with_its_own_process(self):
        path = self.write("mixed.lhe.gz", gzip.compress(as_lhe(MIXED).encode()))
        for batch, count in (1, 20), (7, 9), (20, 3), (1000, 3):
            batches = list(dipolar.read_events(path, batch=batch))
            self.assertEqual(len(batches), count)
            self.assertEqual(sorted(np.concatenate([events.index for events in batches])), list(range(20)))
            self.assertEqual(len({id(events.plan) for events in batches}), 3)
            for events in batches:
                written = [MIXED[n] for n in events.index]
                np.testing.assert_array_equal(events.momenta, [event.momenta for event in written])
                self.assertEqual({tuple(event.flavours) for event in written}, {events.plan.process.flavours})
                self.assertEqual(list(events.plan.process.masses), written[0].masses)
        self.assertEqual(repr(batches[0]), "<Events: 7 of g g > t t~ g>")

    def test_several_files_are_read_in_turn(self):
        paths = [self.write("a.lhe", as_lhe(MIXED[:3])), self.write("b.lhe", as_lhe(MIXED[:1]))]
        for batches in dipolar.read_events(paths), dipolar.read_events(*paths):
            self.assertEqual([list(events.index) for events in batches], [[0, 3], [1], [2]])

    def test_a_resonance_that_the_amplitude_lacks_leaves_no_weight(self):
        legs = ["2 -1 0 0 0 0 0 0 60 60 0", "-2 -1 0 0 0 0 0 0 -60 60 0", "23 {} 1 2 0 0 0 0 0 120 120"]
        legs += ["1 1 3 3 0 0 30 0 0 30 0", "-1 1 3 3 0 0 0 40 0 40 0", "21 1 3 3 0 0 -30 -40 0 50 0"]
        event = "<event>\n6 1 1 1 1 1\n" + "".join(f"{leg} 0 9\n" for leg in legs) + "</event>\n"
        path = self.write("z.lhe", LHE_HEAD + event.format(0) + event.format(2) + LHE_TAIL)
        plain, listed = dipolar.read_events(path)
        self.assertIsNotNone(plain.plan.evaluate(plain.momenta).weight)
        with self.assertWarnsRegex(UserWarning, "resonance z > d d~ g"):
            self.assertFalse(hasattr(listed.plan.evaluate(listed.momenta), "weight"))

    def test_options_reach_the_plans_also_through_pickle(self):
        events = next(dipolar.read_events(self.write("a.lhe", as_lhe(MIXED)), alpha_s=0.2))
        expected = dipolar.Plan("g g > t t~ g", masses={"t": 170}, alpha_s=0.2).evaluate(events.momenta)
        for plan in (
            events.plan,
            pickle.loads(pickle.dumps(events)).plan,
            pickle.loads(pickle.dumps(events.plan)),
        ):
            self.assert_same_outputs(plan.evaluate(events.momenta), expected)

    def test_groups_and_weights(self):
        counter = lhe_event(MIXED[2]).replace(" 1 1.0 ", " 1 -2.5 ")
        group = f'<eventgroup nreal="1" ncounter="1">\n{lhe_event(MIXED[0])}{counter}</eventgroup>\n'
        reals, borns = dipolar.read_events(self.write("a.lhe", LHE_HEAD + 2 * group + LHE_TAIL))
        for events, weight, is_counter_event in (reals, 1, False), (borns, -2.5, True):
            self.assertEqual(list(events.group), [0, 1])
            self.assertEqual(list(events.file_weight), [weight] * 2)
            self.assertEqual(list(events.is_counter_event), [is_counter_event] * 2)

    def test_a_table_has_momenta_but_no_plan(self):
        (events,) = dipolar.read_events(self.write("a.txt", as_text(MIXED[::3])))
        np.testing.assert_array_equal(events.momenta, [event.momenta for event in MIXED[::3]])
        self.assertEqual(repr(events), "<Events: 7 of 5 legs>")
        self.assertIn("does not name its process", events.problem)

    def test_events_that_cannot_be_used_name_the_setting_that_helps(self):
        path = self.write("a.lhe", as_lhe(MIXED[::3]))
        (events,) = dipolar.read_events(path, masses={"t": 120})
        self.assertIn("reshuffle=all", events.problem)
        with self.raises(dipolar.InputError, events.problem):
            _ = events.plan
        with self.assertWarnsRegex(UserWarning, "120 GeV") as caught:
            (events,) = dipolar.read_events(path, masses={"t": 120}, reshuffle="all")
        self.assertEqual(caught.filename, __file__)
        self.assertEqual((events.problem, events.masses), (None, (0, 0, 120, 120, 0)))
        self.assertFalse(events.plan.evaluate(events.momenta).status.any())

    def test_a_cut_file_gives_the_events_before_the_cut(self):
        path, counts = self.write("cut.lhe", as_lhe(MIXED)[:-200]), []
        with self.raises(dipolar.InputError, "cut.lhe:"):
            for events in dipolar.read_events(path, batch=8):
                counts.append(len(events))
        self.assertEqual(sum(counts), 19)

    def test_bad_arguments_fail_at_the_call(self):
        with self.raises(dipolar.InputError, "nowhere.lhe"):
            dipolar.read_events("nowhere.lhe")
        for options in {"batch": 0}, {"level": "parton"}, {"kappa": np.nan}:
            with self.raises(dipolar.ArgumentError, *options):
                dipolar.read_events("nowhere.lhe", **options)


class Samples(PackageTest):
    def test_weights_are_those_of_the_command(self):
        warnings.simplefilter("ignore", UserWarning)
        for name, level in [
            ("powheg_v1_ttbarj.lhe", "hard"),
            ("helac_dipoles_real.lhe", "hard"),
            ("pythia6_ttbar_decayed.lhe", "production"),
            ("ee_z_tautau.hepmc3", "hard"),
            ("ppbar_converted.hepmc3", "final"),
        ]:
            path, weights = support.public_data(f"samples/{name}"), collections.defaultdict(lambda: None)
            count = 0
            for events in dipolar.read_events(path, level=level):
                count += len(events)
                if not events.problem and events.plan.has_real:
                    result = events.plan.evaluate(events.momenta, engine=SIMD)
                    usable = result.status <= dipolar.Status.RESCUED
                    weights.update(zip(events.index[usable], result.weight[usable], strict=True))
            lines = support.json_lines(support.run_eval(path, "--json", "--level", level).stdout)
            self.assertGreater(count, 0)
            self.assertEqual([weights[n] for n in range(count)], [line.get("weight") for line in lines], name)


if __name__ == "__main__":
    unittest.main()
