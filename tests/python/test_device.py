"""Arrays on a CUDA device, with a stand-in for CuPy's and PyTorch's over the CUDA runtime."""

import ctypes
import gc
import os
import unittest
import warnings
from unittest import mock

import dipolar
import numpy as np
from common import PackageTest, events_last, momenta_of, write_pdf
from fixtures import GG_TT, GG_TTG, TTG
from runtime import DEFAULT_KIND, NON_BLOCKING, Foreign, Size, created, cuda, fetch, fetch_all, free_bytes

SIMD = dipolar.Engine("simd")
PLAN = dipolar.Plan(TTG)
MOMENTA = momenta_of(GG_TTG, 37)
EXPECTED = PLAN.evaluate(MOMENTA, outputs=["mapped", "value", "weight"], engine=SIMD)
RTOL = 1e-11


class InPlace(PackageTest):
    def test_results_are_on_the_device_in_the_layout_of_the_input(self):
        for momenta in MOMENTA, events_last(MOMENTA):
            result = PLAN.evaluate(Foreign(momenta), outputs=EXPECTED)
            self.assertEqual(repr(result.value), "<DeviceArray float64 (37, 12) on device 0>")
            self.assertEqual(result.value.__cuda_array_interface__["strides"] is None, momenta is MOMENTA)
            self.assert_same_outputs(fetch_all(result), EXPECTED, RTOL)
            self.assert_same_outputs(result, EXPECTED, RTOL)

    def test_statuses_are_compared_event_by_event(self):
        momenta = MOMENTA[:3].copy()
        momenta[1, 2, 0] *= 1.1
        status = PLAN.evaluate(Foreign(momenta)).status
        self.assertEqual(list(status == dipolar.Status.OFF_SHELL), [False, True, False])
        self.assertEqual(list(status != dipolar.Status.OK), [False, True, False])

    def test_out_may_be_on_either_side(self):
        for momenta in MOMENTA, Foreign(MOMENTA):
            on_device, on_host = Foreign(np.zeros(37)), np.zeros(37)
            self.assertIs(PLAN.evaluate(momenta, out={"weight": on_device}).weight, on_device)
            PLAN.evaluate(momenta, out={"weight": on_host})
            for weight in fetch(on_device), on_host:
                np.testing.assert_allclose(weight, EXPECTED.weight, rtol=1e-9)

    def test_events_are_generated_and_passed_on_there(self):
        momenta = PLAN.generate(9, sqrt_s=500, out=Foreign(np.zeros((9, 5, 4))))
        np.testing.assert_allclose(fetch(momenta), PLAN.generate(9, sqrt_s=500, engine=SIMD), atol=1e-10)
        first = PLAN.evaluate(momenta, outputs=["event", "real"])
        doubled = PLAN.evaluate(first.event, alpha_s=0.236)
        np.testing.assert_allclose(fetch(doubled.real), 8 * fetch(first.real))

    def test_operators_take_inputs_from_both_sides(self):
        operators, momenta = dipolar.Operators("g g > t t~"), momenta_of(GG_TT, 5)
        scales, point = np.linspace(100, 200, 5), {"mu_f": 100, "fractions": [0.1, 0.2], "random": 0.5}
        result = operators.evaluate(Foreign(events_last(momenta)), mu_r=Foreign(scales), **point)
        expected = operators.evaluate(momenta, mu_r=scales, **point, engine=SIMD)
        self.assert_same_outputs(fetch_all(result), expected, RTOL)

    def test_densities(self):
        pdf, x = dipolar.Pdf(write_pdf(self.folder()), member=1), np.array([0.002, 0.05, 0.3])
        gluon = pdf.xf(Foreign(x), 400)[21]
        gc.collect()
        np.testing.assert_allclose(fetch(gluon), 51 * np.log(400 / x))
        np.testing.assert_allclose(fetch(pdf.alpha_s(Foreign(1000 * x))), [0.125] * 3)

    def test_no_events(self):
        result = PLAN.evaluate(Foreign(MOMENTA[:0]), alpha_s=0.1)
        self.assertEqual(np.asarray(result.weight).shape, (0,))

    def test_results_free_their_memory(self):
        momenta = Foreign(MOMENTA)
        PLAN.evaluate(momenta, outputs=EXPECTED)
        gc.collect()
        before = free_bytes()
        result = PLAN.evaluate(momenta, outputs=EXPECTED)
        during = free_bytes()
        del result
        self.assertEqual(free_bytes(), before)
        if "simulator" in dipolar.Engine("cuda").hardware:  # a GPU hands out memory in larger pieces
            self.assertLess(during, before)

    def test_the_arrays_choose_the_device(self):
        count, current = ctypes.c_int(), ctypes.c_int()
        cuda("cudaGetDeviceCount", ctypes.byref(count))
        if count.value < 2:
            self.skipTest("there is one device")
        cuda("cudaSetDevice", 1)
        momenta = Foreign(MOMENTA)
        cuda("cudaSetDevice", 0)
        result = PLAN.evaluate(momenta, outputs=EXPECTED)
        self.assertEqual(result.weight.device, 1)
        self.assert_same_outputs(result, EXPECTED, RTOL)
        cuda("cudaGetDevice", ctypes.byref(current))
        self.assertEqual(current.value, 0)
        with self.raises(dipolar.ArgumentError, "device 1", "device 0"):
            PLAN.evaluate(momenta, engine=dipolar.Engine("cuda"))


