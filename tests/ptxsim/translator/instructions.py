"""The meaning of PTX instructions as C. An opcode must match a rule in full, modifiers included."""

import re
from collections.abc import Callable

from ptx import Unsupported, bits, split_operands
from routine import Routine

INT, FLOAT = r"[bsu](?:16|32|64)", r"f32|f64"
ANY = rf"[bsu](?:8|16|32|64)|b128|{FLOAT}"
SHARED = r"\.shared(?:::cta|::cluster)?"
ORDERING = r"\.(?:weak|volatile|relaxed|acquire|release|acq_rel|mmio|cta|cluster|gpu|sys)"
CACHING = r"\.(?:nc|ca|cg|cs|lu|cv|wb|wt|L[12]::(?:evict_\w+|no_allocate|\d+B))"
QUALIFIERS = rf"((?:{ORDERING}|{CACHING}|{SHARED}|\.(?:global|local|const|param(?:::\w+)?))*)"

Handler = Callable[..., str]  # takes the routine, the pattern's groups, then the operands
RULES: list[tuple[re.Pattern[str], Handler]] = []


def rule(pattern: str) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        RULES.append((re.compile(pattern), handler))
        return handler

    return register


def expression(pattern: str, types: str, template: str, waits: bool = False) -> None:
    """A rule "destination = template(a, b, ...)".

    T is the opcode's last type, W twice as wide, U unsigned, N bits.
    """

    def handler(f: Routine, type_: str, *operands: str) -> str:
        size = bits(type_)
        names = {"T": type_, "W": f"{type_[0]}{2 * size}", "U": f"u{size}", "N": str(size)}
        target, *sources = (names.get(name, name) for name in types.split())
        if len(operands) != 1 + len(sources):
            raise Unsupported("number of operands")
        f.unit.needs_fibers |= waits
        values = dict(zip("abcd", map(f.read, operands[1:], sources), strict=False))
        return f.write(operands[0], target, template.format(**names, **values))

    rule(pattern)(handler)


def statement(pattern: str, types: str, template: str, waits: bool = False) -> None:
    """A rule without a destination. A memory operand gives its address."""

    def handler(f: Routine, *operands: str) -> str:
        if len(operands) != len(types.split()):
            raise Unsupported("number of operands")
        f.unit.needs_fibers |= waits
        return template.format(
            *(f.read(o.strip("[]"), t) for o, t in zip(operands, types.split(), strict=False))
        )

    rule(pattern)(handler)


# Integers and bits.
for name, sign in {"add": "+", "sub": "-", r"mul\.lo": "*", "and": "&", "or": "|", "xor": "^"}.items():
    expression(rf"{name}\.({INT}|pred)", "T T T", f"{{a}} {sign} {{b}}")
