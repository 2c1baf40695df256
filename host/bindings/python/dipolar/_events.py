"""Reading event files."""

from __future__ import annotations

import functools
import os
import warnings
from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, Final, Literal, cast

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError, Error, InputError
from ._library import CData, FilePath, check, choose, create, decode, encode, ffi, lib, struct
from ._options import Options, create_options, snapshot
from ._plan import Legs, Plan

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LEVELS = {
    "hard": lib.DIPOLAR_LEVEL_HARD,
    "production": lib.DIPOLAR_LEVEL_PRODUCTION,
    "final": lib.DIPOLAR_LEVEL_FINAL,
}
_RESHUFFLES = {
    "auto": lib.DIPOLAR_RESHUFFLE_AUTO,
    "all": lib.DIPOLAR_RESHUFFLE_ALL,
    "none": lib.DIPOLAR_RESHUFFLE_NONE,
}
_KEPT_PLANS = 1024


class _Pile:
    """The events of one kind, as they come from the file."""

    def __init__(self, record: CData) -> None:
        self.count = record.legs
        lists = (ffi.unpack(x, record.legs) if x else () for x in (record.flavours, record.masses))
        flavours, masses = map(tuple, lists)
        resonances = tuple((x.flavour, x.legs) for x in record.resonances[0 : record.resonance_count])
        self.legs = Legs(record.incoming, flavours, masses, resonances)
        self.obstacle = decode(record.reason) + (f"; try {decode(record.remedy)}" if record.remedy else "")
        if not self.obstacle and not record.flavours:
            self.obstacle = "the file does not name its process, so make the Plan yourself"
        self.momenta, self.weights, self.numbers = bytearray(), array("d"), array("q")


class Events:
    """Events that share their flavours, masses and resonances, in the order read. `len` counts them.

    Attributes:
        momenta: (events, legs, 4), the incoming legs first.
        flavours, masses: Of the legs; empty for a table of momenta.
        index: (events,) Their places in the input, counted from 0 through all files.
        file_weight: (events,) The nominal weights; NaN if the file has none.
        group: (events,) Numbers the file's event groups. A single event is a group of its own.
        is_counter_event: (events,)
    """

    def __init__(self, pile: _Pile, planner: Callable[[Legs], Plan]) -> None:
        self._legs, self._obstacle, self._planner = pile.legs, pile.obstacle, planner
        index, group, role = np.frombuffer(pile.numbers, np.int64).reshape(-1, 3).T
        self.momenta: Final[NDArray[np.float64]] = np.frombuffer(pile.momenta).reshape(
            len(index), pile.count, 4
        )
        self.flavours: Final = pile.legs.flavours
        self.masses: Final = pile.legs.masses
        self.index: Final[NDArray[np.int64]] = index
        self.file_weight: Final[NDArray[np.float64]] = np.frombuffer(pile.weights)
        self.group: Final[NDArray[np.int64]] = group
        self.is_counter_event: Final[NDArray[np.bool_]] = role == lib.DIPOLAR_ROLE_COUNTER

    @property
    def plan(self) -> Plan:
        """The plan of their process, with their masses. Raises the `problem`, if there is one."""
        if self._obstacle:
            raise InputError(self._obstacle)
        return self._planner(self._legs)

    @property
    def problem(self) -> str | None:
        """Why they have no `plan`, and the setting that would help the first of them; or None."""
        try:
            _ = self.plan
        except Error as failure:
            return str(failure)
        return None

    def __len__(self) -> int:
        return len(self.index)

    def __repr__(self) -> str:
        names = [decode(lib.dipolar_particle_name(code)) or str(code) for code in self.flavours]
        names.insert(self._legs.incoming, ">")
        kind = " ".join(names) if self.flavours else f"{self.momenta.shape[1]} legs"
        return f"<Events: {len(self)} of {kind}>"


def _plan_of(options: dict[str, Any], legs: Legs) -> Plan:
    plan = Plan(cast(str, legs), **options)
    if legs.resonances and plan.shortfall:
        warnings.warn(f"these events get no weight. {plan.shortfall}", stacklevel=4)
    return plan


