#!/usr/bin/env python3
"""Runs heavy_pair.frm, and writes its result in stable forms to kernels/amplitudes/loops/pair_coefficients.h.

With --check it writes nothing, and fails if that file is out of date. Needs FORM, SymPy and clang-format.
"""

import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any, TypeAlias

import sympy

HERE = Path(__file__).resolve().parent
TARGET = HERE.parents[1] / "kernels/amplitudes/loops/pair_coefficients.h"

# The C name of each function: first those of one side of the collision, then those of the whole.
SIDE = {"La": "side->log", "Da": "side->dilog", "Ra": "side->log_rest"}
OTHER_SIDE = {"Lb": "other->log", "Db": "other->dilog", "Rb": "other->log_rest"}
CENTRAL = {
    "zeta2": "ZETA2",
    "Ls": "f->log_s",
    "Y1": "f->velocity.y_over_beta",
    "Y2": "f->triangle",
    "Soft": "f->velocity.soft",
    "Rs": "f->hard_rest",
    "Box": "f->box",
    "nf": "f->light_flavours",
    "Bubbles": "f->massive.bubble",
    "Triangles": "f->massive.triangle",
}
C_NAMES = SIDE | OTHER_SIDE | CENTRAL
ELIMINATED = ["tree", "crossing", "massive", "M", "LM", "BM", "CM", "Hard"]
VARIABLES = {
    "r": "f->r",
    "w": "f->w",
    "over_w": "f->over_w",
    "a": "side->a",
    "over_a": "side->over_a",
    "over_b": "other->over_a",
}

Rational: TypeAlias = Any  # a rational function of a and r
Sum: TypeAlias = Any  # a polynomial in the functions, with such coefficients

FIELD, A, R = sympy.field("a, r", sympy.QQ)
RING = sympy.ring([*C_NAMES, *ELIMINATED], FIELD)[0]
F = {str(generator): generator for generator in RING.gens}


def read_series(text: str) -> dict[int, Sum]:
    """FORM's sum of  eps^n*functions*Fraction(numerator, denominator),  by power of eps."""
    series: dict[int, Sum] = defaultdict(lambda: RING.zero)
    for factors, numerator, denominator in re.findall(r"\+?(.*?)Fraction\((.*?),(.*?)\)", text):
        powers = {name: int(power or 1) for name, power in re.findall(r"(\w+)(?:\^(-?\d+))?\*", factors)}
        term = RING(FIELD(sympy.sympify(numerator)) / FIELD(sympy.sympify(denominator)))
        order = powers.pop("eps", 0)
        for name, power in powers.items():
            term *= F[name] ** power
        series[order] += term
    return series


def mirror(total: Sum) -> Sum:
    """Exchanges k1 and k2."""
    a, n = FIELD.ring.gens[0], len(SIDE)
    return RING(
        {
            powers[n : 2 * n] + powers[:n] + powers[2 * n :]: FIELD(c.numer.compose(a, 1 - a))
            / FIELD(c.denom.compose(a, 1 - a))
            for powers, c in total.terms()
        }
    )


def add_crossed_diagrams(total: Sum, channel: str) -> Sum:
    if channel == "gluons":
        return total + mirror(total)
    return total.compose(F["crossing"], 0) + mirror(total.diff(F["crossing"]))


def to_four_dimensional_tree(series: dict[int, Sum]) -> tuple[Rational, Sum, Sum, Sum]:
    """The Born and the Laurent coefficients, multiplied by the tree in four dimensions over that in d."""
    born, first, second = (series[order].coeff(F["tree"]) for order in range(3))
    double = series[-2]
    single = series[-1] - double * (first / born)
    finite = series[0].compose(F["tree"], 0) - single * (first / born) - double * (second / born)
    return born, double, single, finite


def replace(total: Sum, monomial: Sum, replacement: Sum) -> Sum:
    return total + (replacement - monomial) * total.coeff(monomial)


def stabilise(total: Sum) -> Sum:
    """Trades functions for what is left of their Taylor series, so that no coefficient has a pole at
    threshold, at t = 0 or at u = 0, or grows with the mass of a quark in a loop."""
    beta2 = 1 - 4 * R
    total = replace(total, F["Hard"], 2 * F["Ls"] + ((2 * F["Ls"] - 4) / 3 + F["Rs"] * beta2) * beta2)
    for log, rest, u in (("La", "Ra", 1 - R / A), ("Lb", "Rb", 1 - R / (1 - A))):
        total = replace(total, F[log], (1 + F[rest] * u) * u)
    massive, mass2 = F["massive"], F["massive"] * F["M"] ** 2
    total = replace(total, mass2 * F["CM"], (F["Triangles"] - massive) / 6 - 2 * mass2 * F["BM"])
    return replace(total, massive * F["BM"], massive / 3 - 3 * F["Bubbles"] / 2 - 2 * mass2 * F["BM"])


def is_sum(text: str) -> bool:
    while "(" in text:
        text = re.sub(r"\([^()]*\)", "x", text)
    return " + " in text or " - " in text


