"""Arrays on the host: which are used in place, which are converted, and which are refused."""

import os
import pickle
import subprocess
import tracemalloc
import unittest

import dipolar
import numpy as np
import support
from common import PackageTest, events_last, momenta_of
from dipolar._library import ffi, lib
from fixtures import GG_TTG, TTG

PLAN = dipolar.Plan(TTG)
MOMENTA = momenta_of(GG_TTG, 21)
EVERYTHING = list(dipolar.DipoleOutputs.__annotations__)


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def members(name):
    """Those of a struct; none for an opaque one, or for another type."""
    try:
        ffi.sizeof(name)
    except (ffi.error, ValueError):
        return []
    return getattr(ffi.typeof(name), "fields", [])


class InPlace(PackageTest):
    def test_nothing_is_copied_in_either_layout(self):
        count = 20_000
        for arrange in np.asarray, events_last:
            momenta, alpha_s = arrange(PLAN.generate(count, sqrt_s=500)), np.full(count, 0.1)
            momenta.flags.writeable = False
            first = PLAN.evaluate(momenta, outputs=["weight", "scalar"])
            size = sum(array.nbytes for array in first.values())
            self.assertLess(peak_bytes(lambda: PLAN.evaluate(momenta, outputs=first)), size + count)  # noqa: B023
            self.assertLess(peak_bytes(lambda: PLAN.evaluate(momenta, alpha_s=alpha_s, out=first)), count)  # noqa: B023

    def test_out_is_filled_and_returned(self):
        weight = np.zeros(len(MOMENTA))
        result = PLAN.evaluate(MOMENTA, out={"weight": weight})
        self.assertIs(result.weight, weight)
        self.assertEqual(list(result), ["weight", "status"])
        np.testing.assert_array_equal(weight, PLAN.evaluate(MOMENTA).weight)
        more = PLAN.evaluate(MOMENTA, outputs="real", out={"weight": weight})
        self.assertEqual(list(more), ["real", "weight", "status"])

    def test_events_last_gives_the_same_numbers_in_that_layout(self):
        result = PLAN.evaluate(events_last(MOMENTA), outputs=EVERYTHING)
        self.assert_same_outputs(result, PLAN.evaluate(MOMENTA, outputs=EVERYTHING))
        self.assertEqual(result.mapped.strides[0], 8)
        self.assertEqual(result.mapped.ctypes.data % 64, 0)

    def test_generate_fills_either_layout(self):
        for out in np.zeros((9, 5, 4)), events_last(np.zeros((9, 5, 4))):
            self.assertIs(PLAN.generate(9, sqrt_s=500, out=out), out)
            np.testing.assert_array_equal(out, PLAN.generate(9, sqrt_s=500))

    def test_generate_checks_out(self):
        with self.raises(dipolar.ArgumentError, "out has the shape (8, 5, 4), not (9, 5, 4)"):
            PLAN.generate(9, sqrt_s=500, out=np.zeros((8, 5, 4)))

    def test_no_events(self):
        result = PLAN.evaluate(PLAN.generate(0, sqrt_s=500), alpha_s=0.1, outputs=["mapped"])
        self.assertEqual(result.mapped.shape, (0, 12, 4, 4))


