"""DLPack's capsules in host memory: NumPy's own, and odd ones from a stand-in."""

import sys
import unittest
import weakref

import dipolar
import numpy as np
from capsules import IS_COPIED, PINNED, READ_ONLY, ROCM, Producer, name_of
from common import PackageTest, events_last, momenta_of, write_pdf
from dipolar import _arrays, _dlpack
from fixtures import GG_TTG, TTG

SIMD = dipolar.Engine("simd")
PLAN = dipolar.Plan(TTG)
MOMENTA = momenta_of(GG_TTG, 7)


def evaluate(momenta, **keywords):
    return PLAN.evaluate(momenta, engine=SIMD, **keywords)


EXPECTED = evaluate(MOMENTA)


class Wrapped:
    """Leaves a NumPy array nothing but DLPack."""

    def __init__(self, array):
        self.__dlpack__, self.__dlpack_device__ = array.__dlpack__, array.__dlpack_device__


class FromNumPy(PackageTest):
    def test_inputs_of_any_layout_and_real_type(self):
        for momenta in MOMENTA, events_last(MOMENTA), np.asfortranarray(MOMENTA), MOMENTA[::-1].copy()[::-1]:
            self.assert_same_outputs(evaluate(Wrapped(momenta)), EXPECTED)
        for alpha_s in np.array(0.25), np.full(7, 0.25, np.float32), np.full(14, 0.25)[::2]:
            result = evaluate(MOMENTA, alpha_s=Wrapped(alpha_s))
            self.assert_same_outputs(result, evaluate(MOMENTA, alpha_s=0.25))
        self.assertEqual(evaluate(Wrapped(MOMENTA[:0])).weight.shape, (0,))

    def test_outputs_are_filled_in_place(self):
        weight, status, momenta = np.zeros(7), np.ones(7, np.uint8), np.zeros((3, 5, 4))
        out = {"weight": Wrapped(weight), "status": Wrapped(status)}
        self.assertIs(evaluate(MOMENTA, out=out).weight, out["weight"])
        self.assert_same_outputs({"w": weight, "s": status}, {"w": EXPECTED.weight, "s": EXPECTED.status})
        PLAN.generate(3, sqrt_s=500, out=Wrapped(momenta), engine=SIMD)
        np.testing.assert_array_equal(momenta, PLAN.generate(3, sqrt_s=500, engine=SIMD))

    def test_densities_and_explanations(self):
        pdf, x = dipolar.Pdf(write_pdf(self.folder()), member=1), np.array([[0.002], [0.3]])
        np.testing.assert_allclose(pdf.xf(Wrapped(x), 400, engine=SIMD)[21], 51 * np.log(400 / x))
        momenta = MOMENTA.copy()
        momenta[4, 2, 0] *= 1.01
        result = evaluate(Wrapped(momenta), out={"status": Wrapped(np.zeros(7, np.uint8))})
        self.assertIn("leg 2", result.explain(4))

    def test_the_array_is_given_back(self):
        momenta = MOMENTA.copy()
        references = sys.getrefcount(momenta)
        evaluate(Wrapped(momenta))
        self.assertEqual(sys.getrefcount(momenta), references)


class FromOthers(PackageTest):
    def test_every_kind_of_capsule_is_read_renamed_and_deleted_once(self):
        for description, used in [
            ({}, b"used_dltensor_versioned"),
            ({"version": None}, b"used_dltensor"),
            ({"version": (1, 99), "flags": READ_ONLY}, b"used_dltensor_versioned"),
            ({"strides": None, "byte_offset": 24, "place": (PINNED, 0)}, b"used_dltensor_versioned"),
        ]:
            momenta = Producer(MOMENTA, **description)
            result = evaluate(momenta)
            self.assert_same_outputs(result, EXPECTED)
            self.assertEqual(([*map(name_of, momenta.capsules)], momenta.streams), ([used], [None]))
            self.assertEqual(momenta.deleted, [])  # `explain` may still read it
            del result
            self.assertEqual(len(momenta.deleted), 1)

    def test_a_refused_array_is_deleted_once(self):
        for description, phrase in [
            ({"flags": READ_ONLY}, "read-only"),
            ({"flags": IS_COPIED}, "read-only"),
            ({"code": 4, "bits": 16}, "code 4"),
            ({"lanes": 2}, "2 x 64 bits"),
            ({"bits": 32}, "float32"),
        ]:
            weight = Producer(np.zeros(7), **description)
            with self.raises(dipolar.ArgumentError, "out['weight']", phrase):
                evaluate(MOMENTA, out={"weight": weight})
            self.assertEqual(len(weight.deleted), 1, phrase)

    def test_a_capsule_that_cannot_be_read_stays_its_producers(self):
        momenta = Producer(MOMENTA, version=(2, 0))
        with self.raises(dipolar.ArgumentError, "DLPack 2.0"):
            evaluate(momenta)
        self.assertEqual((name_of(momenta.capsules[0]), momenta.deleted), (b"dltensor_versioned", []))

    def test_a_capsule_is_not_used_twice(self):
        momenta = Producer(MOMENTA)
        evaluate(momenta)
        momenta.__dlpack__ = lambda **_: momenta.capsules[0]
        with self.raises(dipolar.ArgumentError, "not an unused"):
            evaluate(momenta)

    def test_another_device_is_refused_unless_numpy_can_convert_the_array(self):
        momenta = Producer(MOMENTA, place=(ROCM, 0))
        with self.raises(dipolar.ArgumentError, "device type 10"):
            evaluate(momenta)
        momenta.__array__ = lambda *_, **__: MOMENTA
        self.assert_same_outputs(evaluate(momenta), EXPECTED)


class Offered:
    """Our capsule of a host array, which only a DeviceArray's copy gives otherwise."""

    def __init__(self, array, max_version):
        self.capsule = _dlpack.produce(_arrays.host_view(array), None, max_version, is_copy=False)

    def __dlpack__(self, **_):
        return vars(self).pop("capsule")

    def __dlpack_device__(self):
        return 1, 0


class ToNumPy(PackageTest):
    def test_numpy_shares_the_memory_and_gives_it_back(self):
        for max_version in None, (0, 8), (1, 0), (3, 0):
            for original in MOMENTA, events_last(MOMENTA), np.arange(5, dtype=np.uint8):
                array = original.copy("K")
                offered, alive = Offered(array, max_version), weakref.ref(array)
                is_versioned = name_of(offered.capsule) == b"dltensor_versioned"
                self.assertEqual(is_versioned, max_version in [(1, 0), (3, 0)])
                if is_versioned and np.lib.NumpyVersion(np.__version__) < "2.1.0":
                    continue
                shared = np.from_dlpack(offered)
                self.assertTrue(np.shares_memory(shared, array))
                del array
                np.testing.assert_array_equal(shared, original)
                self.assertEqual(shared.dtype, original.dtype)
                self.assertIsNotNone(alive())
                del shared
                self.assertIsNone(alive())

    def test_an_exception_passes_the_end_of_a_capsule_or_a_tensor(self):
        for consume in np.from_dlpack, lambda offered: offered:
            arrays = [np.zeros(3)]
            alive = weakref.ref(arrays[0])
            with self.assertRaises(ZeroDivisionError):
                print(consume(Offered(arrays.pop(), None)), 1 / 0)
            self.assertIsNone(alive())


if __name__ == "__main__":
    unittest.main()
