"""Parts of cross sections against those of Sherpa in tests/data/sherpa_totals.json."""

import json
import math

from support import CommandTest, json_lines, main, public_data, reference, run

ALLOWED_DEVIATIONS = 3


class Sherpa(CommandTest):
    def deviations(self, case, part, events, **changes):
        """By how many combined errors a run of the row's card, with its seed, differs from Sherpa."""
        rows = reference("sherpa_totals")["results"]
        (row,) = (row for row in rows if (row["case"], row["card"]["parts"]) == (case, [part]))
        card = row["card"] | {"events": events, "backend": "simd"} | changes
        if "pdf" in card:
            card["pdf"] = str(public_data(f"pdf/{card['pdf']}"))
        done = run("run", self.write("card.yaml", json.dumps(card)), "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        (result,) = json_lines(done.stdout)
        (ours, our_error), (theirs, their_error) = result["parts"][part], row["sherpa"]
        self.assertLess(our_error, their_error, "an error this large could hide a difference")
        return abs(ours - theirs) / math.hypot(our_error, their_error)

    def assert_agrees(self, case, **events_by_part):
        for part, events in events_by_part.items():
            with self.subTest(case=case, part=part):
                self.assertLess(self.deviations(case, part, events), ALLOWED_DEVIATIONS)

    def test_a_bottom_pair_and_jets_from_leptons(self):
        self.assert_agrees("ee_bbj", born=400_000, virtual=400_000, real=600_000)
        self.assert_agrees("ee_bbj_gQQ", virtual=400_000)
        self.assert_agrees("ee_bbjj", real=200_000)

    def test_a_bottom_pair_in_deep_inelastic_scattering(self):
        self.assert_agrees("ep_bb", born=200_000, virtual=200_000, collinear=200_000, real=100_000)

    def test_top_pairs_from_protons(self):
        self.assert_agrees("pp_tt", born=100_000, collinear=100_000, real=500_000)
        self.assert_agrees("pp_tth", born=200_000, virtual=50_000, collinear=50_000)
        self.assert_agrees("pp_ttj", born=200_000, virtual=50_000, collinear=50_000)

    def test_a_coupling_that_is_off_by_one_percent_disagrees(self):
        self.assertGreater(self.deviations("ee_bbj", "virtual", 400_000, alpha_s=0.1192), ALLOWED_DEVIATIONS)


if __name__ == "__main__":
    main()
