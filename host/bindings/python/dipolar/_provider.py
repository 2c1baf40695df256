"""Amplitudes from Python functions."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arrays import Input, Output, View, dense_strides
from ._batch import Batch
from ._device_array import copy_of
from ._engine import callback_queue
from ._errors import ArgumentError
from ._library import CData, callback, ffi, struct
from ._order import Order
from ._streams import address_of


@dataclass(frozen=True, eq=False)
class Points:
    """Points of one process, at which the option `real` is asked for |M|^2.

    Attributes:
        flavours: PDG codes, of which the first `incoming` are incoming.
        momenta: (points, legs, 4), on shell and balanced.
        alpha_s: (points,)
        stream: With the option `on_device`, the handle of the CUDA stream in which to work; otherwise None.
            The arrays are then DeviceArrays, and hold the points of refused events too, which may be NaN.
    """

    flavours: tuple[int, ...]
    incoming: int
    momenta: Output = field(repr=False)
    alpha_s: Output = field(repr=False)
    stream: int | None = field(default=None, repr=False, kw_only=True)

    def __len__(self) -> int:
        return len(self.alpha_s)


@dataclass(frozen=True, eq=False)
class BornPoints(Points):
    """Points of a Born process, at which the option `born` is asked for the correlators of two legs.

    It returns <T_e.T_s> if `vector` is None, and otherwise the pair of that and v_mu v_nu <mu|T_e.T_s|nu>.

    Attributes:
        emitter, spectator: e and s, legs of the Born.
        vector: (points, 4) v, with v^0 = 0 and v.p_e = 0; None unless e is a gluon. The operators give v = 0.
    """

    emitter: int
    spectator: int
    vector: Output | None = field(repr=False)


Born: TypeAlias = Callable[[BornPoints], Input | tuple[Input, Input]]
Real: TypeAlias = Callable[[Points], Input]
Vanishes: TypeAlias = Callable[[tuple[int, ...]], bool]

_SIGNATURES = {  # cffi checks them against the header's when they go into the struct
    "born": "int (void *, const dipolar_born_request *)",
    "real": "int (void *, const dipolar_points *, double *)",
    "vanishes": "int (void *, int, int, const int *)",
}


def _window(pointer: CData, count: int) -> NDArray[np.float64]:
    return np.frombuffer(ffi.buffer(pointer, count * ffi.sizeof("double")))


class _HostExchange:
    """The arrays of one callback, in host memory.

    The library frees its own after the call, but a traceback or a cache may keep ours, so they are copies.
    """

    stream = None

    def __init__(self, count: int) -> None:
        self._count = count

    def read(self, pointer: CData, *shape: int) -> Output:
        return _window(pointer, self._count * math.prod(shape)).reshape(-1, *shape).copy()

    def answer(self, function: str, pointer: CData, answer: Any) -> None:
        values, count = np.asarray(answer), self._count
        if values.dtype.kind not in "fiu" or values.shape not in ((), (count,)):
            returned = "None" if answer is None else f"{values.dtype} of the shape {values.shape}"
            raise ArgumentError(
                f"{function} returned {returned}, not a real number for each of {count} points"
            )
        _window(pointer, count)[:] = values


class _DeviceExchange:
    """The same on the device, where the copies are made in the engine's stream."""

    def __init__(self, points: CData) -> None:
        self._count, self._queue = points.count, callback_queue(points.stream)
        self._device, self.stream = self._queue.stream.device, self._queue.stream.handle

    def read(self, pointer: CData, *shape: int) -> Output:
        shape, dtype = (self._count, *shape), np.dtype(np.float64)
        strides = dense_strides(shape, dtype.itemsize, events_last=True)
        given = View(None, address_of(pointer), shape, strides, dtype, False, self._device)
        with Order(self._queue) as order:
            return copy_of(given, self._device, order).array

    def answer(self, function: str, pointer: CData, answer: Any) -> None:
        if answer is None:
            raise ArgumentError(
                f"{function} returned None, not a real number for each of {self._count} points"
            )
        with Order(self._queue) as order:
            batch = Batch(self._count, True, self._device, order)
            batch.add_input(f"the answer of {function}", answer)
            (values,) = batch.inputs.values()
            order.stream(self._device).copy(pointer, values.pointer, values.bytes)


def _members(
    points: CData, arrays: _HostExchange | _DeviceExchange
) -> tuple[tuple[int, ...], int, Output, Output]:
    flavours = tuple(ffi.unpack(points.flavours, points.legs))
    return flavours, points.incoming, arrays.read(points.momenta, points.legs, 4), arrays.read(points.alpha_s)


class Provider:
    """A dipolar_provider, and the callbacks that must live as long as it is in use."""

    def __init__(self, born: Born, real: Real | None, vanishes: Vanishes | None, on_device: bool) -> None:
        def exchange(points: CData) -> _HostExchange | _DeviceExchange:
            return _DeviceExchange(points) if on_device else _HostExchange(points.count)

        def ask_born(_user: CData, request: CData) -> int:
            arrays = exchange(request.points)
            vector = arrays.read(request.vector, 4) if request.vector else None
            members = _members(request.points, arrays)
            answer = born(
                BornPoints(*members, request.emitter, request.spectator, vector, stream=arrays.stream)
            )
            if vector is None:
                arrays.answer("born", request.colour, answer)
            elif isinstance(answer, tuple) and len(answer) == 2:
                arrays.answer("born", request.colour, answer[0])
                arrays.answer("born", request.spin, answer[1])
            else:
                raise ArgumentError("the emitter is a gluon, so born must return the tuple (colour, spin)")
            return 0

        def ask_real(_user: CData, points: CData, squared: CData) -> int:
            assert real is not None
            arrays = exchange(points)
            arrays.answer("real", squared, real(Points(*_members(points, arrays), stream=arrays.stream)))
            return 0

        def ask_vanishes(_user: CData, legs: int, _incoming: int, flavours: CData) -> int:
            assert vanishes is not None
            return bool(vanishes(tuple(ffi.unpack(flavours, legs))))

        functions: dict[str, tuple[object, Callable[..., int]]] = {
            "born": (born, ask_born),
            "real": (real, ask_real),
            "vanishes": (vanishes, ask_vanishes),
        }
        self._callbacks = {}
        for name, (given, ask) in functions.items():
            if callable(given):
                self._callbacks[name] = callback(_SIGNATURES[name], ask)
            elif given is not None:
                raise TypeError(f"{name} is {given!r}; it must be a function")
        self.struct = struct("dipolar_provider", **self._callbacks)