class Streams(PackageTest):
    def weigh_while_filling(self, interface):
        """The simulator does a stream's work only when something waits for it."""
        stream = created("cudaStreamCreateWithFlags", NON_BLOCKING)
        source, momenta = Foreign(MOMENTA), Foreign(np.zeros_like(MOMENTA), **interface(stream.value))
        cuda("cudaMemcpyAsync", momenta.memory, source.memory, Size(MOMENTA.nbytes), DEFAULT_KIND, stream)
        status = fetch(PLAN.evaluate(momenta, out=self.out).status)
        cuda("cudaStreamSynchronize", stream)
        cuda("cudaStreamDestroy", stream)
        return status

    def setUp(self):
        self.out = PLAN.evaluate(Foreign(MOMENTA))

    def test_the_named_stream_is_waited_for(self):
        self.assertFalse(self.weigh_while_filling(lambda stream: {"stream": stream}).any())

    def test_all_are_waited_for_if_the_interface_is_too_old_to_name_one(self):
        self.assertFalse(self.weigh_while_filling(lambda _: {"version": 2}).any())

    def test_others_are_not(self):
        if "simulator" not in dipolar.Engine("cuda").hardware:
            self.skipTest("only the simulator holds work back")
        for named in None, 1:
            self.assertTrue(self.weigh_while_filling(lambda _, named=named: {"stream": named}).all())


