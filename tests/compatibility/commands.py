"""Runs command lines as a user would, and notes what a script could depend on. See cases.txt."""

import json
import math
import os
import re
import shlex
import shutil
import subprocess
from fnmatch import fnmatchcase

from baselines import HERE

# Whether a dipole is named here depends on which output has the greatest rounding error.
ACCIDENTAL = re.compile(r"\.worst\.(mapped|values)\.dipole")


def prepare(folder):
    """Makes a folder in which to run commands, with their inputs in it."""
    return shutil.copytree(HERE / "inputs", folder / "work")


def run(executable, command, folder):
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    words = [executable, *shlex.split(command)]
    return subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)


def walk(value, path=""):
    """Every value in a JSON document, with a path such as `.dipoles.0.kind`."""
    yield path, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from walk(inner, f"{path}.{key}")


def fields(subject, document):
    """Lines such as `dipoles .dipoles[].kind string`."""
    types = {dict: "object", list: "array", str: "string", bool: "boolean", type(None): "null"}
    return {
        f"{subject} {re.sub(r'[.][0-9]+(?![^.])', '[]', path)} {types.get(type(value), 'number')}"
        for path, value in walk(document)
        if path and not ACCIDENTAL.search(path)
    }


def broken_fields(released, today):
    """The released fields that are gone or have another type. One that was always null may have any."""

    def types(lines):
        found = {}
        for field, _, kind in (line.rpartition(" ") for line in lines):
            found.setdefault(field, set()).update({kind} - {"null"})
        return found

    now = types(today)
    return [
        f"{field} was {sorted(kinds)}, and is {sorted(now[field]) if field in now else 'gone'}"
        for field, kinds in types(released).items()
        if field not in now or (kinds and now[field] != kinds)
    ]


class Outcome:
    """What a command did: its exit status, the files that it made, and its JSON."""

    def __init__(self, executable, command, folder):
        before = set(folder.rglob("*"))
        done = run(executable, command, folder)
        made = sorted(path for path in set(folder.rglob("*")) - before if path.is_file())
        self.status, self.stderr = done.returncode, done.stderr
        self.files = [str(path.relative_to(folder)) for path in made]

        subject = command.split()[0] + ("--summary" if "--summary" in command else "")
        printed = [json.loads(line) for line in done.stdout.splitlines()] if "--json" in command else []
        self.fields = set().union(*(fields(subject, document) for document in printed))
        for path in made:
            if path.name == "result.json":
                self.fields |= fields(path.name, json.loads(path.read_text()))
        leaves = walk(printed[0]) if printed else []
        self.values = {path[1:]: value for path, value in leaves if not isinstance(value, dict | list)}

    def record(self, command, patterns):
        """What later releases must reproduce, with the values whose paths match one of `patterns`."""
        values = {
            path: float(f"{value:.12g}") if isinstance(value, float) else value
            for path, value in self.values.items()
            if value is not None and any(fnmatchcase(path, pattern) for pattern in patterns)
        }
        return {"command": command, "status": self.status, "files": self.files, "values": values}

    def departures(self, record):
        """How this outcome falls short of a released one."""
        if self.status != record["status"]:
            return [f"the exit status was {record['status']}, and is {self.status}: {self.stderr}"]
        found = [f"{file} is not written" for file in record["files"] if file not in self.files]
        for path, was in record["values"].items():
            now = self.values.get(path)
            are_numbers = isinstance(was, float) and isinstance(now, int | float)
            if not (math.isclose(now, was, rel_tol=1e-9) if are_numbers else now == was):
                found.append(f"{path} was {was!r}, and is {now!r}")
        return found