for name, types, template in [
    (r"mul\.hi", "T T T", "({W}){a} * {b} >> {N}"),
    (r"mul\.wide", "W T T", "({W}){a} * {b}"),
    (r"mad\.lo", "T T T T", "{a} * {b} + {c}"),
    (r"mad\.hi", "T T T T", "(({W}){a} * {b} >> {N}) + {c}"),
    (r"mad\.wide", "W T T W", "({W}){a} * {b} + {c}"),
    (r"mul24\.lo", "T T T", "({a} << 8 >> 8) * ({b} << 8 >> 8)"),
    (r"mad24\.lo", "T T T T", "({a} << 8 >> 8) * ({b} << 8 >> 8) + {c}"),
    ("div", "T T T", "!{b} ? -1 : {b} < 0 && {b} == -1 ? -{a} : {a} / {b}"),
    ("rem", "T T T", "!{b} ? -1 : {b} < 0 && {b} == -1 ? 0 : {a} % {b}"),
    ("min", "T T T", "MIN({a}, {b})"),
    ("max", "T T T", "MAX({a}, {b})"),
    ("sad", "T T T T", "MAX({a}, {b}) - MIN({a}, {b}) + {c}"),
    ("abs", "T T", "{a} < 0 ? -{a} : {a}"),
    ("neg", "T T", "-{a}"),
    ("not", "T T", "~{a}"),
    ("cnot", "T T", "!{a}"),
    ("shl", "T T u32", "{b} < {N} ? {a} << {b} : 0"),
    ("shr", "T T u32", "{b} < {N} ? {a} >> {b} : -({a} < 0)"),
    (r"shf\.l\.wrap", "T T T u32", "((u64){b} << 32 | {a}) << ({c} & 31) >> 32"),
    (r"shf\.l\.clamp", "T T T u32", "((u64){b} << 32 | {a}) << MIN({c}, 32) >> 32"),
    (r"shf\.r\.wrap", "T T T u32", "((u64){b} << 32 | {a}) >> ({c} & 31)"),
    (r"shf\.r\.clamp", "T T T u32", "((u64){b} << 32 | {a}) >> MIN({c}, 32)"),
    ("popc", "u32 T", "__builtin_popcountll({a})"),
    ("clz", "u32 T", "{N} - 1 - top_bit({a})"),
    ("bfind", "u32 T", "top_bit({a} < 0 ? ~{a} : {a})"),
    (r"bfind\.shiftamt", "u32 T", "shift_amount(top_bit({a} < 0 ? ~{a} : {a}), {N})"),
    ("brev", "T T", "reverse_bits({a}) >> (64 - {N})"),
    ("bfe", "T T u8 u8", "extract_bits({a}, {b}, {c}, {N}, ({T})-1 < 0)"),
    ("bfi", "T T T u8 u8", "insert_bits({a}, {b}, {c}, {d})"),
    (r"bmsk\.clamp", "T u32 u32", "insert_bits(-1, 0, {a}, {b})"),
    (r"bmsk\.wrap", "T u32 u32", "insert_bits(-1, 0, {a} & 31, {b} & 31)"),
    (r"szext\.clamp", "T T u32", "extract_bits({a}, 0, MIN({b}, 32), 32, ({T})-1 < 0)"),
    (r"szext\.wrap", "T T u32", "extract_bits({a}, 0, {b} & 31, 32, ({T})-1 < 0)"),
    ("prmt", "T T T T", "permute_bytes((u64){b} << 32 | {a}, {c})"),
    ("lop3", "T T T T u8", "lookup_logic({a}, {b}, {c}, {d})"),
    ("fns", "T T u32 s32", "nth_set_bit({a}, {b}, {c})"),
    (r"cvta(?:\.to)?\.(?:global|const|local|param(?:::entry)?)", "T T", "{a}"),
    (f"cvta{SHARED}", "T T", "(u64)M.shared + (u32){a}"),
    (rf"cvta\.to{SHARED}", "T T", "{a} - (u64)M.shared"),
]:
    expression(rf"{name}\.({INT})", types, template)
expression(r"not\.(pred)", "T T", "!{a}")
expression(rf"selp\.({ANY})", "T T T pred", "{c} ? {a} : {b}")


@rule(r"(add|sub|mad)(c)?(?:\.(lo|hi))?(\.cc)?\.([su](?:32|64))")
def with_carry(
    f: Routine, name: str, carry_in: str, half: str, carry_out: str, type_: str, d: str, *sources: str
) -> str:
    size = bits(type_)
    *factors, last = (f.read(source, type_) for source in sources)
    first = factors[0]
    if name == "mad":
        first = f"(({type_[0]}{2 * size}){first} * {factors[1]} >> {size if half == 'hi' else 0})"
    # Subtraction is a + ~b + 1, so its flag means "no borrow": nvcc's 128-bit division reads it with addc.
    last, initial = (f"~{last}", 1) if name == "sub" else (last, 0)
    incoming = "carry" if carry_in else initial
    code = f"u{2 * size} t = (u{2 * size})(u{size}){first} + (u{size}){last} + {incoming};"
    return code + f.write(d, type_, "t") + (f"carry = t >> {size};" if carry_out else "")


