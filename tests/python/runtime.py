"""The CUDA runtime, and stand-ins over it for the streams and arrays of CuPy, PyTorch and the like."""

import ctypes
import unittest

import numpy as np
from capsules import CUDA, Producer, Taken
from dipolar import _declarations

DEFAULT_KIND, BLOCKING, NON_BLOCKING = 4, 0, 1
LEGACY, PER_THREAD = 1, 2
Pointer, Size = ctypes.c_void_p, ctypes.c_size_t


def cuda(name, *arguments):
    """Calls the runtime that the library uses: a preloaded one, or the one that it is linked with."""
    linked = ctypes.CDLL(_declarations.__file__.replace("_declarations.py", "libdipolar.so"))
    function = getattr(ctypes.CDLL(None), name, None) or getattr(linked, name, None)
    if function is None:
        raise unittest.SkipTest("the stand-in needs CMAKE_CUDA_RUNTIME_LIBRARY=Shared")
    result = function(*arguments)
    assert result == 0, f"{name} returned {result}"


def created(name, *arguments):
    handle = Pointer()
    cuda(name, ctypes.byref(handle), *arguments)
    return handle


class Foreign:
    """Another library's copy of a dense host array."""

    def __init__(self, array, **interface):
        self.memory = created("cudaMalloc", Size(array.nbytes))
        cuda("cudaMemcpy", self.memory, Pointer(array.ctypes.data), Size(array.nbytes), DEFAULT_KIND)
        cuda("cudaDeviceSynchronize")
        self.__cuda_array_interface__ = {
            **array.__array_interface__,
            "data": (self.memory.value or 0, False),
            **interface,
        }

    def __del__(self):
        cuda("cudaFree", self.memory)


def fetch(array):
    """What another library reads through the interface."""
    interface = array.__cuda_array_interface__
    memory = np.empty(interface["shape"], interface["typestr"])
    cuda("cudaMemcpy", Pointer(memory.ctypes.data), Pointer(interface["data"][0]), Size(memory.nbytes), 2)
    return np.ndarray(memory.shape, memory.dtype, memory, strides=interface["strides"])


def fetch_all(result):
    return {name: fetch(array) for name, array in result.items()}


def free_bytes():
    free, total = Size(), Size()
    cuda("cudaMemGetInfo", ctypes.byref(free), ctypes.byref(total))
    return free.value


def copy(to, source, size, stream):
    cuda("cudaMemcpyAsync", Pointer(to), Pointer(source), Size(size), DEFAULT_KIND, Pointer(stream))


def wait(stream):
    cuda("cudaStreamSynchronize", Pointer(stream))


def new_stream(flags=NON_BLOCKING):
    return created("cudaStreamCreateWithFlags", flags).value


def pinned(array):
    """A copy in pinned memory, which a copy in a stream reads or writes only when its turn comes."""
    memory = (ctypes.c_char * array.nbytes).from_address(created("cudaMallocHost", Size(array.nbytes)).value)
    copied = np.ndarray(array.shape, array.dtype, memory, strides=array.strides)
    copied[...] = array
    return copied


class Marker:
    """Work in a stream. The host can see whether it has run without asking CUDA, which would run it."""

    def __init__(self, stream):
        self._flag = pinned(np.zeros(1, np.uint8))
        cuda("cudaMemsetAsync", Pointer(self._flag.ctypes.data), 1, Size(1), Pointer(stream))

    @property
    def has_run(self):
        return bool(self._flag[0])


class Tensor(Producer):
    """An array with DLPack alone, whose numbers are still on their way in `stream`. It is never freed."""

    def __init__(self, array, stream, allocator=("cudaMalloc",), keeps_order=True, **description):
        self.address = created(allocator[0], Size(array.nbytes), *allocator[1:]).value
        self.stream, self._keeps_order = stream, keeps_order
        copy(self.address, pinned(array).ctypes.data, array.nbytes, stream)
        super().__init__(array, address=self.address, **{"place": (CUDA, 0), **description})

    def __dlpack__(self, *, stream, **keywords):
        if self._keeps_order and stream != self.stream:
            event = created("cudaEventCreate")
            cuda("cudaEventRecord", event, Pointer(self.stream))
            cuda("cudaStreamWaitEvent", Pointer(stream), event, 0)
        return super().__dlpack__(stream=stream, **keywords)

    def read(self):
        return read_later(self.address, self.like, self.stream)()


def read_later(address, like, stream):
    """Enqueues a copy to the host. The function that it returns waits for `stream`, and gives the copy."""
    target = pinned(np.zeros_like(like))
    copy(target.ctypes.data, address, like.nbytes, stream)
    return lambda: wait(stream) or target


class Consumer(Taken):
    """Another library's view of a DeviceArray, for work in `stream`."""

    def __init__(self, array, stream, **keywords):
        super().__init__(array.__dlpack__(**{"stream": stream, "max_version": (1, 0), **keywords}))
        self.stream = stream or LEGACY

    def read_later(self):
        return read_later(self.address, self.like(), self.stream)

    def read(self):
        return self.read_later()()
