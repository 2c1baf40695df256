"""One PTX function on its way to C: its scopes, storage and operands."""

from __future__ import annotations

import math
import re
from collections import ChainMap, Counter
from typing import TYPE_CHECKING, NamedTuple

from ptx import NAME, Function, Unsupported, Variable, bits, float_value, literal, round_up

if TYPE_CHECKING:
    from unit import Unit

SPECIAL = {
    **{f"%{name}.{axis}": f"M.{name}.{axis}" for name in ("ntid", "ctaid", "nctaid") for axis in "xyz"},
    **{f"%tid.{axis}": f"M.thread->tid.{axis}" for axis in "xyz"},
    **dict.fromkeys(("%clock", "%clock64", "%globaltimer"), "__builtin_ia32_rdtsc()"),
    "%laneid": "LANE",
    "%warpid": "M.thread->warp",
    "%lanemask_eq": "(1u << LANE)",
    "%lanemask_lt": "((1u << LANE) - 1)",
    "%lanemask_le": "((2u << LANE) - 1)",
    "%lanemask_gt": "(-2u << LANE)",
    "%lanemask_ge": "(-1u << LANE)",
    "%dynamic_smem_size": "M.dynamic_bytes",
    "%total_smem_size": "M.shared_bytes",
    "%smid": "0",
    "WARP_SZ": "32",
}
ACCESSORS = {"global": "global", "shared": "shared", "local": "local", "const": "constant"}  # by state space


class Symbol(NamedTuple):
    space: str  # a PTX state space, or "label"
    code: str  # the C name of a register or label, or the C expression for an address
    type: str = ""
    of_kernel: bool = False  # tells a kernel's parameter from the arguments and results of calls


