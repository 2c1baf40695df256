"""examples/gluon_fusion.c gives the known cross section, and docs/guide/generators.md quotes it."""

import math
import os
import re
import unittest

from tools import ROOT, code_blocks, output_of

ALPHA_S, TAU = 0.118, (125 / 1000) ** 2


def generate(*arguments):
    """NLO / LO, its error, and the part from real - dipoles."""
    line = output_of(os.environ["DIPOLAR_GLUON_FUSION"], *arguments, OMP_NUM_THREADS=1)
    *numbers, refused = map(float, re.findall(r"-?\d[\d.]*", line))
    assert refused == 0, line
    return numbers


def integrate(function, low, high, points=200):
    """Midpoints in t, with x = high - (high - low) t^3 to tame a logarithm at the upper end."""
    nodes = ((n + 0.5) / points for n in range(points))
    return sum(function(high - (high - low) * t**3) * 3 * t**2 for t in nodes) * (high - low) / points


def luminosity(tau):
    def gluons(x):
        return 3 * (1 - x) ** 5 / x

    return integrate(lambda y: gluons(math.exp(y)) * gluons(tau * math.exp(-y)), math.log(tau), 0)


def known_ratio():
    """From the MS-bar coefficient function of g g -> h in the heavy-top limit, at mu = m_h."""
    at_threshold = luminosity(TAU)

    def integrand(z):
        ratio = luminosity(TAU / z) / (z * z * at_threshold)
        soft = math.log(1 - z)
        regular = -12 * z * (2 - z + z * z) * soft - 6 * (1 - z + z * z) ** 2 / (1 - z) * math.log(z)
        return 12 * soft / (1 - z) * (ratio - 1) + (regular - 5.5 * (1 - z) ** 3) * ratio

    endpoint = math.pi**2 + 5.5 + 6 * math.log(1 - TAU) ** 2
    return 1 + ALPHA_S / math.pi * (endpoint + integrate(integrand, TAU, 1))


class Generator(unittest.TestCase):
    def test_the_total_is_the_known_one(self):
        ratio, error, _ = generate()
        self.assertLess(error, 0.005)
        self.assertAlmostEqual(ratio, known_ratio(), delta=4 * error)

    def test_with_cuts_the_alpha_cut_cancels(self):
        whole, cut = generate(0.5), generate(0.5, 0.1)
        error = math.hypot(whole[1], cut[1])
        self.assertGreater(abs(whole[2] - cut[2]), 10 * error)
        self.assertAlmostEqual(whole[0], cut[0], delta=4 * error)

    def test_the_guide_quotes_the_program(self):
        program = " ".join((ROOT / "examples" / "gluon_fusion.c").read_text().split())
        blocks = code_blocks(ROOT / "docs" / "guide" / "generators.md", "c")
        self.assertGreater(len(blocks), 2)
        for block in blocks:
            self.assertIn(" ".join(block.split()), program)


if __name__ == "__main__":
    unittest.main(verbosity=2)
