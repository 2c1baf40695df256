"""The Fortran module's constants, types and interfaces are those of the C headers.

The names come from the headers. A C and a Fortran program, written here, then print what their compilers
make of each, so a member that the module lacks fails to compile.
"""

import re
import unittest

from tools import INCLUDE, ROOT, compiler, declarations, functions_in, output_of, scratch_folder

COVERED = ["status", "options", "plan", "engine", "evaluate", "provider", "operators"]
COVERED += ["channels", "integrals", "splitting", "limits"]
HEADERS = [INCLUDE / "dipolar" / f"{name}.h" for name in COVERED]
MODULES = [
    ROOT / "host" / "bindings" / "fortran" / f"{name}.f90" for name in ("constants", "structs", "functions")
]
TEXT = "\n".join(map(declarations, HEADERS))

# dipolar_options_copy(NULL) does the first, and a Fortran program still has the options of its plan.
NOT_BOUND = {"dipolar_options_create", "dipolar_plan_options"}
NOT_BOUND |= {"dipolar_engine_start_clock", "dipolar_engine_stop_clock"}  # for the bench command
NOT_BOUND |= {"dipolar_options_set_stop"}  # for the set-up of runs, which Fortran lacks
NOT_BOUND |= {
    "dipolar_engine_use_stream",
    "dipolar_options_set_device_provider",
}  # its arrays are on the host

C_PROGRAM = """
#include <dipolar.h>
#include <stdio.h>
#define CLASS(x) _Generic(+(x), double: "real", int: "integer", unsigned: "integer", long: "integer", \\
                          unsigned long: "integer")
int main(void) {{
{}
}}
"""

FORTRAN_PROGRAM = """
program layout
use dipolar_structs
implicit none
{}
contains
    subroutine member(name, whole, part, bytes)
        character(*), intent(in) :: name
        type(c_ptr), intent(in) :: whole, part
        integer(c_size_t), intent(in) :: bytes
        print '(a, 2(1x, i0))', name, transfer(part, 0_c_intptr_t) - transfer(whole, 0_c_intptr_t), bytes
    end subroutine
    subroutine number(name, x)
        character(*), intent(in) :: name
        class(*), intent(in) :: x
        select type (x)
        type is (real(c_double))
            print '(2a)', name, " real"
        type is (integer(c_int32_t))
            print '(2a)', name, " integer"
        type is (integer(c_int64_t))
            print '(2a)', name, " integer"
        end select
    end subroutine
end program
"""


def structs():
    """{struct: {member: its declaration}}"""
    every = dict(re.findall(r"typedef struct (\w+) \{(.*?)\}", TEXT, re.DOTALL))
    check = declarations(INCLUDE / "dipolar" / "check.h")
    every["dipolar_limit"] = re.search(r"struct dipolar_limit \{(.*?)\}", check, re.DOTALL)[1]
    return {name: dict(members_of(body)) for name, body in every.items()}


def members_of(body):
    for declaration in body.split(";")[:-1]:
        if callback := re.search(r"\(\*(\w+)\)", declaration):
            yield callback[1], declaration
            continue
        for declarator in declaration.split(","):
            yield re.search(r"(\w+)\s*(\[.*\])?\s*$", declarator)[1], declaration


def fortran_name(struct):
    return struct if struct == "dipolar_totals" else struct.replace("dipolar_", "c_", 1)


def layout_statements():
    """Pairs of a C and a Fortran statement that must print the same."""
    for name in sorted(set(re.findall(r"\bDIPOLAR_\w+", TEXT)) - {"DIPOLAR_API"}):
        yield f'printf("{name} %d\\n", {name});', f"print '(a, 1x, i0)', '{name}', {name}"
    for struct, members in structs().items():
        yield f"{{ {struct} s = {{0}};", f"block\ntype({fortran_name(struct)}), target :: s"
        yield f'printf("{struct} %zu\\n", sizeof s);', f"print '(a, 1x, i0)', '{struct}', c_sizeof(s)"
        for member, declaration in members.items():
            name = f"{struct}.{member}"
            yield (
                f'printf("{name} %zu %zu\\n", offsetof({struct}, {member}), sizeof s.{member});',
                f"call member('{name}', c_loc(s), &\nc_loc(s%{member}), c_sizeof(s%{member}))",
            )
            if not re.search(r"\*|\bchar\b|\bdipolar_limit\b", declaration):
                first = ("[0]", "(1)") if "[" in declaration else ("", "")
                yield (
                    f'printf("{name} %s\\n", CLASS(s.{member}{first[0]}));',
                    f"call number('{name}', s%{member}{first[1]})",
                )
        yield "}", "end block"


def passed_as(declaration):
    """How C passes a parameter or a result."""
    if re.search(r"[*\[]", declaration):
        return "pointer"
    kinds = {"void": "nothing", "double": "double", "long|int64_t|size_t": "long", r"\w+_label": "label"}
    return next((kind for word, kind in kinds.items() if re.search(rf"\b({word})\b", declaration)), "int")


def signature(result, parameters):
    return passed_as(result), [kind for kind in map(passed_as, filter(None, parameters)) if kind != "nothing"]


class Binding(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = scratch_folder(self.addCleanup)

    def test_constants_and_structs(self):
        c, fortran = zip(*layout_statements(), strict=True)
        (self.folder / "layout.c").write_text(C_PROGRAM.format("\n".join(c)))
        (self.folder / "layout.f90").write_text(FORTRAN_PROGRAM.format("\n".join(fortran)))
        output_of(compiler("CC"), f"-I{INCLUDE}", "layout.c", "-o", "c", cwd=self.folder)
        output_of(compiler("FC"), *MODULES[:2], "layout.f90", "-o", "fortran", cwd=self.folder)
        expected = output_of(self.folder / "c").splitlines()
        self.assertLessEqual({"DIPOLAR_SIN2W 13", "dipolar_batch.count 8 8"}, set(expected))
        self.assertEqual(output_of(self.folder / "fortran").splitlines(), expected)

    def test_interfaces(self):
        if "GNU Fortran" not in output_of(compiler("FC"), "--version"):
            self.skipTest("only gfortran writes C prototypes")
        whole = self.folder / "whole.f90"
        whole.write_text("".join(module.read_text() for module in MODULES))
        written = output_of(compiler("FC"), "-fc-prototypes", "-fsyntax-only", whole, cwd=self.folder)
        bound = {
            name: signature(result, parameters.split(","))
            for result, name, parameters in re.findall(
                r"^(.*?)(dipolar_\w+) \((.*)\);", written, re.MULTILINE
            )
        }
        declared = {
            name: signature(*parts)
            for header in HEADERS
            for name, parts in functions_in(header).items()
            if name not in NOT_BOUND
        }
        self.assertEqual(declared["dipolar_options_set"], ("int", ["pointer", "int", "double", "pointer"]))
        self.assertEqual(bound, declared)


if __name__ == "__main__":
    unittest.main(verbosity=2)
