"""Arrays on the host and on a CUDA device, as the C library sees them. The first axis counts the events."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._library import CData, ffi


class CudaArray(Protocol):
    """An array of CuPy, PyTorch, Numba or the like, on a CUDA device."""

    @property
    def __cuda_array_interface__(self) -> dict[str, Any]: ...


class DLPackArray(Protocol):
    """An array of CuPy, PyTorch, JAX or the like, on the host or on a CUDA device."""

    def __dlpack__(self) -> Any: ...

    def __dlpack_device__(self) -> tuple[Any, int]: ...


Shape: TypeAlias = tuple[int, ...]
Input: TypeAlias = ArrayLike | CudaArray | DLPackArray
Buffer: TypeAlias = NDArray[Any] | CudaArray | DLPackArray
Output: TypeAlias = NDArray[np.float64] | Any
"""A NumPy array; for input on a device, a DeviceArray."""

_ALIGNMENT = 64  # of the widest vector register


@functools.lru_cache(256)
def dense_strides(shape: Shape, itemsize: int, events_last: bool) -> Shape:
    axes = list(range(len(shape)))
    strides = [0] * len(shape)
    for axis in reversed(axes[1:] + axes[:1] if events_last else axes):
        strides[axis] = itemsize
        itemsize *= shape[axis]
    return tuple(strides)


@dataclass(slots=True)
class View:
    """Where an array is, and how it is laid out. It keeps the array alive, and any `owner` of its memory."""

    array: Any
    address: int
    shape: Shape
    strides: Shape
    dtype: np.dtype[Any]
    writable: bool
    device: int | None
    owner: object = None

    @property
    def bytes(self) -> int:
        return math.prod(self.shape) * self.dtype.itemsize

    @property
    def pointer(self) -> CData:
        return ffi.cast("void *", self.address)

    def is_dense(self, events_last: bool) -> bool:
        if self.bytes == 0:
            return True
        dense = dense_strides(self.shape, self.dtype.itemsize, events_last)
        fits = self.strides == dense or all(
            n == 1 or a == b for n, a, b in zip(self.shape, self.strides, dense, strict=True)
        )
        return fits and self.address % self.dtype.itemsize == 0

    def overlaps(self, other: View) -> bool:
        """For dense arrays."""
        return max(self.address, other.address) < min(self.address + self.bytes, other.address + other.bytes)

    def as_numpy(self) -> NDArray[Any]:
        """For an array on the host. It shares the memory."""
        if isinstance(self.array, np.ndarray):
            return self.array
        if self.bytes == 0:  # it may have no address
            return np.empty(self.shape, self.dtype)
        interface = {
            "version": 3,
            "data": (self.address, not self.writable),
            "shape": self.shape,
            "strides": self.strides,
            "typestr": self.dtype.str,
        }
        return np.asarray(SimpleNamespace(__array_interface__=interface, view=self))


def host_view(array: NDArray[Any]) -> View:
    return View(
        array, array.ctypes.data, array.shape, array.strides, array.dtype, array.flags.writeable, None
    )


def allocate_on_host(shape: Shape, dtype: DTypeLike, events_last: bool) -> View:
    if not events_last:
        return host_view(np.empty(shape, dtype))
    dtype = np.dtype(dtype)
    strides, size = dense_strides(shape, dtype.itemsize, events_last), math.prod(shape) * dtype.itemsize
    padded = np.empty(size + _ALIGNMENT, np.uint8)
    return host_view(np.ndarray(shape, dtype, padded, -padded.ctypes.data % _ALIGNMENT, strides))
