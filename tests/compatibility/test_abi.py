"""A program that was compiled against a release still links to this library, and still compiles."""

import os
import platform
import re
import shutil
import tempfile
import unittest
from pathlib import Path

import abi
from baselines import INCLUDE, frozen, lost, output_of, releases, skip


def complaints(include, against):
    """The functions and types of the releases `against` that the headers in `include` break."""
    description = abi.describe(include)
    return "".join(abi.breaks(abi.frozen_description(release), description) for release in against)


def lost_constants(include):
    return lost(frozen("constants.txt"), abi.constants(include))


class Today(unittest.TestCase):
    def test_the_headers_only_add_to_every_release(self):
        found = complaints(INCLUDE, releases())
        self.assertFalse(found, f"\n{found}")

    def test_constants_keep_their_values(self):
        self.assertEqual(lost_constants(INCLUDE), [])

    def test_the_library_exports_every_released_function(self):
        exported = output_of("nm", "--dynamic", "--defined-only", os.environ["DIPOLAR_LIBRARY"]).split()
        for release in releases():
            self.assertEqual(lost(abi.functions(abi.frozen_description(release)), exported), [])


def appending(struct, member):
    return rf"\}} {struct};", f"{member}; }} {struct};"


# Each has a pattern, its replacement, and a word that the complaint must hold.
BREAKS = {
    "a removed function": (r"DIPOLAR_API int dipolar_plan_has_real[^;]*;", "", "dipolar_plan_has_real"),
    "a retyped parameter": (r"double seconds", "float seconds", "dipolar_run_step"),
    "a further parameter": (r"dipolar_version\(void", "dipolar_version(int style", "dipolar_version"),
    "a parameter that loses const": (r"const (double \*edges,)", r"\1", "dipolar_analysis_add_histogram"),
    "a callback's parameter": (r"int64_t \*words", "int32_t *words", "dipolar_sum_function"),
    "swapped members": (r"double min, max;", "double max, min;", "dipolar_cut_info"),
    "a renamed member": (r"int with_heavy;", "int heavy;", "with_heavy"),
    "a member retyped within its size": (r"double smearing;", "int64_t smearing;", "smearing"),
    "a member put in the middle": (r"double smearing;", "double smearing, more;", "dipolar_run_settings"),
    "a retyped member beside an appended one": (
        r"double \*one_loop;",
        "float *one_loop; double *more;",
        "one_loop",
    ),
    "a member in the padding after the last": ("int local_rank;", "int local_rank, more;", "more"),
    "a longer struct without a size": (*appending("dipolar_totals", "double more"), "dipolar_totals"),
    "a longer element of arrays": (*appending("dipolar_estimate", "double more"), "dipolar_estimate"),
    "longer points": (*appending("dipolar_points", "void *more"), "dipolar_points"),
    "a changed enumerator": (r"DIPOLAR_DIS = 1", "DIPOLAR_DIS = 2", "DIPOLAR_DIS"),
    "a renamed enumerator that no function names": (r"DIPOLAR_PLUS =", "DIPOLAR_MORE =", "DIPOLAR_PLUS"),
}

ADDITIONS = [
    (r"(?=DIPOLAR_API int dipolar_plan_has_real)", "DIPOLAR_API int dipolar_more(void);\n"),
    (r"(?=\} dipolar_scheme;)", ", DIPOLAR_MORE = 99"),
    (r"(?=enum \{ DIPOLAR_MAX_LEGS)", "enum { DIPOLAR_MAX_MORE = 3 };\n#define DIPOLAR_HALF 0.5\n"),
    (r"double seconds", "double duration"),
    appending("dipolar_batch", "double *more"),
    appending("dipolar_job_info", "int more"),
]


class Guard(unittest.TestCase):
    """The comparison itself, on edited copies of the headers."""

    def edited(self, *edits):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        include = shutil.copytree(INCLUDE, Path(folder.name, "include"))
        for pattern, replacement in edits:
            headers = [header for header in include.rglob("*.h") if re.search(pattern, header.read_text())]
            self.assertTrue(headers, f"no header has {pattern}")
            for header in headers:
                header.write_text(re.sub(pattern, replacement, header.read_text()))
        return include

    def test_breaks_are_named(self):
        for name, (pattern, replacement, word) in BREAKS.items():
            with self.subTest(name):
                self.assertIn(word, complaints(self.edited((pattern, replacement)), releases()[:1]))

    def test_what_a_later_release_added_is_guarded_too(self):
        include = self.edited((r"int compiles;", ""))
        self.assertEqual(complaints(include, releases()[:1]), "")
        self.assertIn("compiles", complaints(include, releases()))

    def test_the_value_of_an_anonymous_enumerator_counts(self):
        include = self.edited(("PDF_PHOTON = 13", "PDF_PHOTON = 12"))
        self.assertEqual(lost_constants(include), ["DIPOLAR_PDF_PHOTON 13"])

    def test_the_value_of_a_macro_counts(self):
        place = r"(?=enum \{ DIPOLAR_MAX_LEGS)"
        before, after = (abi.constants(self.edited((place, f"#define DIPOLAR_X {x}\n"))) for x in (0.5, 2))
        self.assertEqual(lost(before, after), ["DIPOLAR_X 0.5"])

    def test_additions_pass(self):
        include = self.edited(*ADDITIONS)
        self.assertEqual(complaints(include, releases()), "")
        self.assertEqual(lost_constants(include), [])


if __name__ == "__main__":
    if platform.machine() != "x86_64":
        skip(f"the baselines of the ABI are for x86_64, and this is {platform.machine()}")
    if missing := [tool for tool in ("gcc", "abidw", "abidiff") if not shutil.which(tool)]:
        skip(f"the comparison of the ABI needs {', '.join(missing)}")
    unittest.main(verbosity=2)