class Settings(PackageTest):
    RUN = {"process": "e+ e- > t t~", "sqrt_s": 500, "events": 2000, "parts": ["born"], "backend": "cuda"}

    def test_kernels_are_specialised_and_a_note_is_given_once(self):
        not_a_folder = self.folder() / "file"
        not_a_folder.touch()
        with mock.patch.dict(os.environ, DIPOLAR_CACHE=str(not_a_folder)):
            try:
                engine = dipolar.Engine(specialise="always")
            except dipolar.UnavailableError as reason:
                self.skipTest(str(reason))
            self.assertEqual((engine.backend, engine.specialised, engine.note), ("cuda", 0, None))
            plan = dipolar.Plan("e+ e- > t t~ g")
            momenta = plan.generate(5, sqrt_s=500, engine=SIMD)
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                results = [plan.evaluate(momenta, engine=engine) for _ in range(2)]
        self.assertEqual(engine.specialised, 1)
        self.assertIn("DIPOLAR_CACHE", engine.note)
        self.assertEqual([(str(w.message), w.filename) for w in caught], [(engine.note, __file__)])
        never = dipolar.Engine("cuda", specialise="never")
        self.assert_same_outputs(results[1], plan.evaluate(momenta, engine=never))
        self.assertEqual(never.specialised, 0)

    def test_staging_bytes_caps_the_buffers(self):
        momenta, taken = np.tile(MOMENTA, (20, 1, 1)), {}
        for cap in 0, 200_000:
            engine = dipolar.Engine("cuda", staging_bytes=cap)
            PLAN.evaluate(MOMENTA[:1], outputs=EXPECTED, engine=engine)
            before = free_bytes()
            result = PLAN.evaluate(momenta, outputs=EXPECTED, engine=engine)
            taken[cap] = before - free_bytes()
            np.testing.assert_allclose(result.weight[-37:], EXPECTED.weight, rtol=1e-9)
        self.assertLess(taken[200_000], taken[0] / 2)

    def test_a_run_says_why_its_batch_is_smaller(self):
        with self.assertWarnsRegex(UserWarning, "not 100000: staging_bytes has room for no more") as caught:
            dipolar.run(**self.RUN, batch=100_000, staging_bytes=1 << 20, specialise="never")
        self.assertEqual(caught.filename, __file__)

    def test_a_run_gives_the_engines_note_once(self):
        not_a_folder = self.folder() / "file"
        not_a_folder.touch()
        with (
            mock.patch.dict(os.environ, DIPOLAR_CACHE=str(not_a_folder)),
            mock.patch("dipolar._run._STEP_SECONDS", 0),
            warnings.catch_warnings(record=True) as caught,
        ):
            warnings.simplefilter("always")
            try:
                dipolar.run(**self.RUN, specialise="always")
            except dipolar.UnavailableError as reason:
                self.skipTest(str(reason))
        self.assertEqual(
            [("DIPOLAR_CACHE" in str(w.message), w.filename) for w in caught], [(True, __file__)]
        )

    def test_values_out_of_range(self):
        with self.raises(dipolar.ArgumentError, "specialise is 'often'", "'always'"):
            dipolar.Engine(specialise="often")
        with self.raises(dipolar.ArgumentError, "staging_bytes is -1"):
            dipolar.Engine(staging_bytes=-1)


class Failures(PackageTest):
    def test_arrays_that_cannot_be_used_in_place_are_refused(self):
        for momenta, phrase in [
            (Foreign(MOMENTA.astype(np.float32)), "float32"),
            (Foreign(np.asfortranarray(MOMENTA)), "contiguous"),
            (Foreign(MOMENTA, mask=object()), "mask"),
            (Foreign(MOMENTA, data=(MOMENTA.ctypes.data, False)), "host memory"),
        ]:
            with self.raises(dipolar.ArgumentError, phrase):
                PLAN.evaluate(momenta)
        weight = Foreign(np.zeros(37))
        with self.raises(dipolar.ArgumentError, "alpha_s is on device 0, not on the host"):
            PLAN.evaluate(MOMENTA, alpha_s=weight)
        with self.raises(dipolar.ArgumentError, "out['real'] is on the host"):
            PLAN.evaluate(MOMENTA, out={"weight": weight, "real": np.zeros(37)})
        with self.raises(dipolar.ArgumentError, "read-only"):
            PLAN.evaluate(MOMENTA, out={"weight": Foreign(np.zeros(37), data=(weight.memory.value, True))})
        with self.raises(dipolar.ArgumentError, "cuda back end"):
            PLAN.evaluate(Foreign(MOMENTA), engine=SIMD)

    def test_a_refused_event_is_explained(self):
        momenta = MOMENTA.copy()
        momenta[20, 2, 0] *= 1.01
        self.assertIn("leg 2", PLAN.evaluate(Foreign(events_last(momenta))).explain(20))

    def test_a_full_device(self):
        with self.raises(MemoryError, "allocating"):
            PLAN.evaluate(Foreign(MOMENTA, shape=(2**40, 5, 4)))
        self.assert_same_outputs(PLAN.evaluate(Foreign(MOMENTA), outputs=EXPECTED), EXPECTED, RTOL)


if __name__ == "__main__":
    unittest.main()
