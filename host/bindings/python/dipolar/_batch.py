"""From a caller's arrays to one of the C library's batches, and back."""

from __future__ import annotations

import enum
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Buffer, Input, Output, Shape, View, allocate_on_host, host_view
from ._device_array import allocate, filled, on_host, upload
from ._engine import Engine, default_engine, order_for
from ._errors import ArgumentError
from ._foreign import input_view, output_view
from ._library import CData, choose, decode, ffi, lib, struct
from ._order import Order


class Status(enum.IntEnum):
    """How an event ended. Every status after RESCUED is a refusal, and the event's outputs are NaN."""

    OK = lib.DIPOLAR_EVENT_OK
    RESCUED = lib.DIPOLAR_EVENT_RESCUED
    """Too close to a limit for doubles, so evaluated in higher precision."""
    NOT_FINITE = lib.DIPOLAR_EVENT_NOT_FINITE
    BAD_ENERGY = lib.DIPOLAR_EVENT_BAD_ENERGY
    OFF_SHELL = lib.DIPOLAR_EVENT_OFF_SHELL
    UNBALANCED = lib.DIPOLAR_EVENT_UNBALANCED
    SINGULAR = lib.DIPOLAR_EVENT_SINGULAR
    BAD_PARAMETER = lib.DIPOLAR_EVENT_BAD_PARAMETER
    FAILED = lib.DIPOLAR_EVENT_FAILED
    LOOP_FAILED = lib.DIPOLAR_EVENT_LOOP_FAILED


def _place(device: int | None) -> str:
    return "the host" if device is None else f"device {device}"


def _lies_events_last(array: View) -> bool:
    return not array.is_dense(False) and array.is_dense(True)


class Batch:
    """The arrays of one call. The inputs share a place, the outputs share one, and all share a layout."""

    def __init__(self, count: int, events_last: bool, device: int | None, order: Order) -> None:
        self.count, self.events_last, self._order = count, events_last, order
        self.input_device = self.output_device = device
        self.inputs: dict[str, View] = {}
        self.outputs: dict[str, View] = {}

    @classmethod
    def of_momenta(cls, momenta: Input, legs: int, order: Order) -> Batch:
        given = input_view("momenta", momenta, order)
        if given.shape[1:] != (legs, 4):
            hint = "; for one event, put it in a list" if given.shape == (legs, 4) else ""
            raise ArgumentError(f"momenta has the shape {given.shape}, not (events, {legs}, 4){hint}")
        batch = cls(given.shape[0], _lies_events_last(given), given.device, order)
        batch.add_input("momenta", given, (legs, 4))
        return batch

    def _check(self, name: str, array: View, shape: Shape, dtype: type, device: int | None) -> None:
        if array.shape != shape:
            raise ArgumentError(f"{name} has the shape {array.shape}, not {shape}")
        if array.dtype != dtype:
            raise ArgumentError(f"{name} has the type {array.dtype}, not {np.dtype(dtype)}")
        if array.device != device and array.bytes > 0:
            raise ArgumentError(f"{name} is on {_place(array.device)}, not on {_place(device)} like the rest")
        if not array.is_dense(self.events_last):
            order = "with the events last in memory, like the momenta" if self.events_last else "in C order"
            raise ArgumentError(f"{name} must be contiguous, {order}")

    def _converted(self, name: str, given: View, shape: Shape) -> View:
        """A host array as it is if the library can read it so, and otherwise a copy."""
        if given.shape == shape and given.dtype == np.float64 and given.is_dense(self.events_last):
            return given
        if given.dtype.kind not in "fiu":
            raise ArgumentError(f"{name} has the type {given.dtype}; it must hold real numbers")
        copy = allocate_on_host(shape, np.float64, self.events_last)
        try:
            copy.array[...] = given.as_numpy()
        except ValueError:
            raise ArgumentError(f"{name} has the shape {given.shape}, which does not fit {shape}") from None
        return copy

    def _sent(self, name: str, given: View, shape: Shape, device: int) -> View:
        """A host array on the device. A single number is spread there, so that it need not cross the bus."""
        if given.shape == ():
            value = float(self._converted(name, given, ()).as_numpy())
            return filled(shape, value, self.events_last, device, self._order)
        return upload(self._converted(name, given, shape), device, self._order)

    def add_input(self, name: str, given: Input | View | None, shape: Shape = ()) -> None:
        """`shape` is that of one event. What is on the host is broadcast to it, and goes to the momenta."""
        if given is None:
            return
        shape = (self.count, *shape)
        array = given if isinstance(given, View) else input_view(name, given, self._order)
        if array.device is not None:
            self._check(name, array, shape, np.float64, self.input_device)
        elif self.input_device is None:
            array = self._converted(name, array, shape)
        else:
            array = self._sent(name, array, shape, self.input_device)
        self.inputs[name] = array

    def add_output(self, name: str, shape: Shape, given: View | None = None, label: str = "out") -> None:
        shape, dtype = (self.count, *shape), np.uint8 if name == "status" else np.float64
        if given is None:
            self.outputs[name] = (
                allocate_on_host(shape, dtype, self.events_last)
                if self.output_device is None
                else allocate(shape, dtype, self.events_last, self.output_device, self._order)
            )
            return
        self._check(label, given, shape, dtype, self.output_device)
        if not given.writable:
            raise ArgumentError(f"{label} is read-only")
        for other, array in (*self.inputs.items(), *self.outputs.items()):
            if given.overlaps(array):
                raise ArgumentError(f"{label} shares memory with {other}")
        self.outputs[name] = given

    def add_results(
        self,
        shapes: Mapping[str, Shape],
        outputs: Iterable[str] | None,
        usual: Iterable[str],
        out: Mapping[str, Buffer] | None,
    ) -> None:
        """Takes the arrays of `out`, and allocates the other `outputs` and the status in the same place."""
        if out is not None and not isinstance(out, Mapping):
            raise TypeError("out must map names to arrays, as in out={'weight': array}")
        given = {
            name: output_view(f"out[{name!r}]", array, self._order) for name, array in (out or {}).items()
        }
        if given:
            self.output_device = next(iter(given.values())).device
        if outputs is None:
            outputs = () if given else usual
        for name in dict.fromkeys([*([outputs] if isinstance(outputs, str) else outputs), *given, "status"]):
            self.add_output(name, choose("an output", name, shapes), given.get(name), f"out[{name!r}]")

    def to_struct(self, kind: str, **members: object) -> CData:
        return struct(
            kind,
            count=self.count,
            layout=lib.DIPOLAR_EVENTS_LAST if self.events_last else lib.DIPOLAR_EVENTS_FIRST,
            input_memory=lib.DIPOLAR_HOST if self.input_device is None else lib.DIPOLAR_DEVICE,
            output_memory=lib.DIPOLAR_HOST if self.output_device is None else lib.DIPOLAR_DEVICE,
            **{name: array.pointer for name, array in (self.inputs | self.outputs).items()},
            **members,
        )

    def run(self, function: CData, subject: CData, engine: Engine | None, **members: object) -> None:
        """Calls one of the functions that take an engine, a `subject` such as a plan, and a batch."""
        device = self.output_device if self.input_device is None else self.input_device
        if engine is None:
            engine = default_engine(device)
        if self.count > 0:  # an empty array may have no address
            batch = self.to_struct(ffi.typeof(function).args[2].item.cname, **members)
            engine._evaluate(function, subject, batch, None if device is None else self._order.stream(device))

    def single(self, index: int) -> Batch:
        """The inputs and the status of one event, on the host."""
        if self._order.end:
            self._order.end.wait()
        single = Batch(1, False, None, Order())
        for name, array in self.inputs.items():
            single.add_input(name, on_host(array)[[index]], array.shape[1:])
        single.outputs["status"] = host_view(on_host(self.outputs["status"])[[index]])
        return single


