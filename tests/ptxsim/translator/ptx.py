"""PTX syntax: modules, declarations, statements and literals."""

import math
import re
import struct
from dataclasses import dataclass, field

NAME = r"[%$\w]+"
NOISE = re.compile(r"//.*|/\*(?s:.*?)\*/|\.(?:version|target|address_size|file|loc)[ \t].*")
HEADER = re.compile(rf"\.(entry|func)\s*(?:\(([^)]*)\))?\s*({NAME})\s*(?:\(([^)]*)\))?(.*)", re.S)
DECLARATION = re.compile(r"((?:\.\w+\s*(?:\d+\s*)?)+)([^=]*)(?:=(.*))?", re.S)
STATEMENT = re.compile(rf"\s*([{{}};]|{NAME}\s*:|[^;]+)")


class Unsupported(Exception):
    """Names the piece of PTX that cannot be translated."""


@dataclass
class Variable:
    name: str
    space: str
    type: str
    size: int
    align: int
    extern: bool
    initializer: list[str]


@dataclass
class Function:
    name: str
    is_kernel: bool
    params: list[Variable]  # results first
    directives: str
    body: str  # empty if only declared


@dataclass
class Module:
    variables: dict[str, Variable] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)


def bits(type_: str) -> int:
    return 8 if type_ == "pred" else int(type_[1:])


def round_up(value: int, multiple: int) -> int:
    return -(-value // multiple) * multiple


def literal(text: str, type_: str) -> int | None:
    """The bits of a literal of that type, or None if the text is no literal."""
    if re.fullmatch(r"0[fFdD][0-9a-fA-F]+", text):
        source = "f32" if text[1] in "fF" else "f64"
        if type_[0] != "f" or type_ == source:
            return int(text[2:], 16)
        number = float_value(int(text[2:], 16), source)
    elif match := re.fullmatch(r"(-?(?:0[xXbB][0-9a-fA-F]+|(0)?\d+))U?", text):
        number = int(match[1], 8 if match[2] else 0)
        if type_[0] != "f":
            return number % (1 << bits(type_))
    elif re.fullmatch(r"-?\d+\.\d*(e[-+]?\d+)?", text):
        number = float(text)
    else:
        return None
    return int.from_bytes(struct.pack("<f" if type_ == "f32" else "<d", number), "little")


def float_value(pattern: int, type_: str) -> float:
    return float(
        struct.unpack("<f" if type_ == "f32" else "<d", pattern.to_bytes(bits(type_) // 8, "little"))[0]
    )


def split_operands(text: str) -> list[str]:
    return re.findall(r"(?:\{[^}]*\}|\([^)]*\)|\[[^\]]*\]|[^,])+", re.sub(r"\s", "", text))


def parse_declaration(text: str) -> list[Variable]:
    """One declaration, which may list several names. A register range keeps its "<n>"."""
    text = re.sub(r"\.ptr\s*(\.\w+\s+)?\.align\s+\d+|\.attribute\([^)]*\)", "", text).strip()
    match = DECLARATION.fullmatch(text)
    space = match and re.search(r"\.(reg|param|local|shared|const|global)\b", match[1])
    type_ = match and re.search(r"\.(pred|[bsuf]\d+)\b", match[1])
    if not (match and space and type_) or re.search(r"\.v\d", match[1]):
        raise Unsupported(f"PTX declaration '{text[:200]}'")
    element, align = bits(type_[1]) // 8, re.search(r"\.align\s+(\d+)", match[1])
    alignment = int(align[1]) if align else element
    values = re.findall(r"[^\s,{}]+", match[3] or "")
    variables = []
    for declarator in split_operands(match[2]):
        count = math.prod(int(n or len(values)) for n in re.findall(r"\[(\d*)\]", declarator))
        name = declarator.split("[")[0]
        variables.append(
            Variable(name, space[1], type_[1], count * element, alignment, ".extern" in match[1], values)
        )
    return variables


def parse_params(text: str) -> list[Variable]:
    return [parse_declaration(param)[0] for param in text.split(",") if param.strip()]


def parse_module(text: str) -> Module:
    """Splits a module into variables and functions; bodies stay text until they are needed."""
    text, module = NOISE.sub("", text), Module()
    start = depth = opened = 0
    for mark in re.finditer(r"[{}]|;", text):
        if mark[0] == "{" and not depth:
            opened = mark.start()
        depth += (mark[0] == "{") - (mark[0] == "}")
        if depth:
            continue
        head = text[start : opened if mark[0] == "}" else mark.start()].strip()
        if mark[0] == "}" and head.endswith("="):
            continue  # an initializer; its semicolon follows
        start = mark.end()
        if header := HEADER.search(head):
            kind, results, name, params, directives = header.groups("")
            body = text[opened : mark.end()] if mark[0] == "}" else ""
            if body or name not in module.functions:
                signature = parse_params(results) + parse_params(params)
                module.functions[name] = Function(name, kind == "entry", signature, directives, body)
        elif head and not head.startswith((".section", ".pragma")):
            module.variables.update((variable.name, variable) for variable in parse_declaration(head))
    return module


def statements(body: str) -> list[str]:
    """Braces, labels (ending in a colon), directives and instructions, in order."""
    return [text.strip() for text in STATEMENT.findall(body) if text.strip() not in ("", ";")]
