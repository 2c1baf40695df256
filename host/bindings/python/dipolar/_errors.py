"""The exceptions: one for each way in which the C library can fail."""


class Error(Exception):
    """The base of Dipolar's exceptions. Running out of host or device memory is the built-in MemoryError."""


class ArgumentError(Error, ValueError):
    """A value outside its range, or an array of the wrong shape, type or layout."""


class ProcessError(Error, ValueError):
    """An unknown particle, or a process that the method does not cover."""


class UnavailableError(Error):
    """A back end, an amplitude or a result that is not there."""


class DeviceError(Error):
    """A CUDA call or launch failed."""


class ProviderError(Error):
    """An outside library of amplitudes failed."""


class InputError(Error):
    """A file or a card that cannot be read or understood."""


class OutputError(Error):
    """A file that cannot be written."""
