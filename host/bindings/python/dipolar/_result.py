"""The results of a run, as a view of their JSON."""

from __future__ import annotations

import functools
import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Final, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._errors import UnavailableError
from ._library import CData, FilePath, call, create, decode, encode, ffi, lib

_Value = TypeVar("_Value", float, NDArray[np.float64])


@dataclass(frozen=True)
class Estimate(Generic[_Value]):
    """A Monte Carlo integral and its error, in pb: two numbers, or two arrays. It unpacks as a pair."""

    value: _Value
    error: _Value

    def __iter__(self) -> Iterator[_Value]:
        return iter((self.value, self.error))

    def __str__(self) -> str:
        if not isinstance(self.error, float) or not 0 < self.error < math.inf:
            return f"{self.value} +- {self.error} pb"
        decimals = max(0, 1 - math.floor(math.log10(self.error)))
        return f"{self.value:.{decimals}f} +- {self.error:.{decimals}f} pb"


class Totals(Generic[_Value]):
    """The parts of a cross section, and their sums.

    Attributes:
        parts: Those that were run, of "born", "virtual" (V + I), "collinear" (P + K) and "real" (R - D).
        sum: Their sum.
        withheld: Why the sum is not the NLO cross section; None if it is.
    """

    def __init__(self, estimates: Mapping[str, Estimate[_Value]], withheld: str | None) -> None:
        self.parts: dict[str, Estimate[_Value]] = {k: v for k, v in estimates.items() if k != "sum"}
        self.sum: Estimate[_Value] = estimates["sum"]
        self.withheld: Final = withheld

    @property
    def lo(self) -> Estimate[_Value]:
        """The Born. Raises UnavailableError if it was not run."""
        if "born" not in self.parts:
            raise UnavailableError("there is no LO cross section: the part 'born' was not run")
        return self.parts["born"]

    @property
    def nlo(self) -> Estimate[_Value]:
        """The sum of all four parts. Raises UnavailableError if it is `withheld`."""
        if self.withheld:
            raise UnavailableError(f"there is no NLO cross section, only `sum`: {self.withheld}")
        return self.sum

    def _summary(self) -> str:
        lo = f"LO {self.lo}, " if "born" in self.parts else ""
        return f"{lo}{'sum' if self.withheld else 'NLO'} {self.sum}"

    def __repr__(self) -> str:
        return f"<Totals: {self._summary()}>"


class Histogram(Totals[NDArray[np.float64]]):
    """A histogram of a run. `lo`, `nlo`, `parts` and `sum` hold arrays of the integrals over its bins.

    Attributes:
        observable: Such as "pt(t)".
        unit: "GeV", "GeV^2" or "".
        edges: (bins + 1,) Divide by `numpy.diff(edges)` for a density.
        underflow, overflow: What fell outside the edges.
    """

    def __init__(
        self, data: Mapping[str, Any], parts: list[str], variation: int, withheld: str | None
    ) -> None:
        rows = {part: data[part][variation] for part in (*parts, "sum")}
        super().__init__({part: Estimate(*np.array(x[1:-1], float).T) for part, x in rows.items()}, withheld)
        self.observable: Final[str] = data["observable"]
        self.unit: Final[str] = data["unit"]
        self.edges: Final[NDArray[np.float64]] = np.array(data["edges"], float)
        self.underflow: Final = Totals({part: _estimate(x[0]) for part, x in rows.items()}, withheld)
        self.overflow: Final = Totals({part: _estimate(x[-1]) for part, x in rows.items()}, withheld)

    def __repr__(self) -> str:
        extent = f"from {self.edges[0]:g} to {self.edges[-1]:g} {self.unit}".rstrip()
        return f"<Histogram {self.observable}: {len(self.edges) - 1} bins {extent}>"


def _estimate(pair: list[float | None]) -> Estimate[float]:
    return Estimate(*np.array(pair, float).tolist())


class Result(Totals[float]):
    """What `run` gives: `lo`, `nlo`, `parts` and `sum` in pb, and the histograms.

    Attributes:
        process: As on the card.
        histograms: By their names on the card.
        json: All that result.json holds, such as the "settings", the "points" and the "seed".
    """

    def __init__(self, data: dict[str, Any], variation: int = 0) -> None:
        totals, withheld = data["variations"][variation], data.get("withheld")
        pairs = {**totals["parts"], "sum": totals["sum"]}
        super().__init__({part: _estimate(pair) for part, pair in pairs.items()}, withheld)
        self.process: Final[str] = data["process"]
        self.histograms: Final = {
            name: Histogram(histogram, list(self.parts), variation, withheld)
            for name, histogram in data["histograms"].items()
        }
        self.json: Final = data

    @functools.cached_property
    def variations(self) -> dict[tuple[float, float], Result]:
        """The results by their factors on (mu_r, mu_f). Without `scale_variation` there is only (1, 1)."""
        factors = [(scales["mu_r"], scales["mu_f"]) for scales in self.json["variations"]]
        return {pair: Result(self.json, index) for index, pair in enumerate(factors)}

    @staticmethod
    def read(path: FilePath, *others: FilePath) -> Result:
        """Reads a result.json, or the one in a folder. Several jobs are merged as by `dipolar merge`."""
        report = _read_report(path)
        for other in others:
            call(lib.dipolar_report_merge, report, _read_report(other))
        return result_of(report)

    def __repr__(self) -> str:
        return f"<Result {self.process}: {self._summary()}>"


def _read_report(path: FilePath) -> CData:
    return create(lib.dipolar_report_read, lib.dipolar_report_destroy, encode(path))


def result_of(report: CData) -> Result:
    text = ffi.new("const char **")
    call(lib.dipolar_report_json, report, text)
    return Result(json.loads(decode(text[0])))
