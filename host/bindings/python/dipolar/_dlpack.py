"""DLPack's capsules, read and written."""

from __future__ import annotations

import ctypes
import enum
from pathlib import Path
from typing import Any

import numpy as np

from . import _declarations
from ._arrays import View, dense_strides
from ._errors import ArgumentError
from ._library import CData, ffi
from ._streams import address_of

_VERSION = 1, 0
_READ_ONLY, _IS_COPIED = 1, 2
_TYPE_CODES = {"i": 0, "u": 1, "f": 2, "c": 5, "b": 6}
_DTYPES = {(_TYPE_CODES[dtype.kind], 8 * dtype.itemsize): dtype for dtype in map(np.dtype, "?bhiqBHIQefdFD")}


class Place(enum.IntEnum):
    """The types of device that we can use."""

    CPU = 1
    CUDA = 2
    PINNED = 3
    MANAGED = 13


ON_HOST, ON_DEVICE = (Place.CPU, Place.PINNED), (Place.CUDA, Place.MANAGED)

# Unlike cffi, ctypes can keep the GIL and pass Python's objects.
_capsules = ctypes.PyDLL(str(Path(_declarations.__file__).with_name("libdipolar_capsule.so")))
_wrap, _peek, _take = (getattr(_capsules, f"dipolar_capsule_{name}") for name in ("wrap", "peek", "take"))
_wrap.argtypes = ctypes.c_void_p, ctypes.c_bool, ctypes.py_object
_peek.argtypes = _take.argtypes = ctypes.py_object, ctypes.c_bool
_wrap.restype = _take.restype = ctypes.py_object
_peek.restype = ctypes.c_void_p


def _request(array: Any, stream: int | None) -> object:
    keywords = {} if stream is None else {"stream": stream}
    try:
        return array.__dlpack__(**keywords, max_version=_VERSION)
    except TypeError:  # a producer from before DLPack 1
        return array.__dlpack__(**keywords)


def _open(name: str, capsule: object) -> tuple[object, CData, int]:
    """What owns the tensor from now on, its dlpack_array and its flags."""
    if address := _peek(capsule, False):
        return _take(capsule, False), ffi.cast("dlpack_legacy *", address).array, 0
    if not (address := _peek(capsule, True)):
        raise ArgumentError(f"__dlpack__ of {name} returned {capsule!r}, not an unused DLPack capsule")
    tensor = ffi.cast("dlpack_versioned *", address)
    if tensor.major != _VERSION[0]:  # the capsule is still the producer's, and calls the deleter
        raise BufferError(f"{name} comes in DLPack {tensor.major}.{tensor.minor}; only 1.x is supported")
    return _take(capsule, True), tensor.array, tensor.flags


def consume(name: str, array: object, device: int | None, stream: int | None) -> View:
    """The memory of a producer's array, ready for the work that follows in `stream`."""
    owner, given, flags = _open(name, _request(array, stream))
    if given.device_type not in (ON_HOST if device is None else ON_DEVICE):
        raise ArgumentError(f"the capsule of {name} is not on the device that its __dlpack_device__ names")
    dtype = _DTYPES.get((given.type_code, given.bits))
    if dtype is None or given.lanes != 1:
        raise BufferError(
            f"{name} has a type that is not supported: DLPack's code {given.type_code}, "
            f"with {given.lanes} x {given.bits} bits"
        )
    axes = range(given.dimensions)
    shape = tuple(given.shape[axis] for axis in axes)
    if given.strides:
        strides = tuple(given.strides[axis] * dtype.itemsize for axis in axes)
    else:
        strides = dense_strides(shape, dtype.itemsize, False)
    writable = not flags & (_READ_ONLY | _IS_COPIED)  # what went into a copy would be lost
    address = address_of(given.data) + given.byte_offset
    return View(array, address, shape, strides, dtype, writable, device, owner)


def produce(array: View, loan: object, max_version: tuple[int, int] | None, is_copy: bool) -> object:
    """A capsule that keeps `array` and `loan` until its consumer has done with it."""
    shape = ffi.new("int64_t[]", array.shape)
    strides = ffi.new("int64_t[]", [stride // array.dtype.itemsize for stride in array.strides])
    described = {
        "data": array.pointer if array.bytes else ffi.NULL,
        "device_type": Place.CPU if array.device is None else Place.CUDA,
        "device": array.device or 0,
        "dimensions": len(array.shape),
        "type_code": _TYPE_CODES[array.dtype.kind],
        "bits": 8 * array.dtype.itemsize,
        "lanes": 1,
        "shape": shape,
        "strides": strides,
    }
    is_versioned = max_version is not None and max_version[0] >= _VERSION[0]
    if is_versioned:
        header = {"major": _VERSION[0], "minor": _VERSION[1], "flags": _IS_COPIED if is_copy else 0}
        tensor = ffi.new("dlpack_versioned *", {**header, "array": described})
    else:
        tensor = ffi.new("dlpack_legacy *", {"array": described})
    return _wrap(address_of(tensor), is_versioned, (tensor, shape, strides, array, loan))
