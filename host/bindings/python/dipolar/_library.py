"""The C library, and the way to call it. cffi releases the GIL for every call."""

import os
import threading
from collections.abc import Callable, Mapping
from pathlib import Path
from types import TracebackType
from typing import Any, TypeAlias, TypeVar

from . import _declarations, _errors

CData: TypeAlias = Any
"""A pointer, struct or function of the C library."""

FilePath: TypeAlias = str | os.PathLike[str]
_Choice = TypeVar("_Choice")

ffi = _declarations.ffi

_PACKAGES = {  # of Debian and Ubuntu, of Fedora, and of conda-forge
    "libsleef": ("libsleef3", "sleef", "sleef"),
    "libyaml": ("libyaml-0-2", "libyaml", "yaml"),
    "libgomp": ("libgomp1", "libgomp", "libgomp"),
    "libz.": ("zlib1g", "zlib", "libzlib"),
}


def _advice(complaint: str) -> str:
    for library, (apt, dnf, conda) in _PACKAGES.items():
        if library in complaint:
            return (
                f"Install it with `apt install {apt}`, `dnf install {dnf}` "
                f"or `conda install -c conda-forge {conda}`."
            )
    return "Build Dipolar from its source on this machine, with `pip install`."


def _load() -> CData:
    path = Path(_declarations.__file__).with_name("libdipolar.so")
    try:
        # OpenMP's threads outlive the interpreter, so their code must stay mapped.
        return ffi.dlopen(str(path), os.RTLD_NOW | os.RTLD_NODELETE)
    except OSError as failure:
        cause = str(failure).partition("': ")[2] or str(failure)
        raise ImportError(f"Dipolar's C library cannot be loaded: {cause}. {_advice(cause)}") from None


lib = _load()

# A child would wait for ever on the OpenMP threads of its parent, as under multiprocessing.
_OMP_PAUSE_SOFT = 1
if hasattr(lib, "omp_pause_resource_all"):
    os.register_at_fork(before=lambda: lib.omp_pause_resource_all(_OMP_PAUSE_SOFT))

_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.DIPOLAR_ERROR_ARGUMENT: _errors.ArgumentError,
    lib.DIPOLAR_ERROR_PROCESS: _errors.ProcessError,
    lib.DIPOLAR_ERROR_UNAVAILABLE: _errors.UnavailableError,
    lib.DIPOLAR_ERROR_MEMORY: MemoryError,
    lib.DIPOLAR_ERROR_DEVICE: _errors.DeviceError,
    lib.DIPOLAR_ERROR_PROVIDER: _errors.ProviderError,
    lib.DIPOLAR_ERROR_INPUT: _errors.InputError,
    lib.DIPOLAR_ERROR_OUTPUT: _errors.OutputError,
}


class _Pending(threading.local):
    """What a callback has raised, while the C library returns to the call that can raise it again."""

    exception: BaseException | None = None


_pending = _Pending()


def _hold(_kind: type, exception: BaseException, traceback: TracebackType | None) -> None:
    if _pending.exception is None:
        _pending.exception = exception.with_traceback(traceback)


def callback(signature: str, function: Callable[..., int]) -> CData:
    """A C function that returns 1 if `function` raises. The exception comes out of `call`."""
    return ffi.callback(signature, function, error=1, onerror=_hold)


def call(function: CData, *arguments: object) -> None:
    """Calls a function whose last argument is a dipolar_error, and raises what went wrong."""
    error = ffi.new("dipolar_error *")
    check(function(*arguments, error), error)


def check(status: int, error: CData) -> None:
    if _pending.exception is not None:
        try:
            raise _pending.exception
        finally:
            _pending.exception = None
    raise_for(status, error)


def raise_for(status: int, error: CData) -> None:
    if status != lib.DIPOLAR_OK:
        raise _EXCEPTIONS.get(status, _errors.Error)(decode(error.message))


def create(function: CData, destroy: CData, *arguments: object) -> CData:
    """The handle that `function` makes. It goes with its last reference, or at the end of a `with`."""
    slot = ffi.new(ffi.typeof(function).args[-2])
    try:
        call(function, *arguments, slot)
    except BaseException:
        destroy(slot[0])
        raise
    return ffi.gc(slot[0], destroy)


def struct(name: str, **members: object) -> CData:
    """One of the structs that start with their size."""
    return ffi.new(f"{name} *", {"size": ffi.sizeof(name), **members})


def encode(text: FilePath) -> bytes:
    """Text or a path as the C library takes it."""
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise _errors.ArgumentError(f"{text!r} holds a null character")
    return encoded


def decode(text: CData) -> str:
    """A C string; empty for NULL."""
    return str(ffi.string(text), "utf-8", "replace") if text else ""


def choose(name: str, given: str, choices: Mapping[str, _Choice]) -> _Choice:
    if given not in choices:
        raise _errors.ArgumentError(f"{name} is {given!r}; it must be one of {', '.join(map(repr, choices))}")
    return choices[given]
