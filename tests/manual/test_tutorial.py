"""Follows docs/guide/tutorial.md: its commands work, and print the numbers that it quotes."""

import importlib.util
import math
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from pages import ROOT, blocks_of, sections_of, text_of
from support import EXECUTABLE, public_data

PAGE = ROOT / "docs" / "guide" / "tutorial.md"
SECTIONS = sections_of(PAGE)
INSTALL, HADRONS, PYTHON = "Install", "Hadron beams", "From Python"
LEPTONS = ["A first cross section", "Change a setting", "Cuts, histograms and a figure", "Where to go next"]
BUILD = Path(EXECUTABLE).resolve().parent
# A label, a value with its error, and perhaps the envelope of the scales in percent.
ESTIMATE = re.compile(r"^(\S.*?) +(\S+) \+- (\S+)(?: +\d+ +(\S+)% (\S+)%)?", re.MULTILINE)
RATIO = re.compile(r"^NLO / LO +(\S+)", re.MULTILINE)


class Tutorial(unittest.TestCase):
    """One reader's folder, in which the sections on lepton beams have been worked through."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.quoted_and_printed = [pair for heading in LEPTONS for pair in cls.follow(heading)]

    @classmethod
    def execute(cls, *command):
        installed = {"PATH": f"{BUILD}:{os.environ['PATH']}", "PYTHONPATH": str(BUILD / "python")}
        done = subprocess.run(
            command,
            cwd=cls.folder,
            env=os.environ | installed,
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        if done.returncode != 0:
            raise AssertionError(f"{command[-1]}\nended with {done.returncode}:\n{done.stderr}")
        return done.stdout

    @classmethod
    def follow(cls, heading):
        """Runs a section except for its download, and pairs each quoted output with the true one."""
        pairs, printed = [], ""
        for language, block in blocks_of(SECTIONS[heading]):
            if language == "text":
                pairs.append((block, printed))
            elif language == "python":
                printed = cls.execute(sys.executable, "-c", block)
            elif not block.startswith("curl "):
                # The next block starts in the folder where this one ends.
                printed = cls.execute("sh", "-ec", block + "pwd")
                cls.folder = Path(printed.splitlines()[-1])
        return pairs

    def assert_quoted_truly(self, pairs):
        self.assertTrue(pairs)
        for quoted, printed in pairs:
            found = {label: numbers for label, *numbers in ESTIMATE.findall(printed)}
            rows = ESTIMATE.findall(quoted)
            self.assertTrue(rows, quoted)
            for label, *numbers in rows:
                self.assertIn(label, found, printed)
                ours, theirs = ([float(word) for word in row if word] for row in (numbers, found[label]))
                self.assertAlmostEqual(
                    ours[0], theirs[0], delta=4 * math.hypot(ours[1], theirs[1]), msg=label
                )
                self.assertTrue(ours[1] / 3 <= theirs[1] <= 3 * ours[1], f"the error of {label}:\n{printed}")
                for percent, true_percent in zip(ours[2:], theirs[2:], strict=True):
                    self.assertAlmostEqual(percent, true_percent, delta=0.25, msg=label)
            for ratio in RATIO.findall(quoted):
                self.assertAlmostEqual(float(ratio), float(RATIO.findall(printed)[0]), delta=1e-3)

    def test_no_section_is_left_out(self):
        self.assertCountEqual(SECTIONS, [INSTALL, *LEPTONS, HADRONS, PYTHON])

    def test_it_installs_as_the_installation_page_does(self):
        ((_, commands),) = blocks_of(SECTIONS[INSTALL])
        script, *build, _ = commands.splitlines()
        self.assertTrue(os.access(ROOT / script, os.X_OK))
        (_, documented), *_ = blocks_of(text_of(PAGE.with_name("installation.md")))
        self.assertEqual(build, documented.splitlines())
        for option in re.findall(r"-D(\w+)", commands):
            self.assertIn(f"({option} ", text_of(ROOT / "CMakeLists.txt"))

    def test_lepton_beams(self):
        self.assert_quoted_truly(self.quoted_and_printed)

    def test_the_figure_is_the_one_that_the_reader_gets(self):
        (shown,) = re.findall(r"!\[.*\]\((.*)\)", text_of(PAGE))
        ours, theirs = (
            re.findall(r">([^<>\n]+)<", text_of(figure))
            for figure in (PAGE.parent / shown, self.folder / "central" / "pt_top.svg")
        )
        self.assertGreater(len(ours), 10)
        self.assertEqual(ours, theirs)
        for name in "result.json", "histograms.yoda":
            self.assertTrue((self.folder / "central" / name).exists())

    def test_hadron_beams(self):
        (name,) = re.findall(r"^curl .*/(\w+)\.tar\.gz", SECTIONS[HADRONS], re.MULTILINE)
        (self.folder / name).symlink_to(public_data(f"pdf/{name}").resolve())
        self.assert_quoted_truly(self.follow(HADRONS))
        self.assertTrue((self.folder / "lhc" / "pair_mass.svg").exists())

    def test_python(self):
        if not all(map(importlib.util.find_spec, ["cffi", "numpy"])):
            self.skipTest("the Python package needs numpy and cffi")
        self.assert_quoted_truly(self.follow(PYTHON))


if __name__ == "__main__":
    unittest.main(verbosity=2)
