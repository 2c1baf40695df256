"""What the manual points to exists: its links, their anchors, and the repository's paths that it names."""

import re
import unittest

from pages import ROOT, anchors_of, prose_of, text_of

INDEX = ROOT / "docs" / "README.md"
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [*sorted(ROOT.glob("*.md")), *MANUAL]
FOLDERS = r"\.ci|\.github|bench|cmake|derivations|docs|examples|host|include|kernels|scripts|tests"
PATH = re.compile(rf"(?<![\w./-])(?:{FOLDERS})/[\w./*-]*")


def links_of(page):
    """The relative links, each as (file, anchor)."""
    without_code = re.sub(r"`[^`]*`", "", prose_of(page))
    for target in re.findall(r"\]\(([^)\s]+)\)", without_code):
        if not re.match(r"\w+:", target):
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def paths_in(page):
    """The repository's paths in backticks and in fenced blocks. They may have a *."""
    spans = re.findall(r"^```.*?^```$|`[^`]*`", text_of(page), re.DOTALL | re.MULTILINE)
    return {path.rstrip("./") for span in spans for path in PATH.findall(span)}


class Links(unittest.TestCase):
    maxDiff = None

    def test_links_and_anchors_resolve(self):
        links = [(page, *link) for page in PAGES for link in links_of(page)]
        self.assertGreater(len(links), 100)
        broken = [
            f"{page.relative_to(ROOT)}: {target}#{anchor}"
            for page, target, anchor in links
            if not target.exists() or (anchor and anchor not in anchors_of(target))
        ]
        self.assertEqual(broken, [])

    def test_named_paths_exist(self):
        named = [(page, path) for page in PAGES for path in sorted(paths_in(page))]
        self.assertGreater(len(named), 50)
        missing = [f"{page.relative_to(ROOT)}: {path}" for page, path in named if not any(ROOT.glob(path))]
        self.assertEqual(missing, [])

    def test_both_indices_list_every_page(self):
        for index in INDEX, ROOT / "README.md":
            self.assertEqual(set(MANUAL) - {index} - {target for target, _ in links_of(index)}, set(), index)

    def test_the_functions_in_the_tables_of_equations_exist(self):
        page = prose_of(ROOT / "docs" / "physics" / "equations.md")
        sources = (path for top in ("kernels", "host", "tests") for path in (ROOT / top).rglob("*.[ch]"))
        words = {word for source in sources for word in re.findall(r"\w+", text_of(source))}
        rows = "\n".join(line for line in page.splitlines() if line.startswith("|"))
        self.assertEqual(set(re.findall(r"`(\w+)`", rows)) - words, set())
        for file, function in re.findall(r"`(\S+\.c): (\w+)`", rows):
            self.assertTrue(f" {function}(" in text_of(ROOT / "tests" / file), f"{file} has no {function}")


if __name__ == "__main__":
    unittest.main(verbosity=2)
