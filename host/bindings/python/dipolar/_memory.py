"""Our memory on a device, and the enqueued work that a later use of it, or its release, must follow."""

from __future__ import annotations

import contextlib
import functools
import weakref
from typing import Final

from ._errors import DeviceError
from ._library import CData, lib
from ._streams import (
    LEGACY,
    PER_THREAD,
    Event,
    Stream,
    address_of,
    ask,
    per_thread_stream,
    wait_for_device,
)

_UNCHECKED_USES = 16  # asking whether one has ended costs a call of CUDA
_MOST_HELD_BYTES = 256 << 20
_LEAST_HELD_BYTES = 256 << 10  # which bounds their number


def _reachable(stream: Stream) -> Stream:
    """Another thread's default stream has no handle here, but the legacy stream waits for it."""
    is_elsewhere = stream.handle == PER_THREAD and stream is not per_thread_stream(stream.device)
    return Stream(stream.device, LEGACY) if is_elsewhere else stream


class Uses:
    """The work on one allocation that may not have ended.

    Finalisers change it at any time, where a lock could deadlock. So each change is one step of a dict, and
    each loop is over a copy.
    """

    def __init__(self) -> None:
        self._may_write: dict[Event, bool] = {}  # by the end of each use, the oldest first
        self._borrowers: dict[object, Stream] = {}
        self.has_unknown_streams = False  # the release waits for them, and a call for the legacy stream
        self.has_lost_streams = False  # ones that were named, but may be gone: a call waits for them too

    def conflicts(self, writes: bool) -> list[Event]:
        return [end for end, may_write in self._may_write.copy().items() if writes or may_write]

    def borrowing_streams(self) -> list[Stream]:
        return [_reachable(stream) for stream in self._borrowers.copy().values()]

    def add(self, end: Event, writes: bool) -> None:
        self._may_write[end] = writes or self._may_write.get(end, False)

    def forget(self, ends: list[Event]) -> None:
        for end in ends:
            self._may_write.pop(end, None)

    def forget_ended(self) -> None:
        for end in list(self._may_write)[:-_UNCHECKED_USES]:
            if not end.has_happened():
                return
            self._may_write.pop(end, None)

    def add_borrower(self, key: object, stream: Stream) -> None:
        self._borrowers[key] = stream

    def remove_borrower(self, key: object) -> None:
        try:
            self.add(Event(_reachable(self._borrowers[key])), writes=True)
        except DeviceError:
            self.has_unknown_streams = True
        del self._borrowers[key]


@functools.cache
def _freeing_stream(device: int, is_held_up: bool) -> Stream:
    """Streams of their own, so that a release which has to wait delays no evaluation."""
    return Stream.create(device)


def _free_after(device: int, pointer: CData, ends: list[Event]) -> None:
    stream = _freeing_stream(device, bool(ends))
    for end in ends:
        stream.follow(end)
    lib.dipolar_device_free_async(device, pointer, stream.pointer)
    if not ends:
        stream.wait()  # for nothing but the release, which lets other allocators have the memory


@functools.cache
def _held_back(device: int) -> dict[CData, int]:
    """The sizes of allocations that only a wait for the whole device would show to be idle."""
    return {}


def _free(device: int, pointer: CData, size: int, uses: Uses) -> None:
    with contextlib.suppress(DeviceError):  # a device that is lost has taken its memory with it
        if not uses.has_unknown_streams:
            _free_after(device, pointer, uses.conflicts(writes=True))
            return
        held = _held_back(device)
        held[pointer] = max(size, _LEAST_HELD_BYTES)
        idle = held.copy()
        if sum(idle.values()) > _MOST_HELD_BYTES:
            wait_for_device(device)
            for one in idle:
                if held.pop(one, None):  # another thread may have been quicker
                    _free_after(device, one, [])


class Loan:
    """While this lives, another library may enqueue work on the memory."""


class Memory:
    """An allocation in the order of `stream`. Its maker waits for that, or adds a use that follows."""

    def __init__(self, size: int, stream: Stream) -> None:
        pointer = ask(lib.dipolar_device_allocate_async, stream.device, size, stream.pointer)
        self.address: Final = address_of(pointer)
        self.uses: Final = Uses()
        self._stream = stream
        if pointer:
            weakref.finalize(self, _free, stream.device, pointer, size, self.uses).atexit = False

    def lend(self, handle: int | None) -> Loan:
        """For work in the stream `handle`, which then follows ours; or for None, to one who sees to that."""
        device = self._stream.device
        self.uses.forget_ended()
        if handle is not None:
            borrower = Stream(device, handle)
            for end in self.uses.conflicts(writes=True):
                borrower.follow(end)
        loan, key = Loan(), object()
        lasting = self._lasting_stream(LEGACY if handle is None else handle)
        if lasting is None:
            self.uses.has_unknown_streams = self.uses.has_lost_streams = True
        self.uses.add_borrower(key, lasting or Stream(device, LEGACY))
        weakref.finalize(loan, self._take_back, key).atexit = False
        return loan

    def _take_back(self, key: object) -> None:
        """As a method, it keeps the memory until the loan has ended."""
        self.uses.remove_borrower(key)

    def _lasting_stream(self, handle: int) -> Stream | None:
        """The borrower may destroy its stream, whose handle is then unsafe to use. So this is the stream
        itself only if it is ours, and otherwise the legacy stream, or None if that does not follow it."""
        device = self._stream.device
        if handle == PER_THREAD:
            return per_thread_stream(device)
        if handle == self._stream.handle and self._stream.owner is not None:
            return self._stream
        if Stream(device, handle).is_blocking():
            return Stream(device, LEGACY)
        return self._stream if handle == self._stream.handle else None
