"""Installs the build, moves the tree, and builds programs against it as the documentation says."""

import os
import re
import shutil
import unittest
from pathlib import Path

from tools import ROOT, code_blocks, compiler, output_of, scratch_folder

BUILD = Path(os.environ["DIPOLAR_BUILD"])
CMAKE = os.environ["CMAKE"]
CONSUMER = Path(__file__).parent / "consumer"
COMPILERS = {"C": "CC", "CXX": "CXX", "Fortran": "FC"}


def needs_shared_library(program):
    return "libdipolar.so.0" in output_of("readelf", "--dynamic", program)


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = scratch_folder(cls.addClassCleanup)
        # A user's own record of an installation is in this file.
        manifest = BUILD / "install_manifest.txt"
        if manifest.exists():
            cls.addClassCleanup(manifest.write_bytes, manifest.read_bytes())
        output_of(CMAKE, "--install", BUILD, "--prefix", "/opt/first", DESTDIR=folder / "staged")
        cls.prefix = (folder / "staged" / "opt" / "first").rename(folder / "moved")
        cls.left_behind = [path for path in (folder / "staged").rglob("*") if path.is_file()]
        (cls.libraries,) = (path.parent for path in cls.prefix.rglob("libdipolar.a"))

    def setUp(self):
        self.folder = scratch_folder(self.addCleanup)

    def shell(self, script):
        """Runs lines of a page, with this build's compilers and the search paths of installation.md."""
        if not shutil.which("pkg-config"):
            self.skipTest("pkg-config is not there")
        for name, variable in {"cc": "CC", r"c\+\+": "CXX", "gfortran": "FC"}.items():
            script = re.sub(rf"^{name} ", lambda _, v=variable: compiler(v) + " ", script, flags=re.MULTILINE)
        paths = {
            "PKG_CONFIG_PATH": self.libraries / "pkgconfig",
            "LD_LIBRARY_PATH": f"{self.libraries}:{os.environ.get('LD_LIBRARY_PATH', self.libraries)}",
        }
        return output_of("sh", "-ec", script, cwd=self.folder, **paths)

    def documented(self, page, phrase):
        (script,) = (block for block in code_blocks(ROOT / "docs" / "guide" / page, "sh") if phrase in block)
        return script

    def test_nothing_refers_to_where_it_came_from(self):
        self.assertEqual(self.left_behind, [])
        files = [*self.libraries.rglob("*.cmake"), *self.libraries.rglob("*.pc")]
        texts = [path.read_text() for path in files]
        for binary in (self.libraries / "libdipolar.so", self.prefix / "bin" / "dipolar"):
            texts.append(output_of("readelf", "--dynamic", binary))
        for place in (f"{ROOT}/", f"{BUILD}/", "/opt/first"):
            self.assertEqual([text for text in texts if place in text], [])

    def test_the_command_and_its_manual(self):
        command = self.prefix / "bin" / "dipolar"
        version = self.shell("pkg-config --modversion dipolar").strip()
        self.assertEqual(output_of(command, "--version"), f"dipolar {version}\n")
        self.assertEqual((self.libraries / "libdipolar.so").resolve().name, f"libdipolar.so.{version}")
        self.assertEqual((self.prefix / "share/man/man1/dipolar.1").read_text(), output_of(command, "--man"))

    def test_the_links_of_the_installed_pages_lead_somewhere(self):
        pages = list((self.prefix / "share/doc/dipolar").rglob("*.md"))
        self.assertGreater(len(pages), 10)
        for page in pages:
            for target in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")

    def configure(self, language, *options):
        compiler(COMPILERS[language])
        output_of(CMAKE, "-S", CONSUMER, "-B", self.folder, f"-DLANGUAGE={language}", *options)

    def check_find_package(self, language):
        strict = "" if language == "Fortran" else "-Wall -Wextra -pedantic -Werror"
        self.configure(language, f"-DCMAKE_PREFIX_PATH={self.prefix}", f"-DCMAKE_{language}_FLAGS={strict}")
        self.assertRegex(output_of(CMAKE, "--build", self.folder), r"\ndipolar \d")
        for program in ("shared", "static"):
            self.assertIn("agrees", output_of(self.folder / program))
            self.assertEqual(needs_shared_library(self.folder / program), program == "shared")

    def test_c_by_find_package(self):
        self.check_find_package("C")

    def test_cxx_by_find_package(self):
        self.check_find_package("CXX")

    def test_fortran_by_find_package(self):
        self.check_find_package("Fortran")

    def check_pkg_config(self, source, phrase, shared=True):
        shutil.copy(CONSUMER / source, (self.folder / source).with_stem("main"))
        shutil.copy(CONSUMER / "mcfm.h", self.folder)
        self.assertIn("agrees", self.shell(self.documented("installation.md", phrase) + "./main"))
        self.assertEqual(needs_shared_library(self.folder / "main"), shared)

    def test_c_by_pkg_config(self):
        self.check_pkg_config("consumer.c", "cc main.c $(pkg-config --cflags --libs")

    def test_cxx_by_pkg_config(self):
        self.check_pkg_config("consumer.cpp", "c++ main.cpp")

    def test_static_by_pkg_config(self):
        self.check_pkg_config("consumer.c", "--static", shared=False)

    def test_fortran_by_pkg_config_and_the_programs_of_its_page(self):
        self.check_pkg_config("consumer.f90", "gfortran main.f90")
        page = ROOT / "docs" / "reference" / "fortran.md"
        programs, outputs = code_blocks(page, "fortran"), code_blocks(page, "text")
        self.assertGreater(len(programs), 2)
        for program, output in zip(programs, outputs, strict=True):
            (self.folder / "main.f90").write_text(program)
            printed = self.shell("gfortran main.f90 dipolar.o $(pkg-config --libs dipolar) -o main\n./main")
            self.assertEqual(printed.split(), output.split())

    def test_the_c_programs_of_the_pages_run(self):
        blocks = [block for page in (ROOT / "docs").rglob("*.md") for block in code_blocks(page, "c")]
        programs = [block for block in blocks if "int main(void)" in block]
        self.assertGreater(len(programs), 1)
        for program in programs:
            (self.folder / "main.c").write_text(program)
            build = "cc -Wall -Werror main.c $(pkg-config --cflags --libs dipolar) -lm -o main\n"
            self.assertRegex(self.shell(build + "./main"), r"\d")

    def test_within_another_project(self):
        """Only configured, since building it would compile the library once more."""
        self.configure("Fortran", f"-DDIPOLAR_SOURCE={ROOT}", "-DDIPOLAR_CUDA=OFF", "-DDIPOLAR_MPI=OFF")
        self.assertIn("\nCMAKE_BUILD_TYPE:STRING=\n", (self.folder / "CMakeCache.txt").read_text())
        self.assertEqual(list(self.folder.rglob("CTestTestfile.cmake")), [])
        output_of(CMAKE, "--install", self.folder, "--prefix", self.folder / "theirs")
        self.assertFalse((self.folder / "theirs").exists())


if __name__ == "__main__":
    unittest.main(verbosity=2)
