"""The insertion operators I, P and K."""

from __future__ import annotations

import functools
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Final, Literal

from ._arrays import Buffer, Input, Output, Shape
from ._batch import Batch, Outputs, generate
from ._engine import Engine, order_for
from ._library import CData, choose, create, decode, encode, ffi, lib, struct
from ._options import Options, create_options, snapshot
from ._plan import read_process

if TYPE_CHECKING:
    from typing_extensions import Unpack

_CONVENTIONS = {
    "scheme": {"msbar": lib.DIPOLAR_MSBAR, "dis": lib.DIPOLAR_DIS},
    "fixed": {"s-ja": lib.DIPOLAR_FIXED_S_JA, "born": lib.DIPOLAR_FIXED_BORN},
    "regularisation": {"cdr": lib.DIPOLAR_CDR, "dr": lib.DIPOLAR_DIMENSIONAL_REDUCTION},
    "prefactor": {
        "paper": lib.DIPOLAR_PREFACTOR_PAPER,
        "gamma": lib.DIPOLAR_PREFACTOR_GAMMA,
        "msbar": lib.DIPOLAR_PREFACTOR_MSBAR,
        "none": lib.DIPOLAR_PREFACTOR_NONE,
    },
}


class OperatorOutputs(Outputs):
    """What Operators.evaluate gives: arrays as attributes and by name. Each shape starts with the events.

    All operators include alpha_s / 2 pi. A triple holds the coefficients of 1/eps^2, 1/eps and 1. The two
    parents of an incoming parton are itself and the other kind of parton. The four pieces of a distribution
    in x act on a function g as  integral dx [(regular + plus) g(x) - subtraction g(1)] + endpoint g(1).
    The outputs `pair_` are coefficients of T_emitter.T_spectator; only `pair_born` needs amplitudes.

    Attributes:
        status: () A Status. The other outputs of a refused event are NaN, and `explain` says why.
        event: (legs, 4) The event as evaluated, after any repair.
        born: (channels,)
        pair_born: (channels, pairs) <T_j.T_k>
        i: (channels, 3) <I>. Needs mu_r.
        pair_i: (channels, pairs, 3)
        one_loop: (channels, 3) 2 Re(M0* M1), whose poles cancel those of `i`. Needs mu_r and `has_one_loop`.
        p, k: (channels, incoming, 2 parents, 4 pieces) <P> and <K>. They need x, and P also mu_f.
        pair_p, pair_k: (channels, pairs with an incoming emitter, 2, 4)
        threshold_k, pair_threshold_k: (channels, thresholds, 4) The terms of K at x_plus.
        x_plus: (thresholds,)
        weights: (channels, incoming, 2 parents, 2) All of <P + K>: a parton's density f(eta) gives way to the
            sum over parents of  weights[0] f(eta) + weights[1] f(shifted_fraction). Needs mu_f, fractions
            and random.
        slopes: The same shape: the derivatives of the weights by ln mu_f^2.
        shifted_fractions: (incoming,)
    """

    event: Output
    born: Output
    pair_born: Output
    i: Output
    pair_i: Output
    one_loop: Output
    p: Output
    pair_p: Output
    k: Output
    pair_k: Output
    threshold_k: Output
    pair_threshold_k: Output
    x_plus: Output
    weights: Output
    slopes: Output
    shifted_fractions: Output


def _shapes(info: CData) -> dict[str, Shape]:
    channels, incoming = info.channels, info.borns[0].incoming
    parents, pieces = lib.DIPOLAR_PARENTS, lib.DIPOLAR_PIECES
    return {
        "event": (info.borns[0].legs, 4),
        "born": (channels,),
        "pair_born": (channels, info.pairs),
        **dict.fromkeys(("i", "one_loop"), (channels, 3)),
        "pair_i": (channels, info.pairs, 3),
        **dict.fromkeys(("p", "k"), (channels, incoming, parents, pieces)),
        **dict.fromkeys(("pair_p", "pair_k"), (channels, info.incoming_pairs, parents, pieces)),
        **dict.fromkeys(("threshold_k", "pair_threshold_k"), (channels, info.thresholds, pieces)),
        "x_plus": (info.thresholds,),
        **dict.fromkeys(("weights", "slopes"), (channels, incoming, parents, 2)),
        "shifted_fractions": (incoming,),
        "status": (),
    }


def _pairs(first: CData, second: CData, count: int) -> tuple[tuple[int, int], ...]:
    return tuple((first[i], second[i]) for i in range(count))


