#!/usr/bin/env python3
"""Refuses an #include that goes against the layers of docs/development/architecture.md.

usage: layers.py [ROOT]
"""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each layer with its folders, where "." is the layer's own. A file belongs to the deepest folder that holds
# it. It may include from that folder and from those before it.
LAYERS = {
    "include": ["."],
    "kernels/base": ["math", "event"],
    "kernels/amplitudes": [".", "closed", "recursion", "loops"],
    "kernels/subtraction": ["dipoles", "operators"],
    "kernels/integrator": ["pdf", "phase_space", "analysis", "run"],
    "kernels/targets": [".", "cpu", "cuda"],
    "host/base": [".", "text", "document", "plot"],
    "host/model": ["."],
    "host/backends": [".", "cpu", "cuda"],
    "host/amplitudes": ["closed", "recursion", "provider", "blha", "."],
    "host/subtraction": ["reference", "dipoles", "operators", "blha", "check"],
    "host/formats": ["."],
    "host/integrator": ["pdf", "analysis", "run"],
    "host/jobs": ["card", "report", "."],
}
LIBRARY = [str(Path(layer, folder)) for layer, folders in LAYERS.items() for folder in folders]

# The back ends know no physics.
BARRED = {"host/backends": ["host/model", "kernels/amplitudes", "kernels/subtraction"]}

# The library's clients see the public API, and what is listed here.
CLIENTS = {"bench": [], "host/bindings": [], "host/cli": ["bench", "host/base"]}

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def layer_of(path: Path) -> str | None:
    holders = [folder for folder in [*LIBRARY, *CLIENTS] if path.is_relative_to(folder)]
    return max(holders, key=len, default=None)


def may_include(layer: str, included: Path) -> bool:
    if layer in CLIENTS:
        return any(included.is_relative_to(folder) for folder in ["include", layer, *CLIENTS[layer]])
    for folder, barred in BARRED.items():
        if Path(layer).is_relative_to(folder) and any(map(included.is_relative_to, barred)):
            return False
    return layer_of(included) in LIBRARY[: LIBRARY.index(layer) + 1]


def includes_of(root: Path, source: Path) -> Iterator[tuple[int, Path]]:
    """The project's files that `source` includes, each with the number of the line."""
    for number, line in enumerate((root / source).read_text().splitlines(), 1):
        if match := INCLUDE.match(line):
            places = (
                Path(os.path.normpath(folder / match[1]))
                for folder in (source.parent, Path(), Path("include"))
            )
            if included := next((place for place in places if (root / place).is_file()), None):
                yield number, included


def faults_in(root: Path) -> Iterator[str]:
    found = (path for top in ("include", "kernels", "host", "bench") for path in (root / top).rglob("*"))
    for source in sorted(path.relative_to(root) for path in found if path.suffix in (".c", ".h", ".cu")):
        layer = layer_of(source)
        if layer is None:
            yield f"{source}: its folder is in no layer; add it to scripts/layers.py"
            continue
        for number, included in includes_of(root, source):
            if not may_include(layer, included):
                yield f"{source}:{number}: {layer} may not include {included}"


if __name__ == "__main__":
    faults = list(faults_in(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1]))
    sys.exit("\n".join(faults) or 0)