# Floating point. Approximate instructions give the correctly rounded result, or nearly.
FLOAT_OPERATIONS = {  # the C expression, and the counter for FP64
    "add": ("a + b", "add"),
    "sub": ("a - b", "add"),
    "mul": ("a * b", "mul"),
    "fma": ("MATH(fma, a, b, c)", "fma"),
    "mad": ("MATH(fma, a, b, c)", "fma"),
    "div": ("a / b", "div"),
    "rcp": ("1 / a", "div"),
    "sqrt": ("MATH(sqrt, a)", "sqrt"),
    "rsqrt": ("1 / __builtin_sqrtl(a)", "sqrt"),
    "neg": ("-a", ""),
    "abs": ("MATH(fabs, a)", ""),
    "copysign": ("MATH(copysign, b, a)", ""),
    "min": ("a != a || b < a || (a == b && __builtin_signbit(b)) ? b : a", ""),
    "max": ("a != a || b > a || (a == b && __builtin_signbit(a)) ? b : a", ""),
    "ex2": ("__builtin_exp2(a)", ""),
    "lg2": ("__builtin_log2(a)", ""),
    "sin": ("__builtin_sin(a)", ""),
    "cos": ("__builtin_cos(a)", ""),
    "tanh": ("__builtin_tanh(a)", ""),
}


def flushed(value: str, type_: str, ftz: str | None) -> str:
    return f"flush_f32({value})" if ftz and type_ == "f32" else value


def rounded(inputs: list[str], source: str, target: str, value: str, mode: str | None) -> str:
    """C that leaves value(a, b, c) in t. Volatile variables pin it between the two mode switches."""
    directed = mode in ("rz", "rm", "rp")
    pin = "volatile " if directed else ""
    load, compute = (
        f"{pin}{source} {', '.join(map('='.join, zip('abc', inputs, strict=False)))};",
        f"{pin}{target} t = {value};",
    )
    return (
        f"{load} set_rounding(ROUND_{mode}); {compute} set_rounding(ROUND_rn);"
        if directed
        else load + compute
    )


@rule(r"(rcp|rsqrt)\.approx\.ftz\.f64")
def seed(f: Routine, name: str, d: str, a: str) -> str:
    f.counts["fp64_approx"] += 1
    root = "__builtin_sqrt" if name == "rsqrt" else ""
    return f.write(d, "f64", f"upper_word(1 / {root}(upper_word({f.read(a, 'f64')})))")


@rule(rf"({'|'.join(FLOAT_OPERATIONS)})(?:\.(r[nzmp]|approx|full))?(\.ftz)?(\.sat)?\.({FLOAT})")
def arithmetic(
    f: Routine, name: str, mode: str, ftz: str, saturate: str, type_: str, d: str, *sources: str
) -> str:
    value, counter = FLOAT_OPERATIONS[name]
    if len(sources) != len(set(re.findall(r"\b[abc]\b", value))):
        raise Unsupported("number of operands")
    if counter and type_ == "f64":
        f.counts[f"fp64_{counter}"] += 1
    code = rounded(
        [flushed(f.read(source, type_), type_, ftz) for source in sources], type_, type_, value, mode
    )
    return code + f.write(d, type_, flushed("saturate(t)" if saturate else "t", type_, ftz))


@rule(rf"cvt(?:\.(r[nzmp])(i)?)?(\.ftz)?(\.sat)?\.({ANY})\.({ANY})")
def convert(
    f: Routine, mode: str, integral: str, ftz: str, saturate: str, target: str, source: str, d: str, a: str
) -> str:
    value = flushed(f.read(a, source), source, ftz)
    if integral:
        value, mode = (
            f"MATH({ {'rn': 'rint', 'rz': 'trunc', 'rm': 'floor', 'rp': 'ceil'}[mode] }, {value})",
            "",
        )
    if target[0] == "f":
        code = rounded([value], source, target, "a", mode)
        return code + f.write(d, target, flushed("saturate(t)" if saturate else "t", target, ftz))
    size, signed = bits(target), target[0] == "s"
    low, high = f"({target}){signed << size - 1}ull", f"({target}){(1 << size - signed) - 1}ull"
    if source[0] == "f":
        nan = f"({target}){(source == 'f64' or size == 64) << size - 1}ull"
        limit = f"0x1p{size - signed}"
        return f"{source} t = {value};" + f.write(
            d, target, f"t != t ? {nan} : t <= {low} ? {low} : t >= {limit} ? {high} : ({target})t"
        )
    return f.write(d, target, f"MAX(MIN((s128){value}, {high}), {low})" if saturate else value)


