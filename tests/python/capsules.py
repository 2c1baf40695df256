"""Another library's side of DLPack. It shares no declaration with the package, and keeps records."""

import ctypes as c

import numpy as np

CPU, CUDA, PINNED, ROCM, MANAGED = 1, 2, 3, 10, 13
READ_ONLY, IS_COPIED = 1, 2
Deleter = c.CFUNCTYPE(None, c.c_void_p)
Sizes = c.POINTER(c.c_int64)
NAMES = {False: b"dltensor", True: b"dltensor_versioned"}
USED_NAMES = {False: b"used_dltensor", True: b"used_dltensor_versioned"}


class Array(c.Structure):
    _fields_ = [
        ("data", c.c_void_p),
        ("place", c.c_int32 * 2),
        ("ndim", c.c_int32),
        ("code", c.c_uint8),
        ("bits", c.c_uint8),
        ("lanes", c.c_uint16),
        ("shape", Sizes),
        ("strides", Sizes),
        ("byte_offset", c.c_uint64),
    ]


class Legacy(c.Structure):
    _fields_ = [("array", Array), ("context", c.c_void_p), ("deleter", Deleter)]


class Versioned(c.Structure):
    _fields_ = [
        ("version", c.c_uint32 * 2),
        ("context", c.c_void_p),
        ("deleter", Deleter),
        ("flags", c.c_uint64),
        ("array", Array),
    ]


def _python(name, result, *arguments):
    return c.PYFUNCTYPE(result, *arguments)((f"PyCapsule_{name}", c.pythonapi))


new_capsule = _python("New", c.py_object, c.c_void_p, c.c_char_p, c.c_void_p)
name_of = _python("GetName", c.c_char_p, c.py_object)
pointer_of = _python("GetPointer", c.c_void_p, c.py_object, c.c_char_p)
rename = _python("SetName", c.c_int, c.py_object, c.c_char_p)
_exported = []  # a consumer may call a deleter when its producer has gone


class Producer:
    """Exports the memory of `like`, or that at `address`. With no `version`, it lacks `max_version`."""

    def __init__(self, like, address=None, place=(CPU, 0), version=(1, 1), flags=0, **members):
        self.like, self._place, self._version, self._flags = like, place, version, flags
        self.streams, self.capsules, self.deleted = [], [], []
        sizes = c.c_int64 * like.ndim
        self._members = {
            "data": (address or like.ctypes.data) - members.get("byte_offset", 0),
            "place": place,
            "ndim": like.ndim,
            "code": "iuf".index(like.dtype.kind),
            "bits": 8 * like.itemsize,
            "lanes": 1,
            "shape": sizes(*like.shape),
            "strides": sizes(*(stride // like.itemsize for stride in like.strides)),
            **members,
        }

    def __dlpack_device__(self):
        return self._place

    def __dlpack__(self, *, stream=None, **keywords):
        if keywords and self._version is None:
            raise TypeError("__dlpack__() got an unexpected keyword argument")
        self.streams.append(stream)
        members = {"array": Array(**self._members), "deleter": Deleter(self.deleted.append)}
        is_versioned = "max_version" in keywords
        tensor = Versioned(self._version, flags=self._flags, **members) if is_versioned else Legacy(**members)
        _exported.append((tensor, members))
        self.capsules.append(new_capsule(c.addressof(tensor), NAMES[is_versioned], None))
        return self.capsules[-1]


class Taken:
    """The tensor of a capsule, until `release`."""

    def __init__(self, capsule):
        name = name_of(capsule)
        self.is_versioned = name == NAMES[True]
        self.tensor = (Versioned if self.is_versioned else Legacy).from_address(pointer_of(capsule, name))
        rename(capsule, USED_NAMES[self.is_versioned])
        self.array = self.tensor.array
        self.address = (self.array.data or 0) + self.array.byte_offset

    def like(self):
        """Zeros of the same shape, type and layout."""
        array = self.array
        dtype, shape = np.dtype(f"{'iuf'[array.code]}{array.bits // 8}"), array.shape[: array.ndim]
        strides = [stride * dtype.itemsize for stride in array.strides[: array.ndim]]
        return np.ndarray(shape, dtype, np.zeros(shape, dtype), strides=strides)

    def release(self):
        self.tensor.deleter(c.addressof(self.tensor))
