"""Dipole subtraction for NLO QCD with massive partons (hep-ph/0201036), in batches, on the CPU and on CUDA.

>>> import dipolar
>>> plan = dipolar.Plan("g g > t t~ g")
>>> plan.evaluate(plan.generate(1000, sqrt_s=1000))
<DipoleOutputs: real (1000,), sum (1000,), weight (1000,), status (1000,)>

`Plan` has the dipoles and weights, `Operators` has I, P and K, and `run` integrates a cross section. `Pdf`
has parton densities, and `read_events` reads files. Legs count from 0, incoming first. Momenta are physical,
(E, px, py, pz), in GeV.
"""

from . import _library
from ._batch import Status
from ._device_array import DeviceArray
from ._engine import Engine
from ._errors import (
    ArgumentError,
    DeviceError,
    Error,
    InputError,
    OutputError,
    ProcessError,
    ProviderError,
    UnavailableError,
)
from ._events import Events, read_events
from ._operators import OperatorOutputs, Operators
from ._options import Options
from ._pdf import Pdf
from ._plan import Dipole, DipoleOutputs, Plan, Process
from ._provider import BornPoints, Points
from ._result import Estimate, Histogram, Result, Totals
from ._run import Progress, run

__all__ = [
    "ArgumentError",
    "BornPoints",
    "DeviceArray",
    "DeviceError",
    "Dipole",
    "DipoleOutputs",
    "Engine",
    "Error",
    "Estimate",
    "Events",
    "Histogram",
    "InputError",
    "OperatorOutputs",
    "Operators",
    "Options",
    "OutputError",
    "Pdf",
    "Plan",
    "Points",
    "Process",
    "ProcessError",
    "Progress",
    "ProviderError",
    "Result",
    "Status",
    "Totals",
    "UnavailableError",
    "read_events",
    "run",
]

__version__: str = _library.decode(_library.lib.dipolar_version())

# Tracebacks give the public names.
for _exception in Error, *Error.__subclasses__():
    _exception.__module__ = __name__
