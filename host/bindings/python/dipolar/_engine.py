"""Back ends."""

from __future__ import annotations

import functools
import operator
import sys
import threading
import warnings
from dataclasses import dataclass
from types import FrameType
from typing import Any, Final, Literal

from ._errors import ArgumentError
from ._library import CData, call, choose, create, decode, ffi, lib, struct
from ._order import Backlog, Order, Queue
from ._streams import PER_THREAD, Event, Stream, address_of, per_thread_stream, stream_handle

_BACKENDS = {
    "auto": lib.DIPOLAR_BACKEND_AUTO,
    "cuda": lib.DIPOLAR_BACKEND_CUDA,
    "simd": lib.DIPOLAR_BACKEND_SIMD,
    "reference": lib.DIPOLAR_BACKEND_REFERENCE,
}
_INSTRUCTIONS = {
    "auto": lib.DIPOLAR_INSTRUCTIONS_AUTO,
    "baseline": lib.DIPOLAR_INSTRUCTIONS_BASELINE,
    "avx2": lib.DIPOLAR_INSTRUCTIONS_AVX2,
    "avx512": lib.DIPOLAR_INSTRUCTIONS_AVX512,
}
_SPECIALISE = {
    "auto": lib.DIPOLAR_SPECIALISE_AUTO,
    "always": lib.DIPOLAR_SPECIALISE_ALWAYS,
    "never": lib.DIPOLAR_SPECIALISE_NEVER,
}


@dataclass(eq=False)
class _Worker:
    """A C engine. It serves one call at a time, and its work runs in the order of the calls."""

    handle: CData
    info: CData
    left_behind: tuple[Stream, Event] | None = None  # in a thread's default stream

    def would_delay(self, stream: Stream | None) -> bool:
        left = self.left_behind
        return left is not None and left[0] is not stream and not left[1].has_happened()


class _Calls(threading.local):
    """The calls that a thread is in, the innermost last."""

    def __init__(self) -> None:
        self.under_way: list[tuple[_Worker, Backlog]] = []


_calls = _Calls()