class _Planner:
    """Plans each process of a file once."""

    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options
        self._plan = functools.lru_cache(_KEPT_PLANS)(functools.partial(_plan_of, options))

    def __call__(self, legs: Legs) -> Plan:
        return self._plan(legs)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Planner, (self._options,)


def _gather(reader: CData, indices: range, piles: dict[object, _Pile]) -> bool:
    """Sorts the next events into `piles`, and tells whether the file may have more."""
    slot, error = ffi.new("const dipolar_record **"), ffi.new("dipolar_error *")
    read, buffer, int_bytes, double_bytes = lib.dipolar_reader_next, ffi.buffer, ffi.sizeof("int"), 8
    resonance_bytes = ffi.sizeof("dipolar_resonance")
    for index in indices:
        check(read(reader, slot, error), error)
        record = slot[0]
        if not record:
            return False
        for note in range(record.note_count):
            warnings.warn(decode(record.notes[note]), stacklevel=3)
        legs = record.legs
        kind = (
            record.incoming or legs,
            record.flavours and buffer(record.flavours, legs * int_bytes)[:],
            record.obstacle or (record.masses and buffer(record.masses, legs * double_bytes)[:]),
            record.resonance_count and buffer(record.resonances, record.resonance_count * resonance_bytes)[:],
        )
        pile = piles.get(kind) or piles.setdefault(kind, _Pile(record))
        pile.momenta += buffer(record.momenta, legs * 4 * double_bytes)
        pile.weights.append(record.weight)
        pile.numbers.extend((index, record.group, record.role))
    return True


def _batches(reader: CData, size: int, planner: _Planner) -> Iterator[Events]:
    first, more, fault = 0, True, None
    with reader:
        while more:
            piles: dict[object, _Pile] = {}
            try:
                more = _gather(reader, range(first, first + size), piles)
            except InputError as failure:
                more, fault = False, failure
            yield from (Events(pile, planner) for pile in piles.values())
            first += size
    if fault:
        raise fault


def read_events(
    path: FilePath | Iterable[FilePath],
    *more: FilePath,
    batch: int = 100_000,
    level: Literal["hard", "production", "final"] = "hard",
    reshuffle: Literal["auto", "all", "none"] = "auto",
    **options: Unpack[Options],
) -> Iterator[Events]:
    """Reads LHE, HepMC or a table of momenta, gzipped or not, and gives the events sorted by process.

        for events in read_events("ttj.lhe.gz"):
            weights = events.plan.evaluate(events.momenta).weight

    What the reader changes or passes over, such as shower masses, it reports once, as a UserWarning. A
    malformed or truncated file gives the events before the fault, and then raises InputError.

    Args:
        path, *more: A file, several, or a list of them. They are read one after the other.
        batch: So many events are read at a time, and give one Events for each process among them.
        level: The legs are those of the hard process; of that with its resonances undecayed; or, in HepMC,
            the beams and all final particles.
        reshuffle: Which legs may be moved to the mass of their flavour. "auto" is those with shower masses,
            and resonances within 10% of their mass.
        **options: For the plans: see Options. Masses come from the file, but for those given here.
    """
    if batch < 1:
        raise ArgumentError(f"batch is {batch}; it must be at least 1")
    physics = snapshot(options)
    handle, _provider = create_options(physics)
    settings = struct(
        "dipolar_reader_settings",
        options=handle,
        prepare=True,
        level=choose("level", level, _LEVELS),
        reshuffle=choose("reshuffle", reshuffle, _RESHUFFLES),
    )
    paths = [path] if isinstance(path, (str, bytes, os.PathLike)) or not hasattr(path, "__iter__") else path
    names = [ffi.new("char[]", encode(cast("FilePath", name))) for name in (*paths, *more)]
    reader = create(lib.dipolar_reader_open_files, lib.dipolar_reader_close, names, len(names), settings)
    return _batches(reader, batch, _Planner(physics))