for name, test in {"finite": "isfinite", "infinite": "isinf", "notanumber": "isnan"}.items():
    expression(rf"testp\.{name}\.({FLOAT})", "pred T", f"__builtin_{test}({{a}})")

COMPARISONS = {
    **{"eq": "a == b", "ne": "a < b || a > b", "lt": "a < b", "le": "a <= b", "gt": "a > b", "ge": "a >= b"},
    **{"lo": "a < b", "ls": "a <= b", "hi": "a > b", "hs": "a >= b", "num": "a == a && b == b"},
    **{"equ": "!(a < b || a > b)", "neu": "a != b", "nan": "a != a || b != b"},
    **{"ltu": "!(a >= b)", "leu": "!(a > b)", "gtu": "!(a <= b)", "geu": "!(a < b)"},
}


@rule(rf"setp?\.({'|'.join(COMPARISONS)})(?:\.(and|or|xor))?(\.ftz)?(?:\.([suf]32))?\.({INT}|{FLOAT})")
def compare(
    f: Routine, name: str, logic: str, ftz: str, target: str, type_: str, d: str, a: str, b: str, c: str = ""
) -> str:
    code = rounded(
        [flushed(f.read(x, type_), type_, ftz) for x in (a, b)], type_, "pred", COMPARISONS[name], None
    )
    combine = ""
    if logic:
        code, combine = (
            f"{code} pred c = {f.read(c, 'pred')};",
            {"and": " & c", "or": " | c", "xor": " ^ c"}[logic],
        )
    if target:
        return code + f.write(d, target, f"(t{combine}) ? {1 if target == 'f32' else -1} : 0")
    return code + "".join(
        f.write(p, "pred", value + combine) for p, value in zip(d.split("|"), ("t", "!t"), strict=False)
    )


# Moves and memory.
def elements(operand: str) -> list[str]:
    return operand.strip("{}").split(",")


def space_of(qualifiers: str) -> str | None:
    match = re.search(r"global|shared|local|const|param", qualifiers)
    return match[0] if match else None


@rule(rf"mov\.({ANY}|pred)")
def move(f: Routine, type_: str, d: str, a: str) -> str:
    targets, sources = elements(d), elements(a)
    if len(targets) == len(sources) == 1:
        return f.write(targets[0], type_, f.read(sources[0], type_))
    step_in, step_out = bits(type_) // len(sources), bits(type_) // len(targets)
    whole = " | ".join(f"({type_}){f.read(s, f'b{step_in}')} << {i * step_in}" for i, s in enumerate(sources))
    return f"{type_} t = {whole};" + "".join(
        f.write(t, f"b{step_out}", f"t >> {i * step_out}") for i, t in enumerate(targets)
    )


def pause(f: Routine) -> str:
    """Lets other threads run, for this one may be polling for what they write."""
    f.unit.needs_fibers = True
    return "ptxsim_pause();"