class Routine:
    def __init__(self, unit: Unit, function: Function) -> None:
        self.unit, self.function = unit, function
        self.signature = (
            f"void {unit.function(function.name)}({'void' if function.is_kernel else 'u8 **arguments'})"
        )
        self.scope: ChainMap[str, Symbol] = ChainMap()
        self.branch_targets: dict[str, list[str]] = {}
        self.storage: dict[str, str] = {}  # C declarations of the names in use
        self.shared: list[Variable] = []  # kept alive, as the unit knows them by identity
        self.lines: list[str] = []
        self.counts: Counter[str] = (
            Counter()
        )  # what to add to the C struct Counts since the last branch or label
        self.param_layout: list[tuple[int, int]] = []
        self.param_bytes = self.frame_bytes = self.last_number = 0
        self.frame_align = 16
        for index, param in enumerate(function.params):
            self.bind_param(index, param)

    def bind_param(self, index: int, param: Variable) -> None:
        if param.space != "param":
            raise Unsupported(f"register parameter of {self.function.name}")
        if self.function.is_kernel:
            offset = round_up(self.param_bytes, param.align)
            self.param_layout.append((offset, param.size))
            self.param_bytes = offset + param.size
            self.scope[param.name] = Symbol("param", f"(u64)(M.params + {offset})", of_kernel=True)
        elif re.search(rf",\s*{re.escape(param.name)}\s*;", self.function.body):  # its address is taken
            self.scope[param.name] = Symbol("param", self.frame_slot(param))
            self.lines.append(
                f"__builtin_memcpy((u8 *){self.scope[param.name].code}, arguments[{index}], {param.size});"
            )
        else:
            self.scope[param.name] = Symbol("param", f"(u64)arguments[{index}]")

    def new_number(self) -> int:
        self.last_number += 1
        return self.last_number

    def frame_slot(self, variable: Variable) -> str:
        offset = round_up(self.frame_bytes, variable.align)
        self.frame_bytes, self.frame_align = offset + variable.size, max(self.frame_align, variable.align)
        return f"(frame + {offset})"

    def declare(self, variable: Variable) -> None:
        name = variable.name
        if variable.space == "reg":
            name, code = re.sub(r"<\d+>", "<>", name), f"r{self.new_number()}"
        elif variable.space == "local":
            code = self.frame_slot(variable)
        elif variable.space == "shared":
            self.shared.append(variable)
            code = self.unit.shared_address(variable)
        elif variable.space == "param":
            array = f"p{self.new_number()}"
            self.storage[array], code = f"_Alignas(16) u8 {array}[{variable.size}];", f"(u64){array}"
        else:
            raise Unsupported(f"{variable.space} variable {name} inside a function")
        self.scope[name] = Symbol(variable.space, code, variable.type)

    def lookup(self, name: str) -> Symbol | None:
        symbol = self.scope.get(name)
        stem = name.rstrip("0123456789")
        if not symbol and stem != name and (family := self.scope.get(stem + "<>")):
            symbol = family._replace(code=f"{family.code}_{name[len(stem) :]}")
        if symbol and symbol.space == "reg":
            self.storage[symbol.code] = f"{symbol.type} {symbol.code} = 0;"
        return symbol

    def read(self, operand: str, type_: str) -> str:
        """The C expression of that type for a source operand."""
        if operand[0] == "!":
            return f"(!{self.read(operand[1:], type_)})"
        if (pattern := literal(operand, type_)) is not None:
            if type_[0] == "f" and math.isfinite(value := float_value(pattern, type_)):
                return f"(({type_}){value.hex()})"
            return reinterpret(f"{pattern:#x}ull", "b64", type_)
        if operand in SPECIAL:
            return f"(({type_}){SPECIAL[operand]})"
        if not (match := re.fullmatch(rf"({NAME})(?:\+(-?\w+)|(-\w+))?", operand)):
            raise Unsupported(f"operand {operand}")
        symbol = self.lookup(match[1]) or Symbol("module", self.unit.address(match[1]))
        if offset := match[2] or match[3]:
            return f"(({type_})({symbol.code} + {offset}))"
        return reinterpret(symbol.code, symbol.type if symbol.space == "reg" else "b64", type_)

    def write(self, operand: str, type_: str, value: str) -> str:
        """The C statement that stores a value of that type; a wider register extends it as the type says."""
        if operand == "_":
            return f"(void)({value});"
        symbol = self.lookup(operand)
        if not symbol or symbol.space != "reg":
            raise Unsupported(f"operand {operand}")
        return f"{symbol.code} = {reinterpret(f'({type_})({value})', type_, symbol.type)};"

    def pointer(self, operand: str, space: str | None, size: int, access: str) -> str:
        """The C expression for the checked host pointer behind a memory operand."""
        base, address = re.split(r"[-+]", operand[1:-1])[0], self.read(operand[1:-1], "u64")
        symbol = self.lookup(base)
        if space == "param" and symbol and symbol.space == "param":
            counter = "argument_bytes_loaded" if access == "LOAD" else "argument_bytes_stored"
            self.counts["param_bytes_loaded" if symbol.of_kernel else counter] += size
            return f"(u8 *){address}"
        if (
            not space
            and (declared := symbol or self.unit.module.variables.get(base))
            and declared.space == "shared"
        ):
            space = "shared"
        if self.unit.counted == "warps" and (space in ("global", None) or access == "ATOMIC"):
            address = f"traced({address}, {access}, __LINE__)"  # each instruction has a line of its own
        return f"at_{ACCESSORS.get(space or '', 'generic')}({address}, {size}, {access})"

    def label(self, name: str) -> str:
        if name not in self.scope:
            raise Unsupported(f"branch target {name}")
        return self.scope[name].code

    def take_counts(self) -> str:
        code = "".join(f"M.counts.{name} += {count};" for name, count in self.counts.items())
        self.counts.clear()
        return "" if self.unit.counted == "nothing" else code

    def source(self) -> str:
        head, tail = ["u32 carry = 0;", *self.storage.values()], ""
        if not self.function.is_kernel:
            head.append("check_stack();")
        if self.frame_bytes:
            size = round_up(self.frame_bytes, self.frame_align)
            head.append(f"u64 outer = M.thread->local_used, frame = push_frame({size}, {self.frame_align});")
            tail = "M.thread->local_used = outer;"
        return "\n".join([f"static {self.signature} {{", *head, *self.lines, f"done: {tail} return; }}"])


def reinterpret(code: str, source: str, target: str) -> str:
    """Converts between integer types, and keeps the bits between those and floating-point types."""
    if source == target:
        return code
    if source[0] == "f":
        return reinterpret(f"bits_{source}({code})", f"b{bits(source)}", target)
    return f"as_{target}({code})" if target[0] == "f" else f"(({target}){code})"
