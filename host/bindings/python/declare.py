"""Writes the package's declarations of the C API from the public headers, so that the two cannot differ.

usage: declare.py COMPILER INCLUDE_FOLDER OUTPUT
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import cffi


def preprocess(compiler: str, include: Path, source: Path) -> str:
    """A header without the system's headers: cffi knows their types, but cannot read their text."""
    with tempfile.TemporaryDirectory() as stand_ins:
        for header in include.rglob("*.h"):
            for name in re.findall(r"#include <(std\w+\.h)>", header.read_text(encoding="utf-8")):
                Path(stand_ins, name).touch()
        command = [compiler, "-E", "-P", "-nostdinc", "-I", stand_ins, "-D__attribute__(x)="]
        return subprocess.check_output([*command, source], text=True)


def main() -> None:
    compiler, include, output = sys.argv[1:]
    ffi = cffi.FFI()
    for header in Path(include, "dipolar.h"), Path(__file__).with_name("capsule.h"):
        ffi.cdef(preprocess(compiler, Path(include), header))
    ffi.cdef("int omp_pause_resource_all(int kind);")
    ffi.set_source("dipolar._declarations", None)
    ffi.emit_python_code(output)
    Path(output).touch()  # cffi leaves an unchanged file alone, and the build would call it stale


if __name__ == "__main__":
    main()
