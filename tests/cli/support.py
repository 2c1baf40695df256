"""What the tests of the command line share.

The environment is that of tests/support/Testing.cmake; without it, build/dipolar runs on the simd back end.
"""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXECUTABLE = os.environ.get("DIPOLAR_EXECUTABLE", str(ROOT / "build" / "dipolar"))
BACKEND = os.environ.get("DIPOLAR_TEST_BACKEND", "simd")
if BACKEND in ("baseline", "avx2", "avx512"):
    BACKEND_OPTIONS = ("--backend", "simd", "--instructions", BACKEND)
else:
    BACKEND_OPTIONS = ("--backend", BACKEND)


def public_data(relative):
    """The path of one of the public files that tests/data/README.md lists; skips the test without it."""
    folder = os.environ.get("DIPOLAR_TEST_DATA")
    if not folder or not Path(folder, relative).exists():
        raise unittest.SkipTest(f"DIPOLAR_TEST_DATA has no {relative}")
    return Path(folder, relative)


def reference(name):
    """The data of tests/data/NAME.json."""
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text())


def run(*arguments, stdin=b"", stdout=subprocess.PIPE):
    """Runs the program with exactly these arguments. The result's stdout and stderr are text."""
    result = subprocess.run(
        [EXECUTABLE, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        stdout=stdout,
        stderr=subprocess.PIPE,
        timeout=300,
        check=False,
    )
    result.stdout = (result.stdout or b"").decode()
    result.stderr = result.stderr.decode(errors="replace")
    return result


def run_eval(*arguments, **streams):
    """Runs eval on the back end under test, unless the arguments name another."""
    return run("eval", *BACKEND_OPTIONS, *arguments, **streams)


def json_lines(text):
    """Parses one object per line, strictly: NaN and Infinity are not JSON."""

    def refuse(token):
        raise AssertionError(f"{token} is not JSON")

    return [json.loads(line, parse_constant=refuse) for line in text.splitlines()]


class CommandTest(unittest.TestCase):
    def evaluate(self, *arguments, stdin=b"", status=0):
        """The objects that `eval --json` prints, given its exit status. Its messages go to self.stderr."""
        result = run_eval("--json", *arguments, stdin=stdin)
        self.stderr = result.stderr
        self.assertEqual(result.returncode, status, result.stderr)
        return json_lines(result.stdout)

    def assert_fails(self, result, *phrases, status=2):
        self.assertEqual(result.returncode, status, result.stderr)
        for phrase in phrases:
            self.assertIn(phrase, result.stderr)

    def assert_close(self, actual, expected, relative):
        self.assertLessEqual(abs(actual - expected), relative * abs(expected), f"{actual} is not {expected}")

    def write(self, name, content):
        """A file that lasts as long as the test."""
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = Path(folder.name) / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path


def main():
    """Runs the calling file's tests; skips them all if the CPU lacks the instruction set under test."""
    probe = run_eval("z > b b~ g", "--generate", "0")
    if probe.returncode == 1 and "--instructions" in BACKEND_OPTIONS:
        print(f"Skipped: {probe.stderr}")
        sys.exit(77)
    unittest.main(verbosity=2)
