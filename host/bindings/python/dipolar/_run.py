"""Runs."""

from __future__ import annotations

import contextlib
import json
import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ._batch import Status
from ._errors import ArgumentError, UnavailableError
from ._library import CData, FilePath, call, callback, create, decode, encode, lib, struct
from ._result import Estimate, Result, result_of

_STEP_SECONDS = 0.2  # Python sees Ctrl-C between steps


@dataclass(frozen=True)
class Progress:
    """How far a run has come.

    Attributes:
        fraction: From 0 to 1; a guess, in a run to a `precision`.
        points: Those after the warm-up.
        estimate: Of the sum of the parts; None during the warm-up.
    """

    fraction: float
    points: int
    estimate: Estimate[float] | None


def _progress(results: CData) -> Progress:
    total = results.totals[lib.DIPOLAR_PART_SUM][0]
    estimate = None if results.warming_up else Estimate(total.value, total.error)
    return Progress(results.progress, results.points[lib.DIPOLAR_PART_SUM], estimate)


def _plain(value: Any) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        return value.tolist()
    raise TypeError(f"a card cannot hold {value!r}")


def _to_json(value: object) -> str:
    return json.dumps(value, default=_plain, ensure_ascii=False)


def _assignments(keys: Mapping[Any, object], prefix: str = "") -> Iterator[str]:
    """KEY=VALUE as on the command line. Each key of a map is set by itself, so the card's others stay."""
    for key, value in keys.items():
        if isinstance(value, Mapping):
            yield from _assignments(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}={_to_json(value)}"


def _create_card(card: FilePath | Mapping[str, Any] | None, keys: Mapping[str, object]) -> CData:
    if card is None or isinstance(card, Mapping):
        handle = create(lib.dipolar_card_parse, lib.dipolar_card_destroy, encode(_to_json(card or {})))
    else:
        handle = create(lib.dipolar_card_read, lib.dipolar_card_destroy, encode(card))
    for assignment in _assignments(keys):
        call(lib.dipolar_card_set, handle, encode(assignment))
    return handle


def _integrate(job: CData, progress: Callable[[Progress], object] | None) -> None:
    info = lib.dipolar_job_describe(job)
    results = info.results
    notes_shown = results.note_count
    for caution in filter(None, (info.caution, *results.notes[0:notes_shown], results.batch_note)):
        warnings.warn(decode(caution), stacklevel=3)
    has_warned = False
    try:
        while not results.finished:
            call(lib.dipolar_job_step, job, _STEP_SECONDS)
            if info.engine.note and not has_warned:
                has_warned = True
                warnings.warn(decode(info.engine.note), stacklevel=3)
            if progress is not None:
                progress(_progress(results))
    except BaseException:
        with contextlib.suppress(ArgumentError):  # a job whose step has failed keeps its last checkpoint
            call(lib.dipolar_job_save, job)
        raise
    for note in results.notes[notes_shown : results.note_count]:
        warnings.warn(decode(note), RuntimeWarning, stacklevel=3)


def _judge_refusals(result: Result) -> None:
    """As the command does. Failed loops are their library's to judge, so they are only reported."""
    points, counts = result.json["points"]["sum"], result.json["status"]
    refused = {name: count for name, count in counts.items() if Status[name.upper()] > Status.RESCUED}
    listed = ", ".join(f"{count} as {name}" for name, count in refused.items())
    if sum(refused.values()) - refused.get("loop_failed", 0) > points / 100:
        raise UnavailableError(
            f"the run has failed: it refused more than 1% of its {points} points, {listed}"
        )
    if refused:
        message = f"of {points} points, the run refused {listed}; they count as zero"
        warnings.warn(message, RuntimeWarning, stacklevel=3)


def run(
    card: FilePath | Mapping[str, Any] | None = None,
    /,
    *,
    overwrite: bool = False,
    progress: Callable[[Progress], object] | None = None,
    **keys: Any,
) -> Result:
    """Integrates a process at next-to-leading order, as `dipolar run` does.

    >>> result = run(process="e+ e- > t t~", sqrt_s=500, precision=1e-2)
    >>> round(result.nlo.value, 1)
    0.6

    Ctrl-C stops the run. If the card has an `output` folder, the same call then resumes from its checkpoint.
    Points that had to be refused give a RuntimeWarning, and more than 1% of them an UnavailableError.
    A batch that had to be smaller, or kernels that could not be specialised or cached, give a UserWarning.

    Args:
        card: The path of a YAML card, or a dict of its keys.
        overwrite: Whether to replace earlier results in `output`, or a checkpoint that cannot be resumed.
        progress: Gets a Progress about five times a second. An exception from it stops the run like Ctrl-C.
        **keys: They override the card, or stand in for it. A dict is merged into the card's, and None removes
            a key.
    """
    # Python runs its signal handlers on entering the callback, and an exception from there stops the set-up,
    # or the mixing of the events.
    heed_signals = callback("dipolar_stop_function *", lambda _user: 0)
    settings = struct("dipolar_job_settings", overwrite=bool(overwrite), should_stop=heed_signals)
    with create(lib.dipolar_job_create, lib.dipolar_job_destroy, _create_card(card, keys), settings) as job:
        _integrate(job, progress)
        call(lib.dipolar_job_finish, job)
        result = result_of(create(lib.dipolar_job_report, lib.dipolar_report_destroy, job))
    _judge_refusals(result)
    return result
