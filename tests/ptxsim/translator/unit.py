"""Assembles the C source for one kernel or variable, with everything that it refers to."""

import math
import re
import zlib

from body import translate_body
from ptx import NAME, Module, Unsupported, Variable, bits, literal, round_up
from routine import Routine

BUILT_IN = {"vprintf": "call_vprintf", "__assertfail": "call_assertfail"}

GROUP_SCRATCH = Variable(
    "%reserved_smem_offset_1", "shared", "b8", 512, 16, False, []
)  # for cooperative groups


def function_token(name: str) -> int:
    """What a pointer to a device function holds: the same in every unit, and no valid address."""
    return 0xF << 60 | zlib.crc32(name.encode()) << 4


class Unit:
    def __init__(self, module: Module, root: str, counted: str) -> None:
        self.module, self.root = module, root
        self.counted = counted  # "nothing", what "threads" do, or also what "warps" do
        self.functions: list[str] = []
        self.variables: list[str] = []
        self.shared_offsets: dict[int, int] = {}  # by the identity of the declaration
        self.shared_bytes = 0
        self.dynamic_align = 1
        self.needs_fibers = self.calls_indirectly = False

    def function(self, name: str) -> str:
        """The C name of a function, which is then translated too."""
        if name in BUILT_IN:
            return BUILT_IN[name]
        if not self.module.functions[name].body:
            raise Unsupported(f"external device function {name}")
        if name not in self.functions:
            self.functions.append(name)
        return f"function{self.functions.index(name)}"

    def variable_index(self, name: str) -> int:
        if name not in self.module.variables or self.module.variables[name].extern:
            raise Unsupported(f"operand or external symbol {name}")
        if name not in self.variables:
            self.variables.append(name)
        return self.variables.index(name)

    def shared_address(self, variable: Variable) -> str:
        if variable.extern:
            self.dynamic_align = max(self.dynamic_align, variable.align)
            return "STATIC_SHARED"
        if id(variable) not in self.shared_offsets:
            self.shared_offsets[id(variable)] = round_up(self.shared_bytes, variable.align)
            self.shared_bytes = self.shared_offsets[id(variable)] + variable.size
        return str(self.shared_offsets[id(variable)])

    def address(self, name: str) -> str:
        """The C expression for the address of a name declared in the module."""
        if name == GROUP_SCRATCH.name:
            return self.shared_address(GROUP_SCRATCH)
        if name in self.module.functions:
            return f"{function_token(name):#x}ull"
        if name in self.module.variables and self.module.variables[name].space == "shared":
            return self.shared_address(self.module.variables[name])
        return f"M.variables[{self.variable_index(name)}]"

    def indirect_targets(self) -> list[str]:
        """Functions whose address is taken anywhere in the module."""
        text = " ".join(
            value for v in self.module.variables.values() for value in v.initializer if not value.isdigit()
        )
        for function in self.module.functions.values():
            text += " ".join(["", *re.findall(rf"mov\.[bu]64\s+{NAME},\s*([$\w]+)", function.body)])
        taken = set(re.findall(NAME, text))
        return [
            name for name, f in self.module.functions.items() if name in taken and f.body and not f.is_kernel
        ]

    def describe_variable(self, variable: Variable) -> str:
        data, relocations = bytearray(), []
        for value in variable.initializer:
            pattern, size = literal(value, variable.type), bits(variable.type) // 8
            if pattern is None:
                pointer = re.fullmatch(rf"(?:0[xX]FF(0*)\()?(?:generic\()?({NAME})\)?([-+]\d+)?\)?", value)
                if not pointer:
                    raise Unsupported(f"initializer {value} of {variable.name}")
                if pointer[1]:
                    continue  # a later byte of a pointer that is spelled byte by byte
                pattern, size = int(pointer[3] or 0) % (1 << 64), 8
                if pointer[2] in self.module.functions:
                    pattern = function_token(pointer[2])
                else:
                    relocations.append(f"{{{len(data)}, {self.variable_index(pointer[2])}}}")
            data += pattern.to_bytes(size, "little")
        initial = "".join(f"\\{byte:o}" for byte in data)
        return (
            f'{{"{variable.name}", "{initial}", {max(variable.size, 1)}, {len(data)}, '
            f"{len(relocations)}, (const Relocation[]){{{', '.join(relocations)}}}, "
            f"{int(variable.space == 'const')}}}"
        )

    def kernel_source(self) -> tuple[list[str], str]:
        """The C definitions and the kernel's fields of the C struct Unit."""
        self.function(self.root)
        routines: list[Routine] = []
        targets: list[str] = []
        for name in self.functions:  # grows as calls are found
            routines.append(Routine(self, self.module.functions[name]))
            translate_body(routines[-1])
            if self.calls_indirectly and not targets:
                targets = [
                    f"case {function_token(t):#x}ull: return {self.function(t)};"
                    for t in self.indirect_targets()
                ]
        code = [f"#define STATIC_SHARED {round_up(self.shared_bytes, self.dynamic_align)}"]
        code += [f"static {routine.signature};" for routine in routines]
        code += [
            f"static Callee *callee(u64 token) {{ switch (token) {{ {' '.join(targets)} }} bad_callee(); }}"
        ]
        code += [routine.source() for routine in routines]
        kernel = routines[0]
        bounds = re.search(r"\.(?:maxntid|reqntid)([\d,\s]+)", kernel.function.directives)
        if cluster := re.search(r"\.\w*cluster\w*", kernel.function.directives):
            raise Unsupported(f"PTX directive {cluster[0]}")
        params = ", ".join(f"{{{offset}, {size}}}" for offset, size in kernel.param_layout)
        return code, (
            f".entry = function0, .needs_fibers = {int(self.needs_fibers)}, .shared_bytes = STATIC_SHARED, "
            f".max_threads = {min(1024, math.prod(map(int, bounds[1].split(',')))) if bounds else 1024}, "
            f".constant_bytes = {sum(v.size for v in self.module.variables.values() if v.space == 'const')}, "
            f".param_bytes = {kernel.param_bytes}, "
            f".param_count = {len(kernel.param_layout)}, .params = (const Param[]){{{params}}},"
        )

    def source(self) -> str:
        if self.root in self.module.functions:
            code, fields = self.kernel_source()
        else:
            code, fields = [], ""
            self.variable_index(self.root)
        variables = [
            self.describe_variable(self.module.variables[name]) for name in self.variables
        ]  # may grow
        fields += (
            f" .variable_count = {len(variables)}, .variables = (const Variable[]){{{', '.join(variables)}}}"
        )
        head = [f"#define COUNTING {int(self.counted != 'nothing')}", '#include "device.h"']
        return "\n".join([*head, *code, f"const Unit unit = {{{fields}}};", ""])