def _warn_caller(message: str) -> None:
    """Blames the first line outside the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


class Engine:
    """Where events are evaluated. Threads may share an engine: calls that overlap get buffers of their own.

    Args:
        backend: "cuda", "simd" for the CPU's vector lanes, or "reference" for the paper's formulas in
            binary128. "auto" is cuda if it works here, and otherwise simd.
        threads: The CPU threads of each call; 0 for OMP_NUM_THREADS, or else all.
        device: For cuda, the device's number.
        instructions: For simd, the instruction set; "auto" is the widest that the CPU has.
        stream: A CUDA stream of `device`: its handle, with 0 or 1 for the legacy default stream and 2 for the
            calling thread's; or an object with `__cuda_stream__`, `ptr` or `cuda_stream`. A call whose
            arrays are on the device is enqueued there, and returns without waiting. "auto" then means cuda.
        specialise: Whether cuda compiles its kernels again for each plan and choice of outputs. "auto" does
            once there are enough events for it to pay. With "always", the back end "auto" means cuda.
        staging_bytes: For cuda, a cap on its buffers on the device, and on those in pinned memory. With 0
            they are sized to fill the device.

    Attributes:
        backend: The one in use; never "auto".
        hardware: The instruction set, or the device's name.
        threads: The number in use.
        fallback: Why "auto" passed over cuda; otherwise None.
        stream: The handle of the stream, never 0; or None.
    """

    def __init__(
        self,
        backend: Literal["auto", "cuda", "simd", "reference"] = "auto",
        *,
        threads: int = 0,
        device: int = 0,
        instructions: Literal["auto", "baseline", "avx2", "avx512"] = "auto",
        stream: Any = None,
        specialise: Literal["auto", "always", "never"] = "auto",
        staging_bytes: int = 0,
    ) -> None:
        self.stream: Final = None if stream is None else stream_handle(stream)
        if stream is not None and backend in ("simd", "reference"):
            raise ArgumentError(f"a stream needs the cuda back end, not {backend}")
        if not 0 <= operator.index(staging_bytes) < 2**63:
            raise ArgumentError(f"staging_bytes is {staging_bytes}; it must be from 0 to 2**63 - 1")
        self._settings = struct(
            "dipolar_engine_settings",
            backend=choose("backend", "cuda" if self.stream and backend == "auto" else backend, _BACKENDS),
            instruction_set=choose("instructions", instructions, _INSTRUCTIONS),
            threads=threads,
            device=device,
            staging_bytes=staging_bytes,
            specialise=choose("specialise", specialise, _SPECIALISE),
        )
        self._stream = None if self.stream is None else Stream(device, self.stream, owner=stream)
        self._backlog = Backlog()
        self._unwarned = threading.Lock()
        self._workers: list[_Worker] = []
        self._idle = [self._open()]
        info = self._idle[0].info
        self._device: int | None = device if info.backend == lib.DIPOLAR_BACKEND_CUDA else None
        self._settings.backend = info.backend
        self.backend: Final[str] = decode(info.name)
        self.hardware: Final[str] = decode(info.hardware)
        self.threads: Final[int] = info.threads
        self.fallback: Final[str | None] = decode(info.fallback) or None

    def __repr__(self) -> str:
        return f"<Engine {self.backend} ({self.hardware}), {self.threads} thread{'s' * (self.threads != 1)}>"

    @property
    def specialised(self) -> int:
        """How many times cuda has compiled kernels for a plan, or taken them from its cache."""
        return sum(worker.info.specialised for worker in self._workers)

    @property
    def note(self) -> str | None:
        """What has kept cuda from specialising its kernels, or from caching them; otherwise None."""
        return next((decode(worker.info.note) for worker in self._workers if worker.info.note), None)

    def synchronize(self) -> None:
        """Waits for the calls that any thread has left in the stream, and lets go of their arrays."""
        self._backlog.wait()

    def _open(self) -> _Worker:
        handle = create(lib.dipolar_engine_create, lib.dipolar_engine_destroy, self._settings)
        worker = _Worker(handle, lib.dipolar_engine_describe(handle))
        self._workers.append(worker)
        return worker

    def _take(self, stream: Stream | None) -> _Worker:
        """A lock would stop a callback from evaluating in its turn."""
        for worker in self._idle[::-1]:
            try:
                self._idle.remove(worker)
            except ValueError:  # another thread was faster
                continue
            if not worker.would_delay(stream):
                return worker
            self._idle.insert(0, worker)
        return self._open()

    def _evaluate(self, function: CData, subject: CData, batch: CData, stream: Stream | None) -> None:
        """`stream` is the one in whose order the batch's device arrays are used."""
        if stream and stream.device != self._device:  # the library refuses the arrays
            stream = None
        worker = self._take(stream)
        _calls.under_way.append((worker, self._backlog))
        try:
            call(lib.dipolar_engine_use_stream, worker.handle, stream.pointer if stream else ffi.NULL)
            call(function, worker.handle, subject, batch)
            if stream and self._stream is None:
                stream.wait()  # or another thread's call could get this worker, and queue behind
            worker.left_behind = (stream, Event(stream)) if stream and stream.handle == PER_THREAD else None
        finally:
            _calls.under_way.pop()
            self._idle.append(worker)
        if self._stream is None:
            self._backlog.release_ended()  # the answers of a provider on the device
        if worker.info.note and self._unwarned.acquire(blocking=False):
            _warn_caller(decode(worker.info.note))


def order_for(engine: Engine | None) -> Order:
    """For a call that has been given `engine`."""
    if engine is None:
        return Order()
    if not isinstance(engine, Engine):
        raise TypeError(f"engine is {engine!r}; it must be an Engine, such as Engine('simd')")
    stream = engine._stream
    if stream is None:
        return Order(device=engine._device)
    return Order(
        Queue(per_thread_stream(stream.device) if stream.handle == PER_THREAD else stream, engine._backlog)
    )


def callback_queue(stream: CData) -> Queue:
    """For a provider on the device, from the stream that the engine which calls it has given."""
    worker, backlog = _calls.under_way[-1]
    return Queue(Stream(worker.info.device, address_of(stream), owner=worker), backlog)


@functools.cache
def default_engine(device: int | None) -> Engine:
    """The engine for arrays on a device, or for None on the host."""
    return Engine() if device is None else Engine("cuda", device=device)
