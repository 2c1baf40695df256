"""Parton densities."""

from __future__ import annotations

import functools
import math
from typing import Any, Final

import numpy as np

from ._arrays import Input, Output, Shape, host_view
from ._batch import Batch
from ._engine import Engine, order_for
from ._errors import ArgumentError
from ._foreign import input_view
from ._library import FilePath, create, decode, encode, lib
from ._order import Order

_COLUMNS = {
    **{code: lib.DIPOLAR_PDF_GLUON + code for code in range(-6, 7) if code},
    21: lib.DIPOLAR_PDF_GLUON,
    22: lib.DIPOLAR_PDF_PHOTON,
}


def _points(order: Order, **inputs: Input) -> tuple[Batch, Shape]:
    """A batch of the inputs' points, and their shape."""
    arrays = {name: input_view(name, given, order) for name, given in inputs.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = " and ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ArgumentError(f"the shapes of {shapes} do not broadcast") from None
    device = next((array.device for array in arrays.values() if array.device is not None), None)
    batch = Batch(math.prod(shape), True, device, order)
    for name, array in arrays.items():
        if array.device is None and array.shape != ():
            array = host_view(np.broadcast_to(array.as_numpy(), shape).reshape(-1))
        batch.add_input(name, array)
    return batch, shape


class Pdf:
    """One member of an LHAPDF6 set, interpolated as LHAPDF does but without it. Threads may share it.

    Args:
        name: The set's folder, or its name on LHAPDF_DATA_PATH.
        member: Counted from 0.

    Attributes:
        name, member: What was loaded.
        members: How many the set has; 0 if it does not say.
        x_range, q_range: Those of the grid, the second in GeV. Beyond them it is extrapolated.
    """

    def __init__(self, name: FilePath, *, member: int = 0) -> None:
        self._source = name
        self._handle = create(lib.dipolar_pdf_load, lib.dipolar_pdf_destroy, encode(name), member)
        info = lib.dipolar_pdf_describe(self._handle)
        self.name: Final = decode(info.name)
        self.member: Final[int] = info.member
        self.members: Final[int] = info.members
        self.x_range: Final[tuple[float, float]] = info.x_min, info.x_max
        self.q_range: Final[tuple[float, float]] = info.q_min, info.q_max

    def __repr__(self) -> str:
        return f"<Pdf {self.name}, member {self.member}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(type(self), member=self.member), (self._source,)

    def xf(self, x: Input, q2: Input, *, engine: Engine | None = None) -> dict[int, Output]:
        """x f(x, Q^2) by PDG code: the quarks, 21 and 22. It is 0 for a flavour that the set lacks.

        Args:
            x, q2: Numbers, or arrays that broadcast; on a device, of one dimension. Q^2 is in GeV^2. A point
                gives NaN unless x is in (0, 1] and Q^2 is positive.
            engine: As in Plan.evaluate.
        """
        with order_for(engine) as order:
            batch, shape = _points(order, x=x, q2=q2)
            batch.add_output("xf", (lib.DIPOLAR_PDF_FLAVOURS,))
            batch.run(lib.dipolar_pdf_evaluate, self._handle, engine)
        table = batch.outputs["xf"].array
        if batch.output_device is not None:
            return {code: table._column(column) for code, column in _COLUMNS.items()}
        return {code: table[:, column].reshape(shape)[()] for code, column in _COLUMNS.items()}

    def alpha_s(self, q2: Input, *, engine: Engine | None = None) -> Output:
        """The set's strong coupling at Q^2, in GeV^2. The arguments are as in `xf`."""
        with order_for(engine) as order:
            batch, shape = _points(order, q2=q2)
            batch.add_output("alpha_s", ())
            batch.run(lib.dipolar_pdf_evaluate, self._handle, engine)
        values = batch.outputs["alpha_s"].array
        return values.reshape(shape)[()] if batch.output_device is None else values
