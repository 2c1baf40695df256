"""The released names of Python and Fortran still take the same calls, and files install where they did."""

import os
import tempfile
import unittest
from pathlib import Path

import names
from baselines import frozen, lost


def broken(file, today):
    return [line for line in lost(frozen(file), today) if not names.is_kept(line, today)]


class Python(unittest.TestCase):
    maxDiff = None

    def test_names_and_signatures(self):
        import dipolar

        self.assertEqual(broken("python.txt", names.python_names(dipolar)), [])


class Installed(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.prefix = Path(folder.name)
        cls.files = names.install(os.environ["CMAKE"], os.environ["DIPOLAR_BUILD"], cls.prefix)

    def test_paths(self):
        self.assertEqual(lost(frozen("installed.txt"), self.files), [])

    def test_fortran_names_and_arguments(self):
        self.assertEqual(broken("fortran.txt", names.fortran_names(self.prefix / "include")), [])


class Guard(unittest.TestCase):
    RELEASED = "f(a, /, b, c=(1, 2), *, d=None, **rest)"

    def test_a_signature_may_widen(self):
        for today in (
            "f(renamed, /, b, c=(1, 2), *, d=None, **rest)",
            "f(a, b=0, c=(1, 2), d=None, **others)",
            "f(a, /, b, c=(1, 2), e=0, *, f=0, d=None, **rest)",
        ):
            self.assertTrue(names.is_kept(self.RELEASED, [today]), today)

    def test_a_signature_may_not_lose_a_call(self):
        for today in (
            "g(a, /, b, c=(1, 2), *, d=None, **rest)",
            "f",
            "f(a, /, renamed, c=(1, 2), *, d=None, **rest)",
            "f(a, b, /, c=(1, 2), *, d=None, **rest)",
            "f(a, /, b, *, c=(1, 2), d=None, **rest)",
            "f(a, /, b, e=0, c=(1, 2), *, d=None, **rest)",
            "f(a, /, b, c, *, d=None, **rest)",
            "f(a, /, b, c=(1, 3), *, d=None, **rest)",
            "f(a, /, b, c=(1, 2), *, e, d=None, **rest)",
            "f(a, /, b, c=(1, 2), **rest)",
            "f(a, /, b, c=(1, 2), *, d=None)",
        ):
            self.assertFalse(names.is_kept(self.RELEASED, [today]), today)


if __name__ == "__main__":
    unittest.main(verbosity=2)
