"""The physics settings of plans and operators."""

from __future__ import annotations

import difflib
import inspect
from collections.abc import Iterable, Mapping
from itertools import count, takewhile
from typing import Any, Literal, TypedDict

from ._errors import ArgumentError
from ._library import CData, call, choose, create, decode, encode, ffi, lib
from ._provider import Born, Provider, Real, Vanishes


class Options(TypedDict, total=False):
    """The keywords of Plan and Operators. Give both the same: kappa and the alpha cuts cancel between them.

    Attributes:
        masses: In GeV, by name or PDG code. By default {"t": 173, "b": 4.7}, and lighter quarks are massless.
        alpha_cut: One number in (0, 1], or a map of "ff", "fi", "if" and "ii". 1 by default.
        split_heavy: Massive quarks that get g -> Q Qbar dipoles, such as ["b"]. None by default.
        no_s_channel: Particles whose s-channel diagrams are left out, such as ["w+", "w-"] or "t~".
        no_t_channel: The same for the t-channel, and for colourless bosons only.
        born: A function of BornPoints that gives their correlators, in place of the built-in amplitudes.
        real: With `born`, a function of Points that gives the real process's |M|^2.
        vanishes: With `born`, a function of a Born's PDG codes. If it is true, its dipoles are left out.
        on_device: `born` and `real` get DeviceArrays and a stream, and need the cuda back end.
    """

    masses: Mapping[str, float] | Mapping[int, float] | Mapping[str | int, float]
    alpha_s: float
    kappa: float
    alpha_cut: float | Mapping[str, float]
    nf: int
    split_heavy: Iterable[str | int]
    tolerance: float
    alpha_em: float
    mz: float
    wz: float
    mw: float
    ww: float
    sin2w: float
    amplitudes: Literal["auto", "closed", "recursion", "none"]
    no_s_channel_w: bool
    no_s_channel: Iterable[str | int]
    no_t_channel: Iterable[str | int]
    born: Born
    real: Real
    vanishes: Vanishes
    on_device: bool


class _Parameter:
    """A row of the library's table of parameters."""

    def __init__(self, number: int, info: CData) -> None:
        self.number = number
        self.name, self.group, self.help = decode(info.name), decode(info.group), decode(info.help)
        self.is_flag = info.type == lib.DIPOLAR_VALUE_FLAG
        names = takewhile(bool, (info.choices[index] for index in count())) if info.choices else ()
        self.choices = {decode(name): index for index, name in enumerate(names)}

    def set(self, handle: CData, value: Any) -> None:
        if self.choices:
            value = choose(self.name, value, self.choices)
        call(lib.dipolar_options_set, handle, self.number, bool(value) if self.is_flag else value)


_TABLE = list(map(_Parameter, count(), takewhile(bool, map(lib.dipolar_parameter_describe, count()))))
_ALPHA_CUTS = {row.name: row for row in _TABLE if row.group == "alpha_cut"}
_PARAMETERS = {row.name: row for row in _TABLE if row.group != "alpha_cut"}
_KEYWORDS = Options.__optional_keys__ | _PARAMETERS.keys()
AMPLITUDES = _PARAMETERS["amplitudes"].choices
Options.__doc__ = "\n    ".join(
    [inspect.cleandoc(Options.__doc__ or ""), *(f"{row.name}: {row.help}" for row in _PARAMETERS.values())]
)


def particle_code(particle: str | int) -> int:
    code = ffi.new("int *")
    call(lib.dipolar_particle_code, encode(str(particle)), code)
    return int(code[0])


def snapshot(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are set, safe from later changes to the caller's maps and lists."""
    kept: dict[str, Any] = {}
    for name, value in options.items():
        if name not in _KEYWORDS:
            near = difflib.get_close_matches(name.lower(), _KEYWORDS, 1, 0.7)
            advice = f"the nearest is {near[0]!r}" if near else "dipolar.Options lists them"
            raise TypeError(f"there is no option {name!r}; {advice}")
        if value is None:
            continue
        if name in ("split_heavy", "no_s_channel", "no_t_channel"):
            value = (value,) if isinstance(value, str | int) else tuple(value)
        kept[name] = dict(value) if isinstance(value, Mapping) else value
    return kept


def _set_physics(handle: CData, options: Mapping[str, Any]) -> None:
    for particle, mass in dict(options.get("masses", {})).items():
        call(lib.dipolar_options_set_mass, handle, particle_code(particle), mass)
    for name, parameter in _PARAMETERS.items():
        if name in options:
            parameter.set(handle, options[name])
    cuts = options.get("alpha_cut", {})
    for kind, cut in (cuts if isinstance(cuts, Mapping) else dict.fromkeys(_ALPHA_CUTS, cuts)).items():
        choose("a kind of alpha_cut", kind, _ALPHA_CUTS).set(handle, cut)
    for quark in options.get("split_heavy", ()):
        call(lib.dipolar_options_split_heavy, handle, particle_code(quark))
    for particle in options.get("no_s_channel", ()):
        call(lib.dipolar_options_exclude_s_channel, handle, encode(str(particle)))
    for particle in options.get("no_t_channel", ()):
        call(lib.dipolar_options_exclude_t_channel, handle, encode(str(particle)))


def _set_provider(handle: CData, options: Mapping[str, Any]) -> Provider | None:
    if "born" not in options:
        if "real" in options or "vanishes" in options:
            raise ArgumentError("the options real and vanishes need born")
        if options.get("on_device"):
            raise ArgumentError("the option on_device needs born")
        return None
    if "amplitudes" in options:
        raise ArgumentError("born takes the place of the built-in amplitudes, so give one of the two options")
    on_device = bool(options.get("on_device"))
    provider = Provider(options["born"], options.get("real"), options.get("vanishes"), on_device)
    setter = lib.dipolar_options_set_device_provider if on_device else lib.dipolar_options_set_provider
    call(setter, handle, provider.struct)
    return provider


def create_options(options: Mapping[str, Any]) -> tuple[CData, Provider | None]:
    """A dipolar_options for a `snapshot`, and the provider that must outlive whatever is made from it."""
    handle = create(lib.dipolar_options_create, lib.dipolar_options_destroy)
    _set_physics(handle, options)
    return handle, _set_provider(handle, options)
