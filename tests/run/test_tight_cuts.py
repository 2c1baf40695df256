"""Values and pulls under tight cuts, with a real PDF set.

The expected values are from runs of millions of points in other variables: a bin of a wider run for the
first, and a chain of decays for the others.
"""

import json
import math
import statistics

from support import CommandTest, json_lines, main, public_data, run

SEEDS = 50
TOP_PAIRS = {"sqrt_s": 13000, "masses": {"t": 173, "b": 0}}


class TightCuts(CommandTest):
    def estimates(self, card, seeds):
        pdf = str(public_data("pdf/CT18NNLO"))
        path = self.write("card.yaml", json.dumps(card | {"pdf": pdf, "backend": "simd", "threads": 1}))
        for seed in range(1, seeds + 1):
            done = run("run", path, f"seed={seed}", "--json")
            self.assertEqual(done.returncode, 0, done.stderr)
            yield json_lines(done.stdout)[0]["sum"]

    def assert_unit_pulls(self, card, expected, its_error):
        """The width of 50 unit pulls is 1 +- 0.1."""
        runs = list(self.estimates(card, SEEDS))
        mean = statistics.fmean(value for value, _ in runs)
        scatter = statistics.stdev(value for value, _ in runs)
        self.assertLess(abs(mean - expected), 3 * math.hypot(scatter / math.sqrt(SEEDS), its_error))
        width = statistics.stdev((value - mean) / error for value, error in runs)
        self.assertAlmostEqual(width, 1, delta=0.25)

    def test_a_bin_in_x_and_q2(self):
        card = {
            "process": "e- p > e- j",
            "beam_energies": [27.5, 920],
            "masses": {"b": 0},
            "mu_r": "q",
            "cuts": ["1000 < q2 < 1050", "0.10 < x < 0.105"],
            "parts": "born",
            "precision": 2e-2,
        }
        self.assert_unit_pulls(card, 0.2509, 0.0011)

    def test_a_slice_of_heavy_and_forward_top_pairs(self):
        cuts = ["1500 < m(t t~) < 1600", "1.5 < abs_y(t t~) < 2.5"]
        card = TOP_PAIRS | {"process": "p p > t t~", "mu_r": "ht/2", "cuts": cuts, "precision": 2e-2}
        self.assert_unit_pulls(card, 7.68e-3, 0.03e-3)

    def test_the_real_part_with_a_jet(self):
        """Its pulls take minutes, and are left to bench/pulls.py.

        The chain of decays converges only with alpha_cut=0.1, to -26.1(1.0) pb. That cut moves
        114.98(5) pb to the real part from I, P and K.
        """
        card = TOP_PAIRS | {
            "process": "p p > t t~ j",
            "mu_r": 173,
            "jets": {"algorithm": "anti-kt", "radius": 0.4, "pt_min": 50},
            "cuts": ["njets >= 1"],
            "parts": "real",
            "events": 300_000,
        }
        ((value, error),) = self.estimates(card, 1)
        self.assertLess(error, 2)
        self.assertLess(abs(value + 141.1), 3 * math.hypot(error, 1.0))


if __name__ == "__main__":
    main()
