"""Every card in examples/ runs, and those that state a result give it."""

import math
import re
import unittest

from cards import RunTest
from support import ROOT, public_data


class Examples(RunTest):
    def test_every_card_runs(self):
        cards = sorted((ROOT / "examples").glob("*.yaml"))
        self.assertIn("ttbar.yaml", [path.name for path in cards])
        for path in cards:
            with self.subTest(path.name):
                card = path.read_text()
                pdf = re.search(r"^pdf: (\w+)", card, re.MULTILINE)
                place = [f"pdf={public_data('pdf/' + pdf[1])}"] if pdf else []
                result = self.result(card, "events=2e4", "backend=simd", *place)
                self.assertGreater(result["sum"][1], 0)
                if stated := re.search(r"NLO / LO is (\d\.\d+)", card):
                    (lo, lo_error), (nlo, nlo_error) = result["lo"], result["nlo"]
                    self.assertLess(
                        abs(nlo / lo - float(stated[1])), 4 * math.hypot(lo_error, nlo_error) / lo + 1e-5
                    )


if __name__ == "__main__":
    unittest.main(verbosity=2)
