"""Dipoles and subtracted weights."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Final, NamedTuple

from ._arrays import Buffer, Input, Output, Shape
from ._batch import Batch, Outputs, generate
from ._engine import Engine, order_for
from ._library import CData, create, decode, encode, ffi, lib
from ._options import AMPLITUDES, Options, create_options, snapshot

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Process:
    """A list of particles, the incoming ones first.

    Attributes:
        name: As in MadGraph, "g g > t t~ g".
        incoming: How many legs are.
        flavours: PDG codes.
        masses: In GeV.
        colours: 1, 3, -3 or 8.
    """

    name: str
    incoming: int
    flavours: tuple[int, ...]
    masses: tuple[float, ...]
    colours: tuple[int, ...]

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Process {self.name}>"


def read_process(process: CData) -> Process:
    lists = (process.flavours, process.masses, process.colours)
    return Process(
        decode(process.name), process.incoming, *(tuple(ffi.unpack(x, process.legs)) for x in lists)
    )


@dataclass(frozen=True)
class Dipole:
    """One dipole of a plan.

    Attributes:
        kind: "FF", "FI", "IF" or "II": whether the emitter, and then the spectator, is final or initial.
        splitting: "q > g q", "g in, q out" and so on.
        emitter, emitted, spectator: Legs of the real process.
        born: The real process without `emitted`.
        born_emitter, born_spectator: Legs of the Born.
        casimir: T_e^2 of the Born's emitter.
        symmetry: The real's factor for identical final particles over the Born's.
    """

    kind: str
    splitting: str
    emitter: int
    emitted: int
    spectator: int
    born: Process
    born_emitter: int
    born_spectator: int
    casimir: float
    symmetry: float

    def __repr__(self) -> str:
        legs = f"emitter {self.emitter}, emitted {self.emitted}, spectator {self.spectator}"
        return f"<Dipole {self.kind} ({self.splitting}): {legs}, Born {self.born}>"


def _read_dipole(dipole: CData) -> Dipole:
    return Dipole(
        kind=decode(lib.dipolar_kind_name(dipole.kind)),
        splitting=decode(lib.dipolar_splitting_name(dipole.splitting)),
        emitter=dipole.emitter,
        emitted=dipole.emitted,
        spectator=dipole.spectator,
        born=read_process(dipole.born),
        born_emitter=dipole.born_emitter,
        born_spectator=dipole.born_spectator,
        casimir=dipole.casimir,
        symmetry=dipole.symmetry,
    )


class DipoleOutputs(Outputs):
    """What Plan.evaluate gives: arrays as attributes and by name. Each shape starts with the events.

    A dipole is  value = (scalar <T_e.T_s> + tensor v_mu v_nu <mu|T_e.T_s|nu>) / T_e^2,  with e the Born's
    emitter, s its spectator and v the `vector`. Outside its alpha cut, it and its coefficients are 0.

    Attributes:
        status: () A Status. The other outputs of a refused event are NaN, and `explain` says why.
        event: (legs, 4) The event as evaluated, after any repair.
        mapped: (dipoles, legs - 1, 4) The Born momenta.
        variables: (dipoles, 2) FF: y, z_i. FI, IF: 1 - x, z_i. II: 1 - x, p_a.p_i / p_a.p_b.
        scalar, tensor: (dipoles,) They hold the minus sign, 8 pi alpha_s, the propagator and 1/x.
        vector: (dipoles, 4)
        average: (dipoles,) The spin average, scalar - tensor v^2 / 2.
        value: (dipoles,) Needs `has_borns`.
        sum: () Of the dipoles' values. Needs `has_borns`.
        real: () The real process's |M|^2. Needs `has_real`.
        weight: () real - sum. Needs `has_real`.
    """

    event: Output
    mapped: Output
    variables: Output
    scalar: Output
    tensor: Output
    vector: Output
    average: Output
    value: Output
    sum: Output
    real: Output
    weight: Output


def _shapes(legs: int, dipoles: int) -> dict[str, Shape]:
    return {
        "event": (legs, 4),
        "mapped": (dipoles, legs - 1, 4),
        "variables": (dipoles, 2),
        "vector": (dipoles, 4),
        **dict.fromkeys(("scalar", "tensor", "average", "value"), (dipoles,)),
        **dict.fromkeys(("sum", "real", "weight", "status"), ()),
    }


class Legs(NamedTuple):
    """The process of an event in a file. Its masses hold in place of those of the options."""

    incoming: int
    flavours: tuple[int, ...]
    masses: tuple[float, ...]
    resonances: tuple[tuple[int, int], ...] = ()


def _create_plan(process: str | Legs, settings: CData) -> CData:
    if not isinstance(process, Legs):
        return create(lib.dipolar_plan_parse, lib.dipolar_plan_destroy, encode(process), settings)
    lists = {"flavours": ffi.new("int[]", process.flavours), "masses": ffi.new("double[]", process.masses)}
    lists["resonances"] = ffi.new("dipolar_resonance[]", process.resonances)
    counts = {"legs": len(process.flavours), "resonance_count": len(process.resonances)}
    record = ffi.new("dipolar_record *", {"incoming": process.incoming, **counts, **lists})
    return create(lib.dipolar_record_plan, lib.dipolar_plan_destroy, record, settings)


class Plan:
    """A real-emission process, analysed into its dipoles. It never changes, so threads may share it.

    >>> plan = Plan("g g > t t~ g", masses={"t": 172.5})
    >>> plan.evaluate(plan.generate(1000, sqrt_s=1000)).weight.shape
    (1000,)

    Args:
        process: As in MadGraph, with names or PDG codes.
        **options: Masses, couplings, kappa, the alpha cuts and the source of amplitudes: see Options.

    Attributes:
        process: The real process.
        dipoles: In the order of the outputs.
        has_borns, has_real: Whether there are amplitudes for all the Borns, and for the real process.
        amplitudes: The built-in ones in use: "closed", "recursion" or "none".
        shortfall: Why there are no built-in amplitudes, if they were looked for; otherwise None.
    """

    def __init__(self, process: str, **options: Unpack[Options]) -> None:
        self._arguments = process, snapshot(options)
        settings, self._provider = create_options(self._arguments[1])
        plan = _create_plan(process, settings)
        count, amplitudes = lib.dipolar_plan_dipole_count(plan), lib.dipolar_plan_amplitudes(plan)
        self.process: Final = read_process(lib.dipolar_plan_process(plan))
        self.dipoles: Final = tuple(_read_dipole(lib.dipolar_plan_dipole(plan, i)) for i in range(count))
        self.has_borns: Final = bool(lib.dipolar_plan_has_borns(plan))
        self.has_real: Final = bool(lib.dipolar_plan_has_real(plan))
        self.amplitudes: Final = next(name for name, number in AMPLITUDES.items() if number == amplitudes)
        self.shortfall: Final = decode(lib.dipolar_plan_shortfall(plan)) or None
        if caution := decode(lib.dipolar_plan_caution(plan)):
            warnings.warn(caution, stacklevel=2)
        self._handle, self._legs = plan, len(self.process.flavours)
        self._shapes = _shapes(self._legs, count)

    def __repr__(self) -> str:
        amplitudes = "from Python" if self._provider else self.amplitudes
        return f"<Plan {self.process}: {len(self.dipoles)} dipoles, amplitudes {amplitudes}>"

    def __reduce__(self) -> tuple[Any, ...]:
        process, options = self._arguments
        return functools.partial(type(self), **options), (process,)

    def generate(
        self,
        count: int,
        *,
        sqrt_s: float | None = None,
        seed: int = 1,
        first_event: int = 0,
        out: Buffer | None = None,
        engine: Engine | None = None,
    ) -> Output:
        """Random events, (count, legs, 4), in the centre-of-mass frame with leg 0 along +z.

        Massless ones fill phase space uniformly. An event depends on the seed and its index alone.

        Args:
            sqrt_s: In GeV. A decay needs none: it is generated at rest.
            first_event: The index of the first.
            out: An array to fill, on the host or on a device.
            engine: As in `evaluate`.
        """
        source = sqrt_s, seed, first_event
        return generate(lib.dipolar_evaluate, self._handle, (count, self._legs), source, out, engine)

    def evaluate(
        self,
        momenta: Input,
        *,
        alpha_s: Input | None = None,
        outputs: Iterable[str] | None = None,
        out: Mapping[str, Buffer] | None = None,
        engine: Engine | None = None,
    ) -> DipoleOutputs:
        """Evaluates the dipoles, and the amplitudes if an output needs them.

        A bad event raises nothing: it gets a `status` above RESCUED, and NaN in its other outputs.

        Args:
            momenta: (events, legs, 4), each (E, px, py, pz) in GeV. A contiguous array of float64 is read in
                place, on the host or on a CUDA device; the outputs are in the same place.
            alpha_s: One number, or one for each event. By default the plan's.
            outputs: The names of those wanted: see DipoleOutputs. `status` always comes. By default, those
                in `out`; or else real, sum and weight, as far as the plan has them; or else, without
                amplitudes, mapped, scalar, tensor and vector.
            out: Arrays to fill, by name, such as the result of an earlier call.
            engine: By default the arrays' device, or for arrays on the host `Engine()`. If it has a stream
                and the arrays are on its device, the call returns without waiting.
        """
        with order_for(engine) as order:
            batch = Batch.of_momenta(momenta, self._legs, order)
            batch.add_input("alpha_s", alpha_s)
            batch.add_results(self._shapes, outputs, self._usual_outputs(), out)
            batch.run(lib.dipolar_evaluate, self._handle, engine)
        return DipoleOutputs(batch, self._explain)

    def _usual_outputs(self) -> list[str]:
        if not self.has_borns:
            return ["mapped", "scalar", "tensor", "vector"]
        return ["real", "sum", "weight"] if self.has_real else ["sum"]

    def _explain(self, single: Batch, text: CData) -> None:
        status = single.outputs["status"].array[0]
        lib.dipolar_explain(self._handle, single.inputs["momenta"].pointer, status, text, len(text))
