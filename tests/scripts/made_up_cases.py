"""For test_skips.py: runs the cases that its arguments name."""

import sys
import unittest


class Cases(unittest.TestCase):
    def passes(self):
        pass

    def skips(self):
        self.skipTest("there is no moon")

    def fails(self):
        self.fail("as asked")

    def skips_a_subtest(self):
        for part in self.passes, self.skips:
            with self.subTest():
                part()

    def prints_much(self):
        print("a line\n" * 100_000)


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *(f"Cases.{name}" for name in sys.argv[1:])])
