"""Builds the sdist, a wheel from it without CUDA, and uses that in a new environment, away from the checkout.

The tools and NumPy come from the Python that runs the test, so no network is needed.
"""

import importlib.util
import os
import re
import shutil
import site
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
# The other tests check the numbers of an optimised build.
QUICKLY = "-Ccmake.define.CMAKE_C_FLAGS_RELEASE=-O0"


class Wheel(unittest.TestCase):
    @classmethod
    def attempt(cls, *command, **variables):
        return subprocess.run(
            command, cwd=cls.folder, env=ENVIRONMENT | variables, capture_output=True, text=True, check=False
        )

    @classmethod
    def output(cls, *command, **variables):
        done = cls.attempt(*command, **variables)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.build = sys.executable, "-m", "build", "--no-isolation", "--outdir", cls.folder, ROOT
        cls.output(*cls.build, QUICKLY, DIPOLAR_CUDA="OFF")
        (cls.wheel,) = cls.folder.glob("*.whl")

        cls.output(sys.executable, "-m", "venv", "--without-pip", "venv")
        cls.python, cls.command = cls.folder / "venv/bin/python", cls.folder / "venv/bin/dipolar"
        (cls.packages,) = cls.folder.glob("venv/lib/python*/site-packages")
        cls.output(sys.executable, "-m", "pip", "--python", cls.python, "install", "--no-deps", cls.wheel)
        (cls.packages / "tools.pth").write_text("\n".join(site.getsitepackages()))

    def test_the_package_works(self):
        shutil.copy(ROOT / "examples/higgs_to_gluons.py", self.folder)
        self.assertRegex(self.output(self.python, "higgs_to_gluons.py"), r"3\.1\d+, expected 3\.167")
        facts = self.output(self.python, "-c", "import dipolar as d; print(d.__file__, d.Engine().fallback)")
        self.assertEqual(facts, f"{self.packages}/dipolar/__init__.py this build has no CUDA support\n")

    def test_the_command_works_and_has_no_mpi(self):
        self.assertIn("IF", self.output(self.command, "dipoles", "g g > t t~ g"))
        self.assertNotIn("libmpi", self.output("ldd", self.command))

    def test_there_is_one_version(self):
        version = ".".join(
            re.findall(r"_(?:MAJOR|MINOR|PATCH) (\d+)", (ROOT / "include/dipolar/version.h").read_text())
        )
        self.assertRegex(self.wheel.name, rf"^dipolar-{version}-py3-none-linux_")
        self.assertEqual(
            self.output(self.python, "-c", "import dipolar as d; print(d.__version__)").strip(), version
        )
        self.assertIn(version, self.output(self.command, "--version"))

    def test_it_holds_the_package_and_the_command_alone(self):
        with zipfile.ZipFile(self.wheel) as archive:
            names = [name for name in archive.namelist() if ".dist-info/" not in name]
        others = {Path(name).name for name in names if not re.fullmatch(r"dipolar/\w+\.pyi?", name)}
        self.assertEqual(others, {"py.typed", "libdipolar.so", "libdipolar_capsule.so", "dipolar"})

    def test_a_library_that_is_missing_at_import_is_named_with_its_package(self):
        library = Path(
            shutil.copytree(self.packages / "dipolar", self.folder / "other/dipolar"), "libdipolar.so"
        )
        library.write_bytes(library.read_bytes().replace(b"libsleef.so.", b"libsleef.no."))
        done = self.attempt(self.python, "-c", "import dipolar", PYTHONPATH=str(self.folder / "other"))
        self.assertRegex(done.stderr, "ImportError: .*apt install libsleef3")

    def test_one_that_is_missing_for_the_build_too(self):
        done = self.attempt(*self.build, "--wheel", "-Ccmake.define.SLEEF_INCLUDE_DIR=", DIPOLAR_CUDA="OFF")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("install libsleef-dev", done.stdout + done.stderr)


if __name__ == "__main__":
    if not all(map(importlib.util.find_spec, ["build", "scikit_build_core"])):
        print("Skipped: the wheel, which needs build and scikit-build-core")
        sys.exit(77)
    unittest.main()
