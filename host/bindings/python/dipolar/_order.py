"""The place of one call among the other work on its device."""

from __future__ import annotations

import contextlib
import weakref
from dataclasses import dataclass
from typing import Any

from ._errors import DeviceError
from ._memory import Memory
from ._streams import LEGACY, Event, Stream, private_stream, wait_for_device


def _wait_for_all(held: dict[Event, list[object]]) -> None:
    for end in list(held):
        end.wait()
        held.pop(end, None)


def _wait_quietly(held: dict[Event, list[object]]) -> None:
    with contextlib.suppress(DeviceError):  # a device that is lost uses no array
        _wait_for_all(held)


class Backlog:
    """Calls that have returned before their work ended, with the foreign arrays that it needs."""

    def __init__(self) -> None:
        self._held: dict[Event, list[object]] = {}
        weakref.finalize(self, _wait_quietly, self._held)

    def add(self, end: Event, arrays: list[object]) -> None:
        self._held[end] = arrays

    def release_ended(self) -> None:
        for end in list(self._held):
            if not end.has_happened():
                return
            self._held.pop(end, None)

    def wait(self) -> None:
        _wait_for_all(self._held)


@dataclass(frozen=True)
class Queue:
    """A stream in which calls leave their work. Only those with foreign arrays need a backlog."""

    stream: Stream
    backlog: Backlog | None


class Order:
    """A call's work on the device, for the time of a `with`.

    The work goes into `queue`, and the arrays are told when it will end. Without one it goes into a private
    stream, for which the end of the `with` waits.

    Attributes:
        device: Where managed memory is used: the engine's device, or else that of the first array.
        end: Afterwards, the end of the work that was left in the queue; otherwise None.
    """

    def __init__(self, queue: Queue | None = None, device: int | None = None) -> None:
        self.device = queue.stream.device if queue else device
        self.end: Event | None = None
        self._queue = queue
        self._streams: dict[int, Stream] = {}
        self._ours: list[tuple[Memory, bool, list[Event]]] = []
        self._foreign: list[object] = []
        self._followers: list[Stream] = []

    def __enter__(self) -> Order:
        if self._queue and self._queue.backlog:
            self._queue.backlog.release_ended()
        return self

    def __exit__(self, *_: Any) -> None:
        for stream in self._streams.values():
            if self._queue and stream is self._queue.stream:
                self.end = Event(stream)
                if self._queue.backlog:
                    self._queue.backlog.add(self.end, self._foreign)
                for follower in self._followers:
                    follower.follow(self.end)
            else:
                stream.wait()
        for memory, writes, awaited in self._ours:
            if self.end:
                memory.uses.add(self.end, writes)
            if writes or not self.end:  # whoever would have followed them now follows this call
                memory.uses.forget(awaited)
        self._streams, self._ours, self._foreign, self._followers = {}, [], [], []

    @property
    def waits(self) -> bool:
        return self._queue is None

    def stream(self, device: int) -> Stream:
        """An array on another device than the queue's is refused later, with the names of both."""
        if self.device is None:
            self.device = device
        if device not in self._streams:
            queue = self._queue
            self._streams[device] = (
                queue.stream if queue and device == self.device else private_stream(device)
            )
        return self._streams[device]

    def allocate(self, size: int, device: int) -> Memory:
        memory = Memory(size, self.stream(device))
        self._ours.append((memory, True, []))
        return memory

    def use(self, memory: Memory, device: int, writes: bool) -> None:
        """Puts the call after the work that conflicts with it."""
        stream, uses = self.stream(device), memory.uses
        uses.forget_ended()
        for borrower in uses.borrowing_streams():  # first, since one that leaves becomes a conflict
            stream.follow_stream(borrower)
        if uses.has_lost_streams:
            wait_for_device(device)
        elif uses.has_unknown_streams:
            stream.follow_stream(Stream(device, LEGACY))
        awaited = uses.conflicts(writes)
        for end in awaited:
            stream.follow(end)
        self._ours.append((memory, writes, awaited))

    def keep(self, owner: object) -> None:
        """Keeps another library's array alive until the work has ended."""
        self._foreign.append(owner)

    def take_turn_with(self, other: Stream) -> None:
        """Puts the call after the work that `other` holds, and before what it gets later."""
        stream = self.stream(other.device)
        if other.handle != stream.handle:
            stream.follow_stream(other)
            self._followers.append(other)
