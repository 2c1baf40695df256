"""What the toolkit's assembler says about a module."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from ptx import NOISE, parse_module

ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}


class Rejected(Exception):
    """Gives the first error that ptxas reported."""


def target(text: str) -> tuple[str, str]:
    """The number of the module's architecture, and any letter that ties it to that device or family."""
    found = (re.match(r"\.target\s.*?sm_(\d+)([a-z]?)", piece[0]) for piece in NOISE.finditer(text))
    return next(((match[1], match[2]) for match in found if match), ("0", ""))


def spelled(arch: str, text: str) -> str:
    """The device's architecture with the module's letter, unless the module is too new for it anyway."""
    number, letter = target(text)
    return arch + letter if int(number) <= int(arch) else arch


def run(text: str, ptxas: str, *options: str) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "module.ptx").write_text(text, "latin-1")
        try:
            done = subprocess.run(
                [ptxas, *options, "module.ptx"],
                cwd=scratch,
                env=ENVIRONMENT,
                capture_output=True,
                encoding="latin-1",
            )
        except OSError as error:
            sys.exit(f"ptxsim: {ptxas}: {error.strerror}")
    log = done.stdout + done.stderr
    if not done.returncode:
        return log
    # Only what is wrong with the module may go into the cache.
    objection = re.search(r".*\b(?:error|fatal) +:.*", log)
    if done.returncode < 0 or not objection or "allocation failure" in log:
        sys.exit(f"{log}ptxsim: ptxas ended with status {done.returncode}")
    raise Rejected(" ".join(objection[0].split()))


def symbols(text: str, ptxas: str, arch: str, max_registers: str) -> list[str]:
    """Checks the module without assembling it. Gives its architecture, then its kernels and variables."""
    run(text, ptxas, f"-arch=compute_{spelled(arch, text)}")
    module = parse_module(text)
    kernels = [f.name for f in module.functions.values() if f.is_kernel and f.body]
    variables = [v.name for v in module.variables.values() if v.space in ("global", "const") and not v.extern]
    return [
        target(text)[0],
        *(f"kernel {name}" for name in kernels),
        *(f"variable {name}" for name in variables),
    ]


def resources(text: str, ptxas: str, arch: str, max_registers: str, name: str) -> list[str]:
    """Assembles a kernel. Gives its registers, and its bytes of local memory with spills and callees."""
    limit = [f"-maxrregcount={max_registers}"] if int(max_registers) else []
    log = run(text, ptxas, f"-arch=sm_{spelled(arch, text)}", "-v", f"-e={name}", *limit)
    used = re.search(rf"for {re.escape(name)}\s+(\d+) bytes stack frame(?s:.*?)Used (\d+) registers(.*)", log)
    if not used:
        sys.exit(f"{log}ptxsim: ptxas did not say what {name} uses")
    cumulative = re.search(r"(\d+) bytes cumulative stack", used[3])
    return [used[2], cumulative[1] if cumulative else used[1]]
