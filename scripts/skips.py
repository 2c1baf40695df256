#!/usr/bin/env python3
"""Lists the tests that were skipped, wholly or in part, with their reasons."""

import argparse
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree


class Skip(NamedTuple):
    test: str
    reason: str
    is_whole: bool


def skips_in(results: Path) -> Iterator[Skip]:
    for test in ElementTree.parse(results).iter("testcase"):
        is_whole = test.get("status") in ("notrun", "disabled")
        reasons = set(re.findall(r"^Skipped: (.*)", test.findtext("system-out", ""), re.MULTILINE))
        if is_whole and not reasons:
            reasons = {"it gave no reason"}
        yield from (Skip(test.attrib["name"], reason, is_whole) for reason in reasons)


def print_skips(heading: str, skips: list[Skip]) -> None:
    tests = defaultdict(list)
    for skip in sorted(skips):
        tests[skip.reason].append(skip.test if skip.is_whole else f"{skip.test} (in part)")
    print(heading)
    for reason, names in sorted(tests.items()):
        print(f"  {reason}: {', '.join(names)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the file of ctest --output-junit")
    parser.add_argument(
        "--expected",
        type=Path,
        help="a file of shell patterns for 'TEST: REASON', one a line; any other skip is listed and fails",
    )
    arguments = parser.parse_args()
    skips = list(skips_in(arguments.results))
    if arguments.expected is None:
        print_skips("Skipped:" if skips else "Nothing was skipped.", skips)
        return
    patterns = arguments.expected.read_text().splitlines()
    unexpected = [s for s in skips if not any(fnmatchcase(f"{s.test}: {s.reason}", p) for p in patterns)]
    if unexpected:
        print_skips(f"These skips in {arguments.results} were not expected:", unexpected)
        sys.exit(1)


if __name__ == "__main__":
    main()
