"""Where the baselines of the releases are, and what the tests that read them share."""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parents[1] / "include"
RELEASES = HERE / "releases"


def releases():
    """The folders of the releases, oldest first."""
    return sorted(RELEASES.glob("*-*"), key=lambda folder: int(folder.name.partition("-")[0]))


def frozen(name):
    """The lines of the list `name`, over all releases. A release holds only the lines that it added."""
    files = [folder / name for folder in releases()]
    return [line for file in files if file.exists() for line in file.read_text().splitlines()]


def lost(released, today):
    """The lines of `released` that `today` lacks."""
    if not released:
        raise AssertionError("the baseline is empty")
    return sorted(set(released) - set(today))


def output_of(*command, **options):
    """What a command prints. It must succeed."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def skip(reason):
    print(f"Skipped: {reason}")
    sys.exit(77)