def generate(
    function: CData,
    subject: CData,
    shape: tuple[int, int],
    source: tuple[float | None, int, int],
    out: Buffer | None,
    engine: Engine | None,
) -> Output:
    """Momenta for `shape`, the events and the legs, from `source`: sqrt_s, the seed and the first event."""
    (count, legs), (sqrt_s, seed, first_event) = shape, source
    for name, number in ("count", count), ("seed", seed), ("first_event", first_event):
        if not 0 <= operator.index(number) < 2**64:
            raise ArgumentError(f"{name} is {number}; it must be from 0 to 2**64 - 1")
    generator = struct("dipolar_generator", sqrt_s=sqrt_s or 0, seed=seed, first_event=first_event)
    with order_for(engine) as order:
        given = None if out is None else output_view("out", out, order)
        events_last, device = bool(given and _lies_events_last(given)), given.device if given else None
        batch = Batch(operator.index(count), events_last, device, order)
        batch.add_output("event", (legs, 4), given)
        batch.run(function, subject, engine, generator=generator)
    return batch.outputs["event"].array


class Outputs(Mapping[str, Any]):
    """The arrays of a call, as attributes and by name."""

    status: NDArray[np.uint8] | Any
    """(events,) A Status."""

    __eq__ = object.__eq__  # that of Mapping cannot compare arrays

    def __init__(self, batch: Batch, explain: Callable[[Batch, CData], None]) -> None:
        self._arrays = {name: array.array for name, array in batch.outputs.items()}
        self._source: tuple[Batch, Callable[[Batch, CData], None]] | None = batch, explain
        vars(self).update(self._arrays)

    def __getitem__(self, name: str) -> Output:
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_source": None}

    if not TYPE_CHECKING:  # which would accept any attribute

        def __getattr__(self, name):
            if name in type(self).__annotations__:
                raise AttributeError(f"{name} was not evaluated; ask for it with outputs=[{name!r}]")
            return object.__getattribute__(self, name)

    def __repr__(self) -> str:
        arrays = ", ".join(f"{name} {tuple(array.shape)}" for name, array in self._arrays.items())
        return f"<{type(self).__name__}: {arrays}>"

    def explain(self, event: int) -> str:
        """Says in one line why the event with this index got its status: which leg, and by how much.

        It reads the call's inputs again, so they must be unchanged. After pickling it only names the status.
        """
        if self._source is None:
            return Status(self.status[event]).name.lower()
        batch, explain = self._source
        text = ffi.new("char[]", lib.DIPOLAR_MESSAGE_SIZE)
        explain(batch.single(event), text)
        return decode(text)
