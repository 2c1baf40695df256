"""eval on Les Houches files: mixed processes, masses, and events that cannot be used."""

import gzip
import math

from fixtures import GG_TT, GG_TTG, TTG, UU_TTG, as_lhe, as_text, dot, make_event, make_events
from support import CommandTest, main, public_data, run_eval

MIXED = [make_event(flavours, seed) for seed, flavours in enumerate([GG_TTG, UU_TTG, GG_TT] * 3)]


class LheTest(CommandTest):
    def read(self, events, *arguments, digits=17, status=0):
        return self.evaluate(*arguments, "-", stdin=as_lhe(events, digits), status=status)


class Processes(LheTest):
    def test_mixed_processes_come_in_file_order(self):
        printed = self.read(MIXED)
        self.assertEqual([e["process"] for e in printed], [TTG, "u u~ > t t~ g", "g g > t t~"] * 3)
        for given, event in zip(MIXED, printed, strict=True):
            (alone,) = self.evaluate(event["process"], "-", stdin=as_text([given]))
            self.assertEqual((event["weight"], event["dipoles"]), (alone["weight"], alone["dipoles"]))

    def test_a_born_level_event_has_nothing_to_subtract(self):
        (event,) = self.read([make_event(GG_TT)])
        self.assertEqual((event["dipoles"], event["sum"], event["weight"]), ([], 0, event["real"]))

    def test_a_process_selects_events_and_orders_their_legs(self):
        printed = self.read(MIXED, "u~ u > g t t~")
        self.assertEqual([e["status"] for e in printed], ["other_process", "ok", "other_process"] * 3)
        self.assertIn("passed over 6 of 9", self.stderr)
        self.assert_close(printed[1]["momenta"][2][1], MIXED[1].momenta[4][1], 1e-12)
        self.assert_close(printed[1]["weight"], self.read(MIXED)[1]["weight"], 1e-11)
        self.read(MIXED, "d d~ > t t~ g", status=2)
        self.assertIn("no event is of the process", self.stderr)

    def test_an_incoming_b_may_be_massless(self):
        (event,) = self.read([make_event((5, -5, 6, -6, 21))], "b b~ > t t~ g")
        self.assertEqual(event["masses"], [0, 0, 173, 173, 0])

    def test_events_that_cannot_be_planned_keep_their_lines(self):
        massive_beam = make_event((6, 21, 6, 21, 21))
        massive_beam.masses[0] = 173
        for bad, phrase in [
            (massive_beam, "mass"),
            (make_event((21, 21, 6, 21, 21)), "colour"),
            (make_event((21, 21, 6, -6, 9876543)), "9876543"),
            (make_event((21,) * 21), "limit of 20"),
        ]:
            printed = self.read([MIXED[0], bad, MIXED[1]], status=2)
            self.assertEqual([e["status"] for e in printed], ["ok", "unsupported_process", "ok"])
            self.assertRegex(self.stderr, f"<stdin>:14: event 1 refused .*{phrase}")

    def test_one_note_for_each_process_without_amplitudes(self):
        self.read([make_event((21, 21, 6, -6, 23, 21), masses={23: mass}) for mass in (91, 91, 92)])
        self.assertEqual(self.stderr.count("g g > t t~ z g has no built-in"), 1)

    def test_more_plans_than_the_cache_holds(self):
        events = [make_event(GG_TTG, seed, {6: 100 + seed / 4}) for seed in range(600)]
        self.assertEqual([e["masses"] for e in self.read(events)], [e.masses for e in events])
        self.assertEqual(self.stderr.count("mass of t changes from 100 to 100.25"), 1)

    def test_gzip_and_truncation(self):
        text = as_lhe(MIXED)
        self.assertEqual(self.evaluate("-", stdin=gzip.compress(text.encode())), self.read(MIXED))
        cut = self.write("cut.lhe", text[: text.rindex("</event>") - 40])
        self.assertEqual(self.evaluate(cut, status=2), self.read(MIXED)[:-1])
        self.evaluate(cut, status=2)
        self.assertRegex(self.stderr, r"cut.lhe:73: .*truncated")


class Masses(LheTest):
    def test_masses_come_from_the_file_unless_set(self):
        events = make_events(GG_TTG, 2, {6: 171.5})
        self.assertEqual(self.read(events)[0]["masses"], [0, 0, 171.5, 171.5, 0])
        self.assertEqual(self.read(events, TTG)[0]["masses"][2], 171.5)
        self.assertEqual(self.read(events, "--mass", "t=173", status=2)[0]["status"], "off_shell")
        self.assertRegex(self.stderr, "171.5.*173")

    def test_rounding_noise_makes_no_new_plan(self):
        exact = make_events(UU_TTG, 20) + make_events((21, 2, 6, -6, 2), 20)
        expected = self.read(exact)
        for digits in range(8, 12):
            noisy = make_events(UU_TTG, 20) + make_events((21, 2, 6, -6, 2), 20)
            for event in noisy:
                rounded = [[float(f"{x:.{digits - 1}e}") for x in p] for p in event.momenta]
                event.masses = [math.copysign(math.sqrt(abs(dot(p, p))), dot(p, p)) for p in rounded]
            printed = self.read(noisy, digits=digits)
            self.assertEqual(self.stderr, "")
            self.assertEqual({tuple(e["masses"]) for e in printed}, {(0, 0, 173, 173, 0)})
            for event, other in zip(printed, expected, strict=True):
                self.assert_close(event["real"], other["real"], 10.0 ** (3 - digits))

    def test_light_masses_are_kept_at_high_energy(self):
        event = make_event((11, -11, 4, -4, 21), masses={4: 1.5e-2})
        event.momenta = [[100 * x for x in p] for p in event.momenta]
        event.masses = [5.11e-4, 5.11e-4, 1.5, 1.5, 0]
        self.assertEqual(self.read([event])[0]["masses"], [0, 0, 1.5, 1.5, 0])

    def test_a_wrong_mass_is_named(self):
        for leg, mass, pattern in [
            (3, 172, r"leg 3 \(t~\) the mass 172 but leg 2 \(t\) the mass 173"),
            (4, 5, r"leg 4 \(g\) the mass 5, but it must be massless"),
            (2, -173, r"leg 2 \(t\) the mass -173"),
            (2, math.nan, r"leg 2 \(t\) the mass nan"),
        ]:
            events = make_events(GG_TTG, 3)
            events[1].masses[leg] = mass
            self.assertEqual([e["status"] for e in self.read(events, status=2)], ["ok", "off_shell", "ok"])
            self.assertRegex(self.stderr, f"<stdin>:14: .*{pattern}")

    def test_a_nan_momentum_is_not_blamed_on_a_mass(self):
        event = make_event(UU_TTG)
        event.masses[0] = 1e-6
        event.momenta[0][0] = math.nan
        self.assertEqual(self.read([event], status=2)[0]["status"], "not_finite")


class Samples(CommandTest):
    def test_top_pairs_have_weights(self):
        events = self.evaluate(public_data("samples/powheg_v1_ttbarj.lhe"))
        self.assertEqual(len(events), 50)
        for event in events:
            self.assertGreater(event["real"], 0)
            self.assertAlmostEqual(event["weight"], event["real"] - event["sum"], delta=1e-12 * event["real"])
        self.assertEqual(sum(not event["dipoles"] for event in events), 1)

    def test_other_formats_are_named(self):
        paths = list(public_data("samples").glob("*.yoda"))
        self.assertTrue(paths)
        for path in paths:
            self.assert_fails(run_eval(path), "YODA is not supported")


if __name__ == "__main__":
    main()
