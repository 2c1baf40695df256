#!/usr/bin/env python3
"""Freezes the baseline of a release, from a build of that release with its tests.

usage: freeze.py NAME BUILD

Run it with a Python that has cffi and NumPy.
"""

import json
import os
import re
import sys
import tempfile
from pathlib import Path

import abi
import commands
import names
from baselines import HERE, RELEASES, frozen, output_of, releases

# What these commands need before they read the values of their own options.
OPERANDS = {"eval": "group.lhe", "operators": "'e+ e- > t t~' group.lhe --mu-r 100"}


def read_cases():
    """Pairs of a command line and the patterns of the values to freeze."""
    lines = (HERE / "cases.txt").read_text().replace("\\\n", " ").splitlines()
    for line in lines:
        if line and not line.startswith("#"):
            command, _, patterns = " ".join(line.split()).partition(" => ")
            yield command, patterns.split()


def unused_choices(ask, probe, pattern, texts):
    """The choices that the release lists when it refuses `probe`, and that no text has after `pattern`."""
    listed = re.search(r"(?:is not one of|; there are) (.*)", ask(probe).stderr)
    choices = re.findall(r"[\w-]+", listed[1]) if listed else []
    return [choice for choice in choices if not re.search(rf"{pattern}(?<![\w-]){choice}(?![\w-])", texts)]


def omissions(executable, folder, accepted):
    """The commands, flags, card keys and choices that the release offers, and that no case uses."""

    def ask(command):
        return commands.run(executable, command, folder)

    everything = "\n".join(accepted)
    for command in re.findall(r"^  (\w+)  ", ask("--help").stdout.partition("Commands:")[2], re.MULTILINE):
        own = " ".join(case for case in accepted if case.split()[0] == command).split()
        for flag, value in re.findall(r"^  (--[\w-]+) (\S*)", ask(f"{command} --help").stdout, re.MULTILINE):
            if flag not in own:
                yield f"{command} {flag}"
            if re.search("NAME|KIND|WHEN", value):
                probe = f"{command} {OPERANDS.get(command, '')} {flag} unknown{'=1' * ('=' in value)}"
                yield from (f"{flag} {x}" for x in unused_choices(ask, probe, rf"{flag} \S*?", everything))

    cards = "\n".join([everything, *(card.read_text() for card in sorted(folder.glob("*.yaml")))])
    for key in json.loads(ask("run plain.yaml --json").stdout)["settings"]:
        if not re.search(rf"(?<![\w-]){key}[:=]", cards):
            yield f"the card key {key}"
        probe = f"run plain.yaml {key}=unknown --write-order probe.lh"
        # The scales list the observables, which may be used anywhere.
        pattern = "observable: " if key in ("mu_r", "mu_f") else rf"\b{key}[:=].*?"
        yield from (f"{key}: {choice}" for choice in unused_choices(ask, probe, pattern, cards))


def command_lists(executable, scratch):
    folder = commands.prepare(scratch)
    known = {json.loads(line)["command"] for line in frozen("commands.jsonl")}
    records, fields, accepted = [], set(), []
    for command, patterns in read_cases():
        outcome = commands.Outcome(executable, command, folder)
        if outcome.status != 0 and patterns != ["fails"]:
            print(f"Left out, since this release refuses it: {command}\n  {outcome.stderr.strip()}")
            continue
        accepted.append(command)
        fields |= outcome.fields
        if command not in known:
            records.append(json.dumps(outcome.record(command, patterns)))
    if missing := sorted(set(omissions(executable, folder, accepted))):
        sys.exit("Add cases to cases.txt for:\n  " + "\n  ".join(missing))
    return {"commands.jsonl": records, "fields.txt": sorted(fields)}


def freeze(name, build, scratch):
    prefix = scratch / "prefix"
    lists = {"installed.txt": names.install("cmake", build, prefix)}
    lists["constants.txt"] = abi.constants(prefix / "include")
    lists["fortran.txt"] = names.fortran_names(prefix / "include")
    environment = os.environ | {"PYTHONPATH": str(build / "python")}
    lists["python.txt"] = output_of(sys.executable, HERE / "names.py", env=environment).splitlines()
    lists |= command_lists(prefix / "bin" / "dipolar", scratch)

    folder = RELEASES / f"{len(releases()) + 1}-{name}"
    folder.mkdir(parents=True)
    abi.freeze(prefix / "include", folder)
    for file, lines in lists.items():
        known = set(frozen(file))
        if added := [line for line in lines if line not in known]:
            (folder / file).write_text("".join(f"{line}\n" for line in added))
    print(f"Wrote {folder}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        freeze(sys.argv[1], Path(sys.argv[2]).resolve(), Path(temporary))