@rule(rf"ldu?{QUALIFIERS}(?:\.v[248])?\.({ANY})")
def load(f: Routine, qualifiers: str, type_: str, d: str, address: str) -> str:
    targets = elements(d)
    pointer = f.pointer(address, space_of(qualifiers), len(targets) * bits(type_) // 8, "LOAD")
    code = f"{type_} *p = ({type_} *){pointer};"
    code += "".join(f.write(target, type_, f"p[{i}]") for i, target in enumerate(targets))
    return code + (pause(f) if re.search(r"volatile|relaxed|acquire|\.cv", qualifiers) else "")


@rule(rf"st{QUALIFIERS}(?:\.v[248])?\.({ANY})")
def store(f: Routine, qualifiers: str, type_: str, address: str, a: str) -> str:
    sources = elements(a)
    pointer = f.pointer(address, space_of(qualifiers), len(sources) * bits(type_) // 8, "STORE")
    code = f"{type_} *p = ({type_} *){pointer};"
    return code + "".join(
        f"p[{i}] = {f.read(source, type_)};" for i, source in enumerate(sources) if source != "_"
    )


ATOMICS = {
    **{"add": "t + a", "and": "t & a", "or": "t | a", "xor": "t ^ a", "min": "MIN(t, a)", "max": "MAX(t, a)"},
    **{"inc": "t >= a ? 0 : t + 1", "dec": "!t || t > a ? a : t - 1", "exch": "a", "cas": "t == a ? b : t"},
}


@rule(rf"(atom|red){QUALIFIERS}\.({'|'.join(ATOMICS)}){QUALIFIERS}\.({ANY})")
def atomic(f: Routine, kind: str, before: str, name: str, after: str, type_: str, *operands: str) -> str:
    d, address, *sources = operands if kind == "atom" else ("_", *operands)
    space, value = space_of(before + after), ATOMICS[name]
    if type_ == "f32" and space != "shared":
        value = "flush_f32(flush_f32(t) + flush_f32(a))"
    if type_ == "f64":
        f.counts["fp64_add"] += 1
    code = f"{type_} *p = ({type_} *){f.pointer(address, space, bits(type_) // 8, 'ATOMIC')};"
    code += rounded([f.read(source, type_) for source in sources], type_, type_, "*p", None)
    return f"{code} *p = {value};" + f.write(d, type_, "t") + (pause(f) if name in ("cas", "exch") else "")


@rule(r"isspacep\.(global|shared|local)")
def is_space(f: Routine, space: str, d: str, a: str) -> str:
    return f.write(d, "pred", f"is_{space}({f.read(a, 'u64')})")


@rule(
    r"membar\.(?:cta|gl|sys)|fence(?:\.[\w:]+)+|prefetchu?(?:\.global|\.local)?\.L[12]"
    r"|griddepcontrol\.(?:wait|launch_dependents)|cp\.async\.(?:commit_group|wait_group|wait_all)"
)
def already_ordered(f: Routine, *operands: str) -> str:
    """One thread runs at a time, kernels do not overlap and copies finish at once."""
    return ""


@rule(rf"cp\.async\.c[ag]{SHARED}\.global(?:{CACHING})?")
def copy_async(f: Routine, to: str, source: str, size: str, filled: str = "") -> str:
    addresses = f"{f.read(to[1:-1], 'u32')}, {f.read(source[1:-1], 'u64')}"
    return f"copy_to_shared({addresses}, {size}, {f.read(filled or size, 'u32')});"


MBARRIER = rf"(?:{ORDERING})*{SHARED}\.b64"
statement(
    rf"cp\.async\.bulk{SHARED}\.global\.mbarrier::complete_tx::bytes",
    "u32 u64 u32 u32",
    "copy_bulk({}, {}, {}, {});",
)
statement(rf"mbarrier\.init{MBARRIER}", "u32 u32", "mbarrier_init({}, {});")


@rule(rf"mbarrier\.arrive\.expect_tx{MBARRIER}")
def mbarrier_arrive(f: Routine, d: str, address: str, size: str) -> str:
    return f.write(d, "b64", f"mbarrier_update({f.read(address[1:-1], 'u32')}, 1, {f.read(size, 'u32')})")


@rule(rf"mbarrier\.(?:try|test)_wait\.parity{MBARRIER}")
def mbarrier_wait(f: Routine, d: str, address: str, parity: str) -> str:
    return pause(f) + f.write(
        d, "pred", f"mbarrier({f.read(address[1:-1], 'u32')})->phase != ({f.read(parity, 'u32')} & 1)"
    )


# Barriers and warps.
BARRIER = r"bar(?:rier)?(?:\.cta)?"
for pattern, types, template in [
    (rf"{BARRIER}\.red\.(?:popc|or)(?:\.aligned)?\.(u32|pred)", "T u32 pred", "ptxsim_barrier({a}, -1, {b})"),
    (rf"{BARRIER}\.red\.and(?:\.aligned)?\.(pred)", "T u32 pred", "!ptxsim_barrier({a}, -1, !{b})"),
    (r"vote\.(?:sync\.ballot|ballot\.sync)\.(b32)", "T pred u32", "ballot({b}, {a})"),
    (r"vote\.(?:sync\.any|any\.sync)\.(pred)", "T pred u32", "ballot({b}, {a})"),
    (r"vote\.(?:sync\.all|all\.sync)\.(pred)", "T pred u32", "!ballot({b}, !{a})"),
    (r"vote\.(?:sync\.uni|uni\.sync)\.(pred)", "T pred u32", "all_equal({b}, {a})"),
    (r"match\.any\.sync\.(b32|b64)", "u32 T u32", "ptxsim_warp(MATCH, {b}, {a}, 0)"),
]:
    expression(pattern, types, template, waits=True)
for name in ("add", "min", "max", "and", "or", "xor"):
    expression(
        rf"redux\.sync\.{name}\.([bsu]32)",
        "T T u32",
        f"ptxsim_warp(REDUCE_{name.upper()}, {{b}}, {{a}}, 0)",
        waits=True,
    )
statement(r"bar\.warp\.sync", "u32", "ballot({}, 0);", waits=True)
statement(r"nanosleep\.u32", "u32", "ptxsim_pause();", waits=True)


def warp_result(f: Routine, d: str, value: str, predicate: str) -> str:
    f.unit.needs_fibers = True
    return "".join(map(f.write, d.split("|"), ("b32", "pred"), (value, predicate)))


@rule(rf"{BARRIER}\.sync(?:\.aligned)?")
def barrier(f: Routine, number: str, threads: str = "-1") -> str:
    f.unit.needs_fibers = True
    return f"ptxsim_barrier({f.read(number, 'u32')}, {f.read(threads, 'u32')}, 0);"


@rule(r"shfl\.sync\.(up|down|bfly|idx)\.b32")
def shuffle(f: Routine, mode: str, d: str, *sources: str) -> str:
    code = f"u64 t = shuffle(SHUFFLE_{mode}, {', '.join(f.read(source, 'b32') for source in sources)});"
    return code + warp_result(f, d, "t", "t >> 32")


@rule(r"match\.all\.sync\.(b32|b64)")
def match_all(f: Routine, type_: str, d: str, a: str, mask: str) -> str:
    return f"u32 t = all_equal({f.read(mask, 'u32')}, {f.read(a, type_)});" + warp_result(f, d, "t", "t")


@rule(r"elect\.sync")
def elect(f: Routine, d: str, mask: str) -> str:
    return f"u32 t = __builtin_ctz(ballot({f.read(mask, 'u32')}, 1));" + warp_result(f, d, "t", "t == LANE")


@rule(r"activemask\.b32")
def active_mask(f: Routine, d: str) -> str:
    return warp_result(f, d, f"ptxsim_warp(ACTIVE, path_to({f.new_number()}), 0, 0)", "")


# Control flow.
statement(r"ret(?:\.uni)?", "", "goto done;")
statement(r"trap|brkpt", "", 'ptxsim_trap("trap instruction");')


@rule(r"exit")
def leave(f: Routine) -> str:
    f.unit.needs_fibers |= not f.function.is_kernel
    return "goto done;" if f.function.is_kernel else "ptxsim_exit();"


@rule(r"bra(?:\.uni)?")
def branch(f: Routine, label: str) -> str:
    return f"goto {f.label(label)};"


@rule(r"brx\.idx(?:\.uni)?")
def branch_indexed(f: Routine, index: str, table: str) -> str:
    cases = "".join(
        f"case {i}: goto {f.label(label)};" for i, label in enumerate(f.branch_targets[f.label(table)])
    )
    return f'switch ({f.read(index, "u32")}) {{ {cases} }} ptxsim_trap("branch index out of range");'


@rule(r"call(?:\.uni)?")
def call(f: Routine, *operands: str) -> str:
    target = next(operand for operand in operands if operand[0] != "(")
    names = [name for operand in operands if operand[0] == "(" for name in split_operands(operand[1:-1])]
    if any(name not in f.scope or f.scope[name].space != "param" for name in names):
        raise Unsupported("argument outside .param space")
    direct = target in f.unit.module.functions
    f.unit.calls_indirectly |= not direct
    callee = f.unit.function(target) if direct else f"callee({f.read(target, 'u64')})"
    arguments = ", ".join(f"(u8 *){f.scope[name].code}" for name in names)
    enter = f"u64 t = M.thread->call_path; M.thread->call_path = path_to({f.new_number()});"
    return f"{enter} {callee}((u8 *[]){{{arguments}}}); M.thread->call_path = t;"
