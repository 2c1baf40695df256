"""usage: translator OUTPUT unit NAME (nothing | threads | warps) < IMAGE
       translator OUTPUT symbols PTXAS ARCH MAX_REGISTERS < IMAGE
       translator OUTPUT resources PTXAS ARCH MAX_REGISTERS NAME < IMAGE

Builds the shared object for one kernel or variable of a fat binary's PTX image, which counts what the last
word says; or writes what ptxas.py has to say about the image. The runtime calls this.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import ptxas
from fatbin import ptx_text
from ptx import Unsupported, parse_module
from unit import Unit

HERE = Path(__file__).resolve().parent
COMPILE = [
    *("gcc", "-std=gnu11", "-O1", "-ffp-contract=off", "-fno-math-errno", "-fno-strict-aliasing", "-fwrapv"),
    *("-mfma", "-msse4.1", "-mpopcnt", "-fno-tree-pta", "-fno-stack-protector", "-fcf-protection=none"),
    *("-fno-plt", "-fPIC", "-shared", "-pipe", "-w"),
    *(f"-I{HERE}", f"-I{HERE.parent / 'runtime'}"),
]


def build(source: str, output: Path) -> None:
    """Links `output` to an object named after its source, so that unchanged kernels survive a rebuild."""
    library = output.with_name(hashlib.sha256(source.encode()).hexdigest()[:32] + ".so")
    with tempfile.TemporaryDirectory(dir=output.parent) as scratch:
        code, binary, link = (Path(scratch, name) for name in ("unit.c", "unit.so", "link"))
        if not library.exists():
            code.write_text(source)
            if subprocess.call([*COMPILE, code, "-lm", "-o", binary], env=ptxas.ENVIRONMENT):
                sys.exit("ptxsim: gcc rejected the translated code")
            os.replace(binary, library)
        link.symlink_to(library.name)
        os.replace(link, output)


def answer(task: str, text: str, arguments: list[str], output: Path) -> None:
    """Writes the objection of ptxas, or else an empty line and the lines of the answer."""
    try:
        lines = ["", *(ptxas.symbols if task == "symbols" else ptxas.resources)(text, *arguments)]
    except ptxas.Rejected as objection:
        lines = [str(objection)]
    with tempfile.TemporaryDirectory(dir=output.parent) as scratch:
        Path(scratch, "answer").write_text("".join(f"{line}\n" for line in lines), "latin-1")
        os.replace(Path(scratch, "answer"), output)


def main(output: str, task: str, *arguments: str) -> None:
    text = ptx_text(sys.stdin.buffer.read())
    if task == "unit":
        build(Unit(parse_module(text), *arguments).source(), Path(output))
    else:
        answer(task, text, list(arguments), Path(output))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except Unsupported as error:
        sys.exit(f"ptxsim: unsupported {error}")
