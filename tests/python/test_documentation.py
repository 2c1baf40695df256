"""The examples of docs/reference/python.md, of the docstrings and of examples/."""

import contextlib
import doctest
import io
import os
import re
import runpy
import sys
import unittest

import dipolar
import support
from common import PackageTest, write_pdf
from fixtures import GG_TTG, UU_TTG, as_lhe, make_events

PAGE = support.ROOT / "docs" / "reference" / "python.md"


def printed_by(example):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        runpy.run_path(str(support.ROOT / "examples" / example), run_name="__main__")
    return printed.getvalue()


class Documentation(PackageTest):
    def test_the_page(self):
        folder = self.folder()
        write_pdf(folder)
        (folder / "Toy").rename(folder / "MySet")
        for name, new in ("Toy.info", "MySet.info"), ("Toy_0001.dat", "MySet_0000.dat"):
            (folder / "MySet" / name).rename(folder / "MySet" / new)
        (folder / "ttj.lhe").write_text(as_lhe(make_events(GG_TTG, 80) + make_events(UU_TTG, 20)))
        (folder / "examples").symlink_to(support.ROOT / "examples")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder)
        text = re.sub(r"^```.*", "", PAGE.read_text(encoding="utf-8"), flags=re.MULTILINE)
        page = doctest.DocTestParser().get_doctest(text, {}, PAGE.name, str(PAGE), 0)
        results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(page)
        self.assertEqual(results.failed, 0)
        self.assertGreater(results.attempted, 30)

    def test_the_docstrings(self):
        results = [
            doctest.testmod(sys.modules[name]) for name in list(sys.modules) if name.startswith("dipolar")
        ]
        self.assertEqual(sum(result.failed for result in results), 0)
        self.assertGreater(sum(result.attempted for result in results), 5)

    def test_the_page_names_all_that_is_public(self):
        text = PAGE.read_text(encoding="utf-8")
        names = [*dipolar.__all__, *dipolar.Options.__annotations__]
        self.assertEqual([name for name in names if not re.search(rf"[`.]{name}\b", text)], [])

    def test_higgs_to_gluons(self):
        integral = float(re.search(r"\) (\S+),", printed_by("higgs_to_gluons.py"))[1])
        self.assert_close(integral, 19 / 6, 0.01)

    def test_top_mass_scan(self):
        k_factors = [float(k) for k in re.findall(r"K = (\S+)", printed_by("top_mass_scan.py"))]
        self.assertEqual(len(k_factors), 4)
        self.assertEqual(k_factors, sorted(k_factors))  # the Coulomb term grows towards the threshold


if __name__ == "__main__":
    unittest.main()
