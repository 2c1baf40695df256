"""What the tests of the order of work on a device share.

The simulator runs a stream's work only when something waits for it. So a missing order gives wrong data, and
a needless wait shows in a Marker.
"""

import gc
import unittest

import dipolar
import numpy as np
from common import PackageTest, momenta_of
from fixtures import GG_TTG, TTG
from runtime import (
    BLOCKING,
    NON_BLOCKING,
    Marker,
    Tensor,
    cuda,
    new_stream,
)

SIMD = dipolar.Engine("simd")
IS_SIMULATED = "simulator" in dipolar.Engine("cuda").hardware
PLAN = dipolar.Plan(TTG)
MOMENTA = momenta_of(GG_TTG, 37)
EXPECTED = PLAN.evaluate(MOMENTA, outputs=["mapped", "weight"], engine=SIMD)
only_simulated = unittest.skipUnless(IS_SIMULATED, "only the simulator holds work back")


def warm(engine):
    """Its buffers get their size here, so that a test can count the free memory."""
    PLAN.evaluate(Tensor(MOMENTA, new_stream()), alpha_s=0.1, outputs=EXPECTED, engine=engine)
    if engine:
        engine.synchronize()
    return engine


def weigh(momenta, **keywords):
    return PLAN.evaluate(momenta, outputs=["weight"], **keywords).weight


class StreamTest(PackageTest):
    def setUp(self):
        gc.collect()
        self.stream = new_stream()
        self.engine = warm(dipolar.Engine(stream=self.stream))
        warm(None)
        cuda("cudaDeviceSynchronize")

    def tearDown(self):
        cuda("cudaDeviceSynchronize")  # it fails if any work has touched freed memory

    def assert_weights(self, actual, factor=1):
        np.testing.assert_allclose(actual, factor * EXPECTED.weight, rtol=1e-9)

    def assert_not_run(self, *markers):
        if IS_SIMULATED:
            self.assertEqual([marker.has_run for marker in markers], [False] * len(markers))

    def unrelated_work(self):
        return [Marker(new_stream(flags)) for flags in (BLOCKING, NON_BLOCKING)]