class Operators:
    """I, P and K of a Born process, or of flavour channels that share their points. Threads may share them.

    >>> operators = Operators("g g > t t~, u u~ > t t~")
    >>> operators.evaluate(operators.generate(1000, sqrt_s=500), mu_r=173).i.shape
    (1000, 2, 3)

    Args:
        borns: One process, or several in a list or between commas. They must agree in their masses, and in
            which legs have colour.
        scheme: The factorisation scheme of the parton densities.
        fixed: What stays fixed under a plus distribution: 2 p_j.p_a (section 6.3 of the paper), or the
            Born point (appendix B).
        regularisation: That of the one-loop amplitude to which I will be added. "cdr" is also for
            't Hooft-Veltman; "dr" is dimensional reduction.
        prefactor: What is taken out of that amplitude: (4 pi)^eps times 1 / Gamma(1 - eps) ("paper"),
            Gamma(1 + eps) ("gamma") or exp(-eps gamma_E) ("msbar"); or nothing.
        **options: As for the Plan of the real process: see Options.

    Attributes:
        borns: The channels.
        pairs: (emitter, spectator) for each ordered pair of coloured legs, incoming emitters first.
        thresholds: (index of the pair, PDG code of the heavy flavour) for each term of K at x_plus.
        has_borns, has_one_loop: Whether every channel has these amplitudes.
        shortfall: Why there are no built-in Borns, if they were looked for; otherwise None.
    """

    def __init__(
        self,
        borns: str | Iterable[str],
        *,
        scheme: Literal["msbar", "dis"] = "msbar",
        fixed: Literal["s-ja", "born"] = "s-ja",
        regularisation: Literal["cdr", "dr"] = "cdr",
        prefactor: Literal["paper", "gamma", "msbar", "none"] = "paper",
        **options: Unpack[Options],
    ) -> None:
        text = borns if isinstance(borns, str) else ", ".join(borns)
        words = dict(scheme=scheme, fixed=fixed, regularisation=regularisation, prefactor=prefactor)
        physics = snapshot(options)
        self._arguments: tuple[str, dict[str, Any]] = text, words | physics
        numbers = {name: choose(name, word, _CONVENTIONS[name]) for name, word in words.items()}
        conventions = struct("dipolar_operator_settings", convention=numbers.pop("fixed"), **numbers)
        settings, self._provider = create_options(physics)
        self._handle = create(
            lib.dipolar_operators_parse, lib.dipolar_operators_destroy, encode(text), settings, conventions
        )
        info = lib.dipolar_operators_describe(self._handle)
        self.borns: Final = tuple(map(read_process, ffi.unpack(info.borns, info.channels)))
        self.pairs: Final = _pairs(info.emitter, info.spectator, info.pairs)
        self.thresholds: Final = _pairs(info.threshold_pair, info.threshold_flavour, info.thresholds)
        self.has_borns: Final = bool(info.has_borns)
        self.has_one_loop: Final = bool(info.has_one_loop)
        self.shortfall: Final = decode(info.shortfall) or None
        if caution := decode(info.caution):
            warnings.warn(caution, stacklevel=2)
        self._legs, self._shapes = info.borns[0].legs, _shapes(info)

    def __repr__(self) -> str:
        return f"<Operators {', '.join(map(str, self.borns))}: {len(self.pairs)} pairs>"

    def __reduce__(self) -> tuple[Any, ...]:
        borns, keywords = self._arguments
        return functools.partial(type(self), **keywords), (borns,)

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
        """Random Born points, (count, legs, 4), as in Plan.generate."""
        source = sqrt_s, seed, first_event
        return generate(
            lib.dipolar_operators_evaluate, self._handle, (count, self._legs), source, out, engine
        )

    def evaluate(
        self,
        momenta: Input,
        *,
        mu_r: Input | None = None,
        mu_f: Input | None = None,
        x: Input | None = None,
        fractions: Input | None = None,
        random: Input | None = None,
        alpha_s: Input | None = None,
        correlators: Input | None = None,
        outputs: Iterable[str] | None = None,
        out: Mapping[str, Buffer] | None = None,
        engine: Engine | None = None,
    ) -> OperatorOutputs:
        """Evaluates the operators. Each input after the momenta is given once, or for each event.

        Args:
            momenta: (events, legs, 4) as they enter the Born: x p_a, not p_a. See Plan.evaluate.
            mu_r, mu_f: The scales, in GeV.
            x: In (0, 1), for P and K.
            fractions: (incoming,) The Born's momentum fractions eta, for the weights.
            random: In (0, 1). It samples the integral over x, for the weights.
            alpha_s: By default that of the options.
            correlators: (channels, pairs) <T_j.T_k>, in place of any amplitudes.
            outputs: The names of those wanted: see OperatorOutputs. By default, those in `out`; or else
                born, i, p, k and weights as far as the inputs allow, and what goes with them; without
                amplitudes, their forms `pair_`.
            out, engine: As in Plan.evaluate.
        """
        with order_for(engine) as order:
            batch = Batch.of_momenta(momenta, self._legs, order)
            for name, given in dict(mu_r=mu_r, mu_f=mu_f, x=x, random=random, alpha_s=alpha_s).items():
                batch.add_input(name, given)
            batch.add_input("fractions", fractions, self._shapes["shifted_fractions"])
            batch.add_input("correlators", correlators, self._shapes["pair_born"])
            batch.add_results(self._shapes, outputs, self._usual_outputs(batch.inputs), out)
            batch.run(lib.dipolar_operators_evaluate, self._handle, engine)
        return OperatorOutputs(batch, self._explain)

    def _usual_outputs(self, inputs: Collection[str]) -> list[str]:
        form = "" if self.has_borns or "correlators" in inputs else "pair_"
        names = [] if form else ["born"]
        if "mu_r" in inputs:
            names += [f"{form}i"]
        if "x" in inputs:
            names += [f"{form}p", f"{form}k"] if "mu_f" in inputs else [f"{form}k"]
            names += [f"{form}threshold_k", "x_plus"] if self.thresholds else []
        if "fractions" in inputs or "random" in inputs:
            names += ["weights", "shifted_fractions"]
        return names

    def _explain(self, single: Batch, text: CData) -> None:
        lib.dipolar_operators_explain(
            self._handle, single.to_struct("dipolar_operator_batch"), 0, text, len(text)
        )
