"""Describes the binary interface of a set of public headers, and compares it with that of a release.

libabigail reads types from debug information, which a release build lacks. So it is given a probe: a small
shared object that defines every public function as an empty stub and points to every public type. The probe
is made from the headers alone, so the insides of opaque handles do not enter it.
"""

import gzip
import re
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from baselines import output_of

# Only the library allocates these structs, and callers reach each through a pointer of its own.
LIBRARY_OWNED = {
    "dipolar_analysis_info",
    "dipolar_born_request",
    "dipolar_cut_info",
    "dipolar_dipole",
    "dipolar_engine_info",
    "dipolar_event_group",
    "dipolar_histogram_info",
    "dipolar_job_info",
    "dipolar_limit_curve",
    "dipolar_limit_report",
    "dipolar_operators_info",
    "dipolar_parameter_info",
    "dipolar_pdf_info",
    "dipolar_process",
    "dipolar_reader_info",
    "dipolar_record",
    "dipolar_report_info",
    "dipolar_run_histogram",
    "dipolar_run_integral",
    "dipolar_run_results",
    "dipolar_subevent",
}

# dipolar_points has no `size`, and callers of dipolar_blha_one_loop allocate it, so it must not grow. It did
# once, by a member that is for callbacks and that dipolar_blha_one_loop does not read.
APPENDED_BUT_NOT_READ = {("dipolar_points", "stream")}

CONSTANTS_PROGRAM = """
#include <dipolar.h>
#include <stdio.h>
#define FORMAT(x) _Generic((x), char *: "%s %s", double: "%s %.17g", long: "%s %ld", default: "%s %d")
#define SHOW(x) printf(FORMAT(x), #x, x), puts("");
int main(void) {{ {} }}
"""


def declarations(include):
    """The text of all public headers, without comments and directives."""
    text = "\n".join(header.read_text() for header in sorted(include.rglob("*.h")))
    return re.sub(r"/\*.*?\*/|^#(?:\\\n|[^\n])*", " ", text, flags=re.DOTALL | re.MULTILINE)


def probe_source(include):
    text = declarations(include)
    stubs = [f"{head} {{ __builtin_trap(); }}" for head in re.findall(r"DIPOLAR_API[^;]*", text)]
    types = re.findall(r"typedef (?:struct|union|enum) \w+\s*(?:\{.*?\})?\s*(\w+);", text, re.DOTALL)
    types += re.findall(r"typedef [\w\s*]+?\(?\*?(\w+)\)?\s*(?:\([^;]*\))?;", text)
    pointers = [f"{name} *type_{name};" for name in sorted(set(types))]
    return "\n".join(["#include <dipolar.h>", *stubs, *pointers])


def describe(include):
    """The functions and types of the headers in `include`, as the XML of abidw."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text(probe_source(include))
        flags = "-std=c11 -g -shared -fPIC -nostdlib"
        output_of("gcc", *flags.split(), "-I", include, "probe.c", "-o", "probe.so", cwd=folder)
        bare = "--no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed --no-parameter-names"
        return output_of("abidw", *bare.split(), "probe.so", cwd=folder)


def constants(include):
    """A line for each macro, and for each enumerator with its value. abidw sees no anonymous enum."""
    names = set(re.findall(r"\bDIPOLAR_\w+", declarations(include))) - {"DIPOLAR_API"}
    defined = output_of("gcc", "-dM", "-E", include / "dipolar.h")
    lines = []
    for name, parameters, body in re.findall(r"^#define (DIPOLAR_\w*[^\W_])(\(.*?\))? (.+)", defined, re.M):
        if parameters:
            lines.append(f"{name}({len(parameters.split(','))} arguments)")
        elif name.startswith("DIPOLAR_VERSION") or "__attribute__" in body:
            lines.append(name)
        else:
            names.add(name)
    with tempfile.TemporaryDirectory() as folder:
        source = CONSTANTS_PROGRAM.format(" ".join(f"SHOW({name})" for name in names))
        output_of("gcc", "-xc", "-", "-I", include, "-o", Path(folder, "show"), input=source)
        return sorted(lines + output_of(Path(folder, "show")).splitlines())


def freeze(include, release):
    (release / "abi.xml.gz").write_bytes(gzip.compress(describe(include).encode(), mtime=0))


def frozen_description(release):
    return gzip.decompress((release / "abi.xml.gz").read_bytes()).decode()


def functions(description):
    return {function.get("name") for function in ElementTree.fromstring(description).iter("function-decl")}


def name_of(member):
    return member.find("var-decl").get("name")


def may_append(released, member):
    """Whether a program that was compiled with the struct `released` still works if `member` is appended."""
    struct = released.get("name")
    if struct in LIBRARY_OWNED or (struct, name_of(member)) in APPENDED_BUT_NOT_READ:
        return True
    # The padding at the end of the released struct counts in its `size`, and may hold anything.
    is_past_padding = int(member.get("layout-offset-in-bits")) >= int(released.get("size-in-bits"))
    return name_of(released[0]) == "size" and is_past_padding


def remove_additions(today, released):
    """Takes out of `today` the new enumerators, and the members that were rightly appended.

    abidiff's own suppression for an appended member hides other changes to the same struct.
    """
    structs = {struct.get("name"): struct for struct in released.iter("class-decl") if len(struct)}
    for struct in today.iter("class-decl"):
        before = structs.get(struct.get("name"))
        appended = [] if before is None else struct[len(before) :]
        if appended and all(may_append(before, member) for member in appended):
            del struct[len(before) :]
            struct.set("size-in-bits", before.get("size-in-bits"))
    known = {enumerator.get("name") for enumerator in released.iter("enumerator")}
    for enum in today.iter("enum-decl"):
        enum[:] = [child for child in enum if child.tag != "enumerator" or child.get("name") in known]


def breaks(released, description):
    """abidiff's report of what `description` breaks in the description `released`; empty if it only adds."""
    today = ElementTree.fromstring(description)
    remove_additions(today, ElementTree.fromstring(released))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "released.xml").write_text(released)
        Path(folder, "today.xml").write_bytes(ElementTree.tostring(today))
        # What abidiff calls harmless, such as a renamed member, still keeps a program from compiling.
        command = ["abidiff", "--harmless", "--no-added-syms", "--no-default-suppression"]
        done = subprocess.run(
            [*command, "released.xml", "today.xml"], cwd=folder, capture_output=True, text=True
        )
    if done.returncode & 3:  # The bits for a failure of abidiff itself and for wrong usage.
        raise RuntimeError(f"abidiff ended with {done.returncode}: {done.stderr}")
    return done.stdout if done.returncode else ""