class Conversions(PackageTest):
    def test_other_arrays_give_the_same_numbers(self):
        expected = PLAN.evaluate(MOMENTA)
        unaligned = np.ndarray(MOMENTA.shape, float, np.empty(MOMENTA.nbytes + 1, np.uint8), 1)
        unaligned[...] = MOMENTA
        strided = np.repeat(MOMENTA, 2, axis=0)[::2]
        for given in MOMENTA.tolist(), np.asfortranarray(MOMENTA), MOMENTA.astype(">f8"), strided, unaligned:
            self.assert_same_outputs(PLAN.evaluate(given), expected)
        np.testing.assert_array_equal(PLAN.evaluate(MOMENTA[::-1]).weight, expected.weight[::-1])

    def test_bad_inputs(self):
        for momenta, phrase in [
            (MOMENTA[0], "for one event"),
            (MOMENTA[:, :4], "not (events, 5, 4)"),
            (MOMENTA.reshape(-1, 20), "(21, 20)"),
            (MOMENTA + 0j, "real numbers"),
            (None, "shape ()"),
        ]:
            with self.raises(dipolar.ArgumentError, phrase):
                PLAN.evaluate(momenta)
        with self.raises(dipolar.ArgumentError, "alpha_s has the shape (20,)"):
            PLAN.evaluate(MOMENTA, alpha_s=np.ones(20))

    def test_bad_out_is_refused_and_left_alone(self):
        frozen, twice = np.zeros(21), np.zeros(21)
        frozen.flags.writeable = False
        momenta = MOMENTA.copy()
        for out, phrase in [
            ({"weight": np.zeros(20)}, "shape (20,), not (21,)"),
            ({"weight": np.zeros(21, np.float32)}, "float32"),
            ({"status": np.zeros(21)}, "not uint8"),
            ({"weight": np.zeros(42)[::2]}, "contiguous"),
            ({"scalar": events_last(np.zeros((21, 12)))}, "C order"),
            ({"weight": frozen}, "read-only"),
            ({"real": twice, "sum": twice}, "shares memory with real"),
            ({"event": momenta}, "shares memory with momenta"),
            ({"wieght": twice}, "'weight'"),
        ]:
            with self.raises(dipolar.ArgumentError, phrase):
                PLAN.evaluate(momenta, out=out)
        self.assertFalse(twice.any())
        for out in twice, {"weight": [0.0] * 21}:
            with self.raises(TypeError, "out"):
                PLAN.evaluate(momenta, out=out)


class Results(PackageTest):
    def test_an_output_that_was_not_asked_for_says_how_to_get_it(self):
        result = PLAN.evaluate(MOMENTA)
        with self.raises(AttributeError, "outputs=['mapped']"):
            _ = result.mapped
        self.assertFalse(hasattr(result, "nonsense"))

    def test_pickling_leaves_the_inputs_behind(self):
        result = PLAN.evaluate(PLAN.generate(1000, sqrt_s=500))
        self.assertLess(len(pickle.dumps(result)), 30 * 1000)
        copy = pickle.loads(pickle.dumps(result))
        self.assert_same_outputs(copy, result)
        self.assertEqual(copy.explain(0), "ok")


class Declarations(PackageTest):
    def test_structs_lie_as_the_compiler_lays_them(self):
        lines = ["#include <dipolar.h>", f'#include "{support.ROOT}/host/bindings/python/capsule.h"']
        for name in ffi.list_types()[0]:
            for member, field in members(name):
                lines.append(f'_Static_assert(sizeof({name}) == {ffi.sizeof(name)}, "");')
                lines.append(f'_Static_assert(offsetof({name}, {member}) == {field.offset}, "");')
        self.assertGreater(len(lines), 200)
        compiler = [os.environ.get("CC", "cc"), "-fsyntax-only", "-I", support.ROOT / "include", "-xc", "-"]
        subprocess.run(compiler, input="\n".join(lines), text=True, check=True)

    def test_every_status_is_there(self):
        names = map(lib.dipolar_event_status_name, range(lib.DIPOLAR_EVENT_STATUS_LIMIT))
        expected = {ffi.string(name).decode(): number for number, name in enumerate(names) if name}
        self.assertEqual({status.name.lower(): status for status in dipolar.Status}, expected)

    def test_every_output_is_there(self):
        for outputs, batch in [
            (dipolar.DipoleOutputs, "dipolar_batch"),
            (dipolar.OperatorOutputs, "dipolar_operator_batch"),
        ]:
            fields = members(batch)
            after_status = fields[[name for name, _ in fields].index("status") + 1 :]
            arrays = {name for name, field in after_status if field.type is ffi.typeof("double *")}
            self.assertEqual(set(outputs.__annotations__), arrays)


if __name__ == "__main__":
    unittest.main()
