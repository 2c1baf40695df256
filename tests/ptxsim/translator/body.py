"""Walks the statements of a function body and applies the rule of each instruction."""

import functools
import inspect
import re

from instructions import RULES, Handler
from ptx import Unsupported, parse_declaration, split_operands, statements
from routine import Routine, Symbol

INSTRUCTION = re.compile(r"(?:@\s*(!?[%$\w]+)\s+)?([\w.:]+)(.*)", re.S)
CLASSES = {  # an instruction is of the first class whose pattern its opcode begins with
    "branch": r"(?:bra|brx|call|ret|exit|trap|brkpt)\b",
    "atomic": r"(?:atom|red)\b",
    "memory": r"(?:ldu?|st|cp|prefetchu?)\b",
    "move": r"(?:mov|selp)\b",
    "sync": r"(?:bar|m?barrier|membar|fence|nanosleep|griddepcontrol"
    r"|shfl|vote|match|redux|elect|activemask)\b",
    "fp64": r".*\.f64",
    "fp32": r".*\.f32",
    "integer": r"",
}


@functools.cache
def find_class(opcode: str) -> str:
    return next(name for name, pattern in CLASSES.items() if re.match(pattern, opcode))


@functools.cache
def find_rule(opcode: str, operand_count: int) -> tuple[Handler, tuple[str, ...]]:
    for pattern, handler in RULES:
        if match := pattern.fullmatch(opcode):
            try:
                inspect.signature(handler).bind(None, *match.groups(), *range(operand_count))
            except TypeError:
                raise Unsupported("number of operands") from None
            return handler, match.groups()
    raise Unsupported("PTX instruction")


def translate_instruction(f: Routine, text: str) -> str:
    match = INSTRUCTION.fullmatch(text)
    if not match:
        raise Unsupported("PTX syntax")
    guard, opcode, operands = match[1], match[2], split_operands(match[3])
    opcode = opcode.replace(".f32.ftz", ".ftz.f32")  # cuRAND's inline PTX has them this way round
    handler, groups = find_rule(opcode, len(operands))
    f.counts[f"{find_class(opcode)}_instructions"] += 1  # even if its guard is false
    before = f.take_counts() if guard or find_class(opcode) == "branch" else ""
    code = handler(f, *groups, *operands)
    return (
        f"{before}if ({f.read(guard, 'pred')}) {{ {code}{f.take_counts()} }}"
        if guard
        else f"{before}{{ {code} }}"
    )


def labels_by_block(f: Routine, texts: list[str]) -> dict[int, dict[str, Symbol]]:
    """The labels of each block, by the position of its brace: they are in scope before they appear."""
    blocks: dict[int, dict[str, Symbol]] = {}
    open_blocks = []
    for position, text in enumerate(texts):
        if text == "{":
            open_blocks.append(blocks.setdefault(position, {}))
        elif text == "}":
            open_blocks.pop()
        elif text.endswith(":"):
            open_blocks[-1][text[:-1].strip()] = Symbol("label", f"label{f.new_number()}")
    return blocks


def translate_body(f: Routine) -> None:
    texts = statements(f.function.body)
    labels, label = labels_by_block(f, texts), ""
    for position, text in enumerate(texts):
        try:
            if text in ("{", "}"):
                f.scope = f.scope.new_child(labels[position]) if text == "{" else f.scope.parents
            elif text.endswith(":"):
                label = f.label(text[:-1].strip())
                f.lines.append(f"{f.take_counts()} {label}:;")
            elif text.startswith(".branchtargets"):
                f.branch_targets[label] = split_operands(text.removeprefix(".branchtargets"))
            elif not text.startswith("."):
                f.lines.append(translate_instruction(f, text))
            elif not text.startswith((".pragma", ".callprototype", ".calltargets")):
                for variable in parse_declaration(text):
                    f.declare(variable)
        except Unsupported as error:
            raise Unsupported(f"{error}: '{' '.join(text.split())}'") from None
    f.lines.append(f.take_counts())
