"""A skip is seen all the way: in each language's harness, by ctest, in the list, and by CI."""

import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

from support import ROOT, CommandTest

IN_C = [os.environ["DIPOLAR_MADE_UP_CASES"]]
IN_PYTHON = [
    sys.executable,
    ROOT / "tests/support/run_unittest.py",
    Path(__file__).with_name("made_up_cases.py"),
]


def attempt(*command, **environment):
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)


class Harness(unittest.TestCase):
    def assert_outcome(self, command, status, skips):
        done = attempt(*command)
        reasons = re.findall(r"^Skipped: (.*)", done.stdout, re.MULTILINE)
        self.assertEqual((done.returncode, reasons), (status, ["there is no moon"] * skips), command)

    def test_both_languages_report_alike(self):
        for program in IN_C, IN_PYTHON:
            self.assert_outcome([*program, "passes"], status=0, skips=0)
            self.assert_outcome([*program, "skips", "skips"], status=77, skips=2)
            self.assert_outcome([*program, "skips", "passes"], status=0, skips=1)
            self.assert_outcome([*program, "skips", "fails"], status=1, skips=1)

    def test_a_skipped_subtest_is_a_partial_skip(self):
        self.assert_outcome([*IN_PYTHON, "skips_a_subtest"], status=0, skips=1)

    def test_a_script_that_runs_no_case_fails(self):
        self.assert_outcome(IN_PYTHON, status=1, skips=0)
        self.assert_outcome([*IN_PYTHON[:2], ROOT / "tests/cli/optional.py"], status=1, skips=0)


class Verdict(CommandTest):
    def setUp(self):
        tests = {
            "clean": [*IN_C, "passes"],
            "whole": [*IN_C, "skips"],
            "partial": [*IN_PYTHON, "prints_much", "skips"],
            "silent": ["sh", "-c", "exit 77"],
        }
        lines = []
        for name, command in tests.items():
            words = " ".join(f'"{word}"' for word in command)
            lines += [
                f"add_test({name} {words})",
                f"set_tests_properties({name} PROPERTIES SKIP_RETURN_CODE 77)",
            ]
        folder = self.write("CTestTestfile.cmake", "\n".join(lines)).parent
        self.results = folder / "results.xml"
        options = ("--output-junit", self.results, "--test-output-size-passed", "100000000")
        self.assertEqual(attempt(os.environ["CTEST"], "--test-dir", folder, *options).returncode, 0)

    def assert_lists(self, expected, status, lines):
        options = ("--expected", self.write("expected", expected)) if expected is not None else ()
        done = attempt(sys.executable, ROOT / "scripts/skips.py", self.results, *options)
        self.assertEqual((done.returncode, done.stdout.splitlines()[1:]), (status, lines), done.stderr)

    def test_every_skip_is_listed_with_its_reason(self):
        self.assert_lists(
            None, 0, ["  it gave no reason: silent", "  there is no moon: partial (in part), whole"]
        )

    def test_only_an_expected_test_and_reason_pass(self):
        self.assert_lists("silent: *\n*: there is no moon\n", 0, [])
        self.assert_lists("silent: *\nwhole: *\n", 1, ["  there is no moon: partial (in part)"])
        self.assert_lists("silent: *\npartial: *\nwhole: there is no sun\n", 1, ["  there is no moon: whole"])
        self.assert_lists("*: there is no moon\n", 1, ["  it gave no reason: silent"])


class Expectations(CommandTest):
    def test_they_follow_the_data_and_the_build(self):
        data = self.write("unused", "").parent
        (data / "pdf").mkdir()
        plain, sanitized = (
            attempt(ROOT / ".ci/expected-skips", build, DIPOLAR_TEST_DATA=folder).stdout
            for build, folder in [("build-test", str(data)), ("build-sanitize", "")]
        )
        self.assertIn("has no samples", plain)
        for words in "has no pdf", "sanitizer":
            self.assertNotIn(words, plain)
            self.assertIn(words, sanitized)


if __name__ == "__main__":
    unittest.main(verbosity=2)
