"""Our arrays on a CUDA device, and copies to and from it."""

from __future__ import annotations

import math
import operator
from typing import Any, Final

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _dlpack
from ._arrays import Shape, View, dense_strides, host_view
from ._errors import ArgumentError
from ._library import lib
from ._memory import Memory
from ._order import Order, Queue
from ._streams import LEGACY, Stream, cuda

_UNORDERED = -1  # as DLPack's stream: the consumer sees to the order itself


def allocate(shape: Shape, dtype: DTypeLike, events_last: bool, device: int, order: Order) -> View:
    dtype = np.dtype(dtype)
    memory = order.allocate(math.prod(shape) * dtype.itemsize, device)
    strides = dense_strides(shape, dtype.itemsize, events_last)
    return DeviceArray(memory, memory.address, shape, strides, dtype, device)._view()


def filled(shape: Shape, value: float, events_last: bool, device: int, order: Order) -> View:
    array = allocate(shape, np.float64, events_last, device, order)
    stream = order.stream(device)
    cuda(lib.dipolar_device_fill_async, device, array.pointer, value, math.prod(shape), stream.pointer)
    return array


def copy_of(dense: View, device: int, order: Order) -> View:
    memory = order.allocate(dense.bytes, device)
    copy = DeviceArray(memory, memory.address, dense.shape, dense.strides, dense.dtype, device)._view()
    order.stream(device).copy(copy.pointer, dense.pointer, dense.bytes)
    return copy


def upload(dense: View, device: int, order: Order) -> View:
    """Not in the call's stream, where the copy might wait for it, or read an array that has since changed."""
    with Order() as at_once:
        copy = copy_of(dense, device, at_once)
    copy.array._use(order, writes=False)
    return copy


def on_host(dense: View) -> NDArray[Any]:
    """An array itself, or a copy of it from its device. A foreign one there must be ready."""
    if dense.device is None:
        return dense.as_numpy()
    copy = np.ndarray(dense.shape, dense.dtype, np.empty(dense.bytes, np.uint8), strides=dense.strides)
    with Order() as order:
        if isinstance(dense.array, DeviceArray):
            dense.array._use(order, writes=False)
        order.stream(dense.device).copy(host_view(copy).pointer, dense.pointer, dense.bytes)
    return copy


def _consumer_handle(stream: int | None) -> int | None:
    handle = LEGACY if stream is None else operator.index(stream)
    if handle == _UNORDERED:
        return None
    if not 0 < handle < 2**64:
        raise ArgumentError(f"stream is {handle}; DLPack takes a handle, 1 or 2 for a default stream, or -1")
    return handle


class DeviceArray:
    """A result on a CUDA device. Only Dipolar makes these.

    `cupy.from_dlpack(array)` and `torch.from_dlpack(array)` share its memory, and their stream waits for the
    result. `numpy.asarray(array)` copies it to the host, as do `==` and `!=`. `__cuda_array_interface__`
    shares it too, but waits for the result, and the array's release then waits for the whole device.

    Attributes:
        shape, dtype: As in NumPy.
        device: The device's number.
    """

    def __init__(
        self, owner: Memory, address: int, shape: Shape, strides: Shape, dtype: np.dtype[Any], device: int
    ) -> None:
        self._memory, self._address, self._strides = owner, address, strides
        self.shape: Final = shape
        self.dtype: Final = dtype
        self.device: Final = device

    @property
    def __cuda_array_interface__(self) -> dict[str, Any]:
        uses = self._memory.uses
        uses.has_unknown_streams = True
        for end in uses.conflicts(writes=True):
            end.wait()
        return {
            "version": 3,
            "data": (self._address, False),
            "shape": self.shape,
            "strides": None if self._view().is_dense(False) else self._strides,
            "typestr": self.dtype.str,
            "stream": None,  # a consumer of an earlier version would not heed one
        }

    def __dlpack_device__(self) -> tuple[int, int]:
        return _dlpack.Place.CUDA, self.device

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> Any:
        """A capsule, as the array API standard defines it. `dl_device` may be this device or the CPU."""
        place = self.__dlpack_device__() if dl_device is None else tuple(dl_device)
        if place == (_dlpack.Place.CPU, 0):
            if copy is False:
                raise BufferError("an array on a device cannot be had on the host without a copy")
            if stream is not None:
                raise ArgumentError("a copy on the host has no stream, so stream must be None")
            return _dlpack.produce(host_view(on_host(self._view())), None, max_version, is_copy=True)
        if place != self.__dlpack_device__():
            raise BufferError(f"an array on CUDA device {self.device} cannot go to DLPack's device {place}")
        handle = _consumer_handle(stream)
        array = self._copy(handle) if copy else self
        return _dlpack.produce(array._view(), array._memory.lend(handle), max_version, is_copy=bool(copy))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("an array on a device cannot be had on the host without a copy")
        return np.asarray(on_host(self._view()), dtype)

    # Left to Python, these would answer for the object, and `status == Status.OK` would select no event.
    def __eq__(self, other: object) -> Any:
        return np.asarray(self) == other

    def __ne__(self, other: object) -> Any:
        return np.asarray(self) != other

    __hash__ = object.__hash__

    def __len__(self) -> int:
        return self.shape[0]

    def __repr__(self) -> str:
        return f"<DeviceArray {self.dtype} {self.shape} on device {self.device}>"

    def _view(self) -> View:
        return View(self, self._address, self.shape, self._strides, self.dtype, True, self.device)

    def _use(self, order: Order, writes: bool) -> View:
        order.use(self._memory, self.device, writes)
        return self._view()

    def _copy(self, handle: int | None) -> DeviceArray:
        queue = None if handle is None else Queue(Stream(self.device, handle), None)
        with Order(queue) as order:
            copy: DeviceArray = copy_of(self._use(order, writes=False), self.device, order).array
        return copy

    def _column(self, index: int) -> DeviceArray:
        address = self._address + index * self._strides[1]
        return DeviceArray(self._memory, address, self.shape[:1], self._strides[:1], self.dtype, self.device)
