"""Every public function has its own comment, and all that states a version takes it from version.h."""

import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from baselines import INCLUDE, output_of

ROOT = INCLUDE.parent


def uncommented(text):
    """The public functions of a header that do not directly follow a doc comment that ends a sentence."""
    declared = re.finditer(r"^DIPOLAR_API[^;(]*?(\w+)\(", text, re.MULTILINE)
    comment = re.compile(r"^/\*\* [A-Z](?:(?!\*/).)*\.\s+\*/\n\Z", re.DOTALL | re.MULTILINE)
    return [found[1] for found in declared if not comment.search(text[: found.start()])]


class Comments(unittest.TestCase):
    def test_every_public_function_has_its_own(self):
        headers = {header.name: uncommented(header.read_text()) for header in INCLUDE.rglob("*.h")}
        self.assertIn("plan.h", headers)
        self.assertEqual({name: functions for name, functions in headers.items() if functions}, {})

    def test_a_neighbours_comment_does_not_count(self):
        first = "/** Makes one. */\nDIPOLAR_API int dipolar_create(void);\n"
        for between in "", "/* Frees it. */\n", "/** Frees it. */\n\n", "int x; /**< A number. */\n":
            text = f"{first}{between}DIPOLAR_API void dipolar_destroy(void);\n"
            self.assertEqual(uncommented(text), ["dipolar_destroy"], between)


def expand(text, include=INCLUDE):
    """What the preprocessor makes of `text`, without blanks and quotation marks."""
    header = include / "dipolar" / "version.h"
    return re.sub(r'[\s"]', "", output_of(os.environ["CC"], "-E", "-P", "-include", header, "-", input=text))


class Version(unittest.TestCase):
    def test_the_build_the_program_and_the_citation_agree_with_the_header(self):
        version = expand("DIPOLAR_VERSION")
        self.assertEqual(os.environ["DIPOLAR_PROJECT_VERSION"], version)
        self.assertEqual(output_of(os.environ["DIPOLAR_EXECUTABLE"], "--version"), f"dipolar {version}\n")
        citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
        self.assertEqual(re.findall(r"^version: (.*)", citation, re.MULTILINE), [version])

    def test_the_macros_of_another_release(self):
        with tempfile.TemporaryDirectory() as folder:
            include = shutil.copytree(INCLUDE, Path(folder, "include"))
            header = include / "dipolar" / "version.h"
            numbers = iter([" 2", " 10", " 3"])
            header.write_text(
                re.sub(r" \d+$", lambda _: next(numbers), header.read_text(), flags=re.MULTILINE)
            )
            self.assertEqual(expand("DIPOLAR_VERSION", include), "2.10.3")
            for other in (2, 10, 3), (2, 10, 2), (2, 10, 4), (2, 9, 9), (2, 11, 0), (1, 11, 9), (3, 0, 0):
                verdict = expand(f"#if DIPOLAR_VERSION_AT_LEAST{other}\nTrue\n#else\nFalse\n#endif", include)
                self.assertEqual(verdict, str(other <= (2, 10, 3)), other)


if __name__ == "__main__":
    unittest.main(verbosity=2)
