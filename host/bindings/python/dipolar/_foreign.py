"""A caller's arrays: by DLPack, by the CUDA array interface, or as NumPy converts them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from . import _dlpack
from ._arrays import Buffer, Input, View, dense_strides, host_view
from ._device_array import DeviceArray
from ._errors import ArgumentError
from ._library import ffi, lib
from ._order import Order
from ._streams import LEGACY, Stream, ask, wait_for_device

_REFUSALS = BufferError, TypeError, RuntimeError  # producers differ in how they decline


def _interface_view(name: str, array: object, interface: dict[str, Any], order: Order) -> View:
    if interface.get("mask") is not None:
        raise ArgumentError(f"{name} has a mask, which is not supported")
    address, read_only = interface["data"]
    shape, dtype = tuple(interface["shape"]), np.dtype(interface["typestr"])
    strides = tuple(interface.get("strides") or dense_strides(shape, dtype.itemsize, False))
    device = order.device or 0
    if math.prod(shape) > 0:
        device = ask(lib.dipolar_device_of, ffi.cast("void *", address))
        # Before version 3 an array cannot name its stream: any may be filling it.
        stream = interface.get("stream", None if interface.get("version", 0) >= 3 else 0)
        if stream == 0:
            wait_for_device(device)
        elif stream is not None:
            order.take_turn_with(Stream(device, stream))
        if order.waits:
            order.take_turn_with(Stream(device, LEGACY))
        order.keep(array)
    return View(array, address, shape, strides, dtype, not read_only, device)


def _dlpack_view(name: str, array: Any, order: Order, writes: bool) -> View:
    place, device = array.__dlpack_device__()
    if place not in _dlpack.ON_DEVICE:
        if not writes and hasattr(array, "__array__"):  # which also converts what DLPack cannot describe
            return host_view(np.asarray(array))
        if place not in _dlpack.ON_HOST:
            raise BufferError(
                f"{name} is on DLPack's device type {int(place)}, which is not the host or CUDA"
            )
        return _dlpack.consume(name, array, None, None)
    if place == _dlpack.Place.MANAGED and order.device is not None:
        device = order.device
    given = _dlpack.consume(name, array, device, order.stream(device).handle)
    order.keep(given)
    return given


def _shared_view(name: str, array: Any, order: Order, writes: bool) -> View | None:
    """None for an array that offers neither protocol, or that declines and may be converted instead."""
    if isinstance(array, np.ndarray) and not hasattr(array, "__cuda_array_interface__"):
        return host_view(np.asarray(array))
    if isinstance(array, DeviceArray):
        return array._use(order, writes)
    refusal = None
    if hasattr(array, "__dlpack__") and hasattr(array, "__dlpack_device__"):
        try:
            return _dlpack_view(name, array, order, writes)
        except _REFUSALS as failure:
            refusal = str(failure)
    interface = getattr(array, "__cuda_array_interface__", None)
    if interface is not None:
        return _interface_view(name, array, interface, order)
    if refusal is not None and (writes or not hasattr(array, "__array__")):
        raise ArgumentError(f"{name} cannot be had through DLPack: {refusal}")
    return None


def input_view(name: str, array: Input, order: Order) -> View:
    """Looks at a caller's array. One on a device is then ready for the work in the order's stream."""
    return _shared_view(name, array, order, writes=False) or host_view(np.asarray(array))


def output_view(name: str, array: Buffer, order: Order) -> View:
    """The same for an array to fill, which cannot be converted."""
    given = _shared_view(name, array, order, writes=True)
    if given is None:
        raise TypeError(
            f"{name} is a {type(array).__name__}; it must be a NumPy or a device array, or support DLPack"
        )
    return given
