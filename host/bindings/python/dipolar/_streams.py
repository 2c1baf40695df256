"""CUDA's streams and events."""

from __future__ import annotations

import functools
import operator
import threading
from typing import Any, Final

from ._errors import ArgumentError
from ._library import CData, ffi, lib, raise_for

LEGACY, PER_THREAD = 1, 2  # the handles of the default streams


def cuda(function: CData, *arguments: object) -> None:
    """Calls a function of device.h. Finalisers do so at any time, so it leaves a callback's exception be."""
    error = ffi.new("dipolar_error *")
    raise_for(function(*arguments, error), error)


def ask(function: CData, *arguments: object) -> Any:
    """What a function of device.h gives through its last argument before the error."""
    answer = ffi.new(ffi.typeof(function).args[-2])
    cuda(function, *arguments, answer)
    return answer[0]


def address_of(pointer: CData) -> int:
    return int(ffi.cast("uintptr_t", pointer))


def stream_handle(stream: Any) -> int:
    """The cudaStream_t of a number or of another library's stream; never 0."""
    described = getattr(stream, "__cuda_stream__", None)
    if described is not None:
        version, handle = described() if callable(described) else described
        if version != 0:
            raise ArgumentError(f"stream has version {version} of __cuda_stream__; only 0 is supported")
    else:
        handle = getattr(stream, "cuda_stream", getattr(stream, "ptr", stream))
    if isinstance(handle, bool) or not hasattr(handle, "__index__"):
        raise TypeError(
            f"stream is {stream!r}; it must be an integer, or have __cuda_stream__, ptr or cuda_stream"
        )
    if not 0 <= operator.index(handle) < 2**64:
        raise ArgumentError(f"stream is {handle}, which is not the handle of a CUDA stream")
    return operator.index(handle) or LEGACY


class Event:
    """The end of the work that a stream holds now. It outlasts the stream, and is the same on any thread."""

    def __init__(self, stream: Stream) -> None:
        self._device = stream.device
        pointer = ask(lib.dipolar_device_record_event, stream.device, stream.pointer)
        self.pointer: Final = ffi.gc(
            pointer, functools.partial(lib.dipolar_device_destroy_event, stream.device)
        )

    def has_happened(self) -> bool:
        return bool(ask(lib.dipolar_device_query_event, self._device, self.pointer))

    def wait(self) -> None:
        cuda(lib.dipolar_device_wait_event, self._device, self.pointer)


class Stream:
    """A stream of a device. It lasts as long as `owner`, or without one perhaps only for the call."""

    def __init__(self, device: int, handle: int, owner: object = None) -> None:
        self.device, self.handle, self.owner = device, handle, owner
        self.pointer: Final = ffi.cast("void *", handle)

    @classmethod
    def create(cls, device: int) -> Stream:
        pointer = ask(lib.dipolar_device_create_stream, device)
        owner = ffi.gc(pointer, functools.partial(lib.dipolar_device_destroy_stream, device))
        return cls(device, address_of(pointer), owner)

    def is_blocking(self) -> bool:
        return bool(ask(lib.dipolar_device_is_blocking, self.device, self.pointer))

    def follow(self, event: Event) -> None:
        cuda(lib.dipolar_device_follow_event, self.device, self.pointer, event.pointer)

    def follow_stream(self, other: Stream) -> None:
        if other.handle != self.handle:
            self.follow(Event(other))

    def copy(self, to: CData, source: CData, size: int) -> None:
        cuda(lib.dipolar_device_copy_async, self.device, to, source, size, self.pointer)

    def wait(self) -> None:
        cuda(lib.dipolar_device_wait, self.device, self.pointer)


class _ThreadStreams(threading.local):
    def __init__(self) -> None:
        self.private: dict[int, Stream] = {}
        self.default: dict[int, Stream] = {}


_of_thread = _ThreadStreams()


def private_stream(device: int) -> Stream:
    """This thread's stream for work that it waits for at once, so that it waits for no other."""
    if device not in _of_thread.private:
        _of_thread.private[device] = Stream.create(device)
    return _of_thread.private[device]


def per_thread_stream(device: int) -> Stream:
    """Every thread's has the same handle, so only the identity of this object tells them apart."""
    if device not in _of_thread.default:
        _of_thread.default[device] = Stream(device, PER_THREAD)
    return _of_thread.default[device]


def wait_for_device(device: int) -> None:
    cuda(lib.dipolar_device_wait, device, ffi.NULL)