def horner(polynomial: Any, variables: list[Any]) -> str:
    if polynomial.is_number:
        return str(polynomial)
    variable, text = variables[0], ""
    for coefficient in sympy.Poly(polynomial, variable).all_coeffs():
        if text:
            text = f"({text})" if is_sum(text) else text
            text = {"1": f"{variable}", "-1": f"-{variable}"}.get(text, f"{text} * {variable}")
        if coefficient != 0:
            text += (" + " if text else "") + horner(coefficient, variables[1:])
    return text.replace("+ -", "- ")


def power_of(base: str, power: int) -> list[str]:
    bare = base.removeprefix("(").removesuffix(")") if base.startswith("(") else base
    return [f"square({bare})"] * (power // 2) + [base] * (power % 2)


def print_term(coefficient: Rational, functions: list[str], central: bool) -> str:
    """Central terms are written in w = a b, which keeps its digits both forward and backward."""
    a, r, w = sympy.symbols("a r w")
    parts = [coefficient.numer.as_expr(), coefficient.denom.as_expr()]
    if central:
        parts = [sympy.rem(part, a * (1 - a) - w, a) for part in parts]
    number, factors = sympy.Integer(1), []
    for part, sign in zip(parts, (1, -1), strict=True):
        constant, found = sympy.factor_list(part)
        number *= constant**sign
        for factor, power in found:
            if factor == a - 1:
                factor, number = sympy.Symbol("b"), number * (-1) ** power
            text = str(factor) if factor.is_Symbol else f"({horner(factor, [r, w, a])})"
            inverse = f"over_{text}" if factor.is_Symbol else f"reciprocal{text}"
            factors += power_of(text if sign > 0 else inverse, power)
    size = str(abs(number)) if number.is_Integer else f"RATIO({abs(number.p)}, {number.q})"
    product = [size] * (size != "1") + factors + functions
    return ("- " if number < 0 else "+ ") + " * ".join(product or ["1"])


def print_function(name: str, total: Sum, sides: str = "") -> str:
    body = "real sum = splat(0);\n"
    for powers, coefficient in total.terms():
        functions = [power_of(C_NAMES[f], power) for f, power in zip(F, powers, strict=True) if power]
        term = print_term(coefficient, sum(functions, []), central=bool(sides))
        body += f"sum {term[0]}= {term[2:]};\n"
    body += f"return sum{sides};\n"
    used = [f"{local} = {source}" for local, source in VARIABLES.items() if re.search(rf"\b{local}\b", body)]
    if used:
        body = f"const real {', '.join(used)};\n{body}"
    unused = "".join(f"(void){p};\n" for p in ("f", "side", "other") if not re.search(rf"\b{p}\b", body))
    parameters = "const pair_functions *f, const pair_side *side, const pair_side *other"
    return f"KERNEL real {name}({parameters}) {{\n{unused}{body}}}\n\n"


def print_sum(name: str, total: Sum) -> str:
    """The terms of one side are printed once: the other side's are a multiple of their mirror image."""
    n = len(SIDE)
    side = RING({powers: c for powers, c in total.terms() if any(powers[:n]) and not any(powers[n : 2 * n])})
    mirrored = mirror(side)
    weight = total[mirrored.LM] / mirrored.LC
    calls = f" + {name}_side(f, side, other) " + print_term(
        weight, [f"{name}_side(f, other, side)"], central=False
    )
    return print_function(f"{name}_side", side) + print_function(
        name, total - side - mirrored * weight, calls
    )


def print_channel(channel: str, text: str) -> str:
    series = {order: add_crossed_diagrams(total, channel) for order, total in read_series(text).items()}
    born, double, single, finite = to_four_dimensional_tree(defaultdict(lambda: RING.zero, series))
    double_pole = (double * (1 / born)).as_expr()
    return (
        f"#define {channel.upper()}_DOUBLE_POLE RATIO({double_pole.p}, {double_pole.q})\n\n"
        + print_sum(f"{channel}_single_pole", single * (1 / born))
        + print_sum(f"{channel}_finite", stabilise(finite))
    )


def run(command: list[str], given: str = "") -> str:
    return subprocess.run(
        command, cwd=HERE, input=given, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def main() -> int:
    derived = re.sub(r"[\s\\]", "", run(["form", "-q", "-M", "heavy_pair.frm"]))
    channels = "\n".join(print_channel(*found) for found in re.findall(r"(\w+)=(.*?);", derived))
    source = f"""/* Generated by derivations/loops/generate.py: do not edit.
 *
 * 2 Re(M0* M1) for g g -> Q Qbar and q qbar -> Q Qbar at mu = m, summed over colours and spins, in units of
 * g_s^4 alpha_s / 2 pi. The poles are divided by the Born. `side` is that of the incoming antiquark. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_PAIR_COEFFICIENTS_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_PAIR_COEFFICIENTS_H

#include "kernels/amplitudes/loops/pair_functions.h"

{channels}
#endif
"""
    source = run(["clang-format", f"--assume-filename={TARGET}"], source)
    if sys.argv[1:] != ["--check"]:
        TARGET.write_text(source)
    elif TARGET.read_text() != source:
        print(f"{TARGET} differs from what the derivation gives", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
