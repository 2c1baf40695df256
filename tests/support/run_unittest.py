"""usage: run_unittest.py SCRIPT [ARGUMENT...]

Runs a script that calls unittest.main(), and reports its skips as Testing.cmake asks. By itself, unittest
passes a script whose cases all skip, and some versions pass one that has none.
"""

import runpy
import sys
import unittest
from pathlib import Path

EXIT_SKIPPED = 77


class Result(unittest.TextTestResult):
    """Notes whether anything ran to its end, be it only a subtest."""

    latest = None

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.anything_passed = False
        Result.latest = self

    def addSuccess(self, test):
        super().addSuccess(test)
        self.anything_passed = True

    def addSubTest(self, test, subtest, error):
        super().addSubTest(test, subtest, error)
        self.anything_passed |= error is None


def main():
    del sys.argv[0]
    sys.path[0] = str(Path(sys.argv[0]).resolve().parent)
    unittest.TextTestRunner.resultclass = Result
    try:
        runpy.run_path(sys.argv[0], run_name="__main__")
    except SystemExit:
        if Result.latest is None:  # The script ended before its cases, and its own status holds.
            raise
    result = Result.latest
    if result is None:
        sys.exit(f"{sys.argv[0]} does not call unittest.main()")
    for _, reason in result.skipped:
        print(f"\nSkipped: {reason}")
    if not result.wasSuccessful():
        sys.exit(1)
    if not result.anything_passed:
        sys.exit(EXIT_SKIPPED if result.skipped else f"{sys.argv[0]} has no cases")


if __name__ == "__main__":
    main()
