"""The order of work on a device: DLPack both ways, engines with a stream, and providers there.

The simulator runs a stream's work only when something waits for it. So a missing order gives wrong data, and
a needless wait shows in a Marker.
"""

import ctypes
import gc
import unittest
import weakref
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from unittest import mock

import dipolar
import numpy as np
from capsules import CPU, CUDA, IS_COPIED, MANAGED, PINNED, Producer
from common import PackageTest, events_last, momenta_of, write_pdf
from fixtures import GG_TTG, TTG
from runtime import (
    BLOCKING,
    LEGACY,
    NON_BLOCKING,
    PER_THREAD,
    Consumer,
    Foreign,
    Marker,
    Pointer,
    Tensor,
    copy,
    cuda,
    fetch,
    free_bytes,
    new_stream,
    pinned,
    read_later,
    wait,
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


class Importing(StreamTest):
    def test_a_call_follows_the_producers_and_nothing_else(self):
        unrelated = self.unrelated_work()
        for version in (1, 0), None:
            for momenta in MOMENTA, events_last(MOMENTA):
                given = Tensor(momenta, new_stream(), version=version, byte_offset=16)
                alpha_s = Tensor(np.full(37, 0.236), new_stream(), strides=None)
                result = PLAN.evaluate(given, alpha_s=alpha_s, outputs=EXPECTED)
                self.assert_weights(result.weight, 8)
                self.assert_weights(weigh(given, alpha_s=0.236), 8)
                self.assert_weights(weigh(given, alpha_s=np.full(37, 0.236)), 8)
                del result
                self.assertEqual((len(given.deleted), len(alpha_s.deleted)), (3, 1))
        self.assert_not_run(*unrelated)

    @only_simulated
    def test_nothing_but_the_producer_gives_that_order(self):
        status = PLAN.evaluate(Tensor(MOMENTA, new_stream(), keeps_order=False)).status
        self.assertTrue(np.asarray(status).all())

    def test_an_output_is_in_place_on_return_and_after_its_producers_work(self):
        weight = Tensor(np.zeros(37), new_stream())
        self.assertIs(weigh(Tensor(MOMENTA, new_stream()), out={"weight": weight}), weight)
        self.assert_weights(weight.read())

    def test_managed_and_pinned_memory(self):
        managed = Tensor(MOMENTA, new_stream(), ("cudaMallocManaged", 1), place=(MANAGED, 0))
        self.assert_weights(Consumer(weigh(managed), self.stream).read())
        weight = pinned(np.zeros(37))
        momenta, out = (Producer(array, place=(PINNED, 0)) for array in (pinned(MOMENTA), weight))
        weigh(momenta, out={"weight": out}, engine=self.engine)
        self.assert_weights(weight)

    def test_dlpack_comes_before_the_interface_unless_it_declines(self):
        momenta = Tensor(MOMENTA, new_stream())
        momenta.__cuda_array_interface__ = {
            **MOMENTA.__array_interface__,
            "data": (momenta.address, False),
            "version": 2,
        }
        unrelated = self.unrelated_work()
        self.assert_weights(weigh(momenta))
        self.assert_not_run(*unrelated)

        def decline(**_):
            raise BufferError("not on the current device")

        momenta.__dlpack__ = decline
        self.assert_weights(weigh(momenta))
        del momenta.__cuda_array_interface__
        with self.raises(dipolar.ArgumentError, "momenta", "not on the current device"):
            weigh(momenta)

    def test_arrays_that_are_shared_by_the_interface_follow_the_legacy_stream(self):
        ours = PLAN.evaluate(Tensor(MOMENTA[::-1].copy(), new_stream()), outputs=["event"]).event
        for momenta in Foreign(0 * MOMENTA), ours:
            address = momenta.__cuda_array_interface__["data"][0]
            copy(address, pinned(MOMENTA).ctypes.data, MOMENTA.nbytes, LEGACY)
            self.assert_weights(weigh(momenta))

    def test_a_second_device(self):
        count = ctypes.c_int()
        cuda("cudaGetDeviceCount", ctypes.byref(count))
        if count.value < 2:
            self.skipTest("there is one device")
        cuda("cudaSetDevice", 1)
        self.addCleanup(cuda, "cudaSetDevice", 0)
        momenta = Tensor(MOMENTA, new_stream(), keeps_order=False, place=(CUDA, 1))
        wait(momenta.stream)
        cuda("cudaSetDevice", 0)
        weight = weigh(momenta, alpha_s=0.118)
        self.assertEqual(weight.__dlpack_device__(), (CUDA, 1))
        self.assert_weights(weight)
        with self.raises(dipolar.ArgumentError, "device 1", "device 0"):
            weigh(momenta, engine=self.engine)
        self.assertNotIn(self.stream, momenta.streams)


class InTheCallersStream(StreamTest):
    def test_a_call_waits_for_nothing(self):
        pdf, x = dipolar.Pdf(write_pdf(self.folder()), member=1), np.array([0.002, 0.3])
        pdf.xf(Tensor(x, self.stream), 400, engine=self.engine)
        for alpha_s in 0.236, pinned(np.full(37, 0.236)):
            self.engine.synchronize()
            unrelated, earlier = self.unrelated_work(), Marker(self.stream)
            momenta = Tensor(MOMENTA, new_stream())
            weight = Consumer(weigh(momenta, alpha_s=alpha_s, engine=self.engine), self.stream)
            np.asarray(alpha_s)[...] = 0
            later = weight.read_later()
            weight.release()
            self.assert_not_run(earlier)
            self.assertEqual(momenta.streams, [self.stream])
            self.assert_weights(later(), 8)
            gluon = pdf.xf(Tensor(x, self.stream), 400, engine=self.engine)[21]
            np.testing.assert_allclose(Consumer(gluon, new_stream()).read(), 51 * np.log(400 / x))
            self.assert_not_run(*unrelated)

    def test_arrays_are_kept_until_the_work_has_ended(self):
        for let_go in (
            self.engine.synchronize,
            lambda: wait(self.stream) or weigh(MOMENTA, engine=self.engine),
        ):
            momenta, weight = Tensor(MOMENTA, self.stream), Tensor(np.zeros(37), self.stream)
            weigh(momenta, out={"weight": weight}, engine=self.engine)
            self.assertEqual((momenta.deleted, weight.deleted), ([], []))
            let_go()
            self.assertEqual((len(momenta.deleted), len(weight.deleted)), (1, 1))
            self.assert_weights(read_later(weight.address, weight.like, new_stream())())

    def test_an_engine_that_ends_lets_go_of_them(self):
        momenta, weight = Tensor(MOMENTA, self.stream), Tensor(np.zeros(37), self.stream)
        weigh(momenta, out={"weight": weight}, engine=self.engine)
        del self.engine
        self.assertEqual(len(momenta.deleted), 1)
        self.assert_weights(read_later(weight.address, weight.like, new_stream())())

    def test_the_host_and_other_engines_follow_a_result(self):
        other = warm(dipolar.Engine(stream=new_stream()))

        def event(momenta=MOMENTA):
            return PLAN.evaluate(
                Tensor(momenta, self.stream), outputs=["event", "weight"], engine=self.engine
            )

        self.assert_weights(np.asarray(event().weight))
        self.assert_weights(fetch(event().weight))
        self.assert_weights(weigh(event().event))
        self.assert_weights(weigh(event().event, engine=other))
        off_shell = MOMENTA.copy()
        off_shell[20, 2, 0] *= 1.01
        status = Tensor(np.zeros(37, np.uint8), self.stream)
        result = PLAN.evaluate(Tensor(off_shell, self.stream), out={"status": status}, engine=self.engine)
        self.assertIn("leg 2", result.explain(20))

    def test_a_result_is_overwritten_after_it_has_been_read(self):
        event = PLAN.evaluate(Tensor(MOMENTA, new_stream()), outputs=["event"]).event
        weight = weigh(event, engine=self.engine)
        PLAN.evaluate(Tensor(MOMENTA[::-1].copy(), new_stream()), out={"event": event})
        self.assert_weights(weight)

    def test_the_interfaces_stream_is_ordered_both_ways_without_waiting(self):
        named = new_stream()
        momenta, weight = Foreign(0 * MOMENTA, stream=named), Foreign(np.zeros(37), stream=named)
        copy(momenta.memory.value, pinned(MOMENTA).ctypes.data, MOMENTA.nbytes, named)
        earlier = Marker(named)
        weigh(momenta, out={"weight": weight}, engine=self.engine)
        alive = weakref.ref(momenta)
        del momenta
        self.assertIsNotNone(alive())
        self.assert_not_run(earlier)
        later = read_later(weight.memory.value, np.zeros(37), named)
        self.assert_weights(later())

    def test_the_interfaces_stream_is_followed(self):
        named = new_stream()
        momenta = Foreign(0 * MOMENTA, stream=named)
        copy(momenta.memory.value, pinned(MOMENTA).ctypes.data, MOMENTA.nbytes, named)
        self.assert_weights(weigh(momenta, engine=self.engine))

    def test_the_ways_to_name_a_stream(self):
        handle = self.stream
        for stream, expected in [
            (0, LEGACY),
            (SimpleNamespace(ptr=0), LEGACY),
            (np.uint64(PER_THREAD), PER_THREAD),
            (SimpleNamespace(cuda_stream=handle), handle),
            (SimpleNamespace(__cuda_stream__=lambda: (0, handle)), handle),
        ]:
            engine, momenta = dipolar.Engine(stream=stream), Tensor(MOMENTA, expected)
            self.assert_weights(weigh(momenta, engine=engine))
            self.assertEqual((engine.stream, momenta.streams), (expected, [expected]))
        for stream in True, 1.0, "default":
            with self.raises(TypeError, "must be an integer"):
                dipolar.Engine(stream=stream)
        with self.raises(dipolar.ArgumentError, "stream is -1"):
            dipolar.Engine(stream=-1)
        with self.raises(dipolar.ArgumentError, "version 1"):
            dipolar.Engine(stream=SimpleNamespace(__cuda_stream__=lambda: (1, handle)))
        with self.raises(dipolar.ArgumentError, "needs the cuda back end"):
            dipolar.Engine("simd", stream=handle)


class Threads(StreamTest):
    def test_each_has_its_own_default_stream(self):
        engine = dipolar.Engine(stream=PER_THREAD)

        def enqueue():
            earlier = [Marker(PER_THREAD) for _ in range(8)]  # each question about an event runs one
            return earlier[-1], weigh(Tensor(MOMENTA, PER_THREAD), engine=engine)

        with ThreadPoolExecutor(1) as other:
            warm(engine)
            elsewhere, theirs = other.submit(enqueue).result()
            self.assert_weights(Consumer(enqueue()[1], PER_THREAD).read())
            self.assert_not_run(elsewhere)
            self.assert_weights(Consumer(theirs, PER_THREAD).read())

    def test_a_tensor_may_be_released_on_another_thread(self):
        with ThreadPoolExecutor(1) as other:
            weight = other.submit(Consumer, weigh(Tensor(MOMENTA, new_stream())), PER_THREAD).result()
            later = other.submit(weight.read_later).result()
            weight.release()
            cuda("cudaDeviceSynchronize")
            self.assert_weights(other.submit(later).result())

    def test_they_share_an_engine_and_an_array(self):
        event = PLAN.evaluate(Tensor(MOMENTA, self.stream), outputs=["event"], engine=self.engine).event
        with ThreadPoolExecutor(3) as pool:
            weights = pool.map(lambda n: weigh(event, alpha_s=0.118 * n, engine=self.engine), range(1, 25))
            for n, weight in enumerate(list(weights), 1):
                self.assert_weights(weight, n**3)


class Exporting(StreamTest):
    def pending(self):
        return weigh(Tensor(MOMENTA, self.stream), engine=self.engine)

    def test_the_consumers_stream_follows_the_result(self):
        for stream in new_stream(), None, LEGACY, PER_THREAD:
            for max_version in None, (1, 0):
                earlier = Marker(self.stream)
                weight = Consumer(self.pending(), stream, max_version=max_version)
                self.assert_not_run(earlier)
                self.assertEqual(weight.is_versioned, max_version is not None)
                self.assertEqual(tuple(weight.array.place), (CUDA, 0))
                self.assert_weights(weight.read())
                weight.release()

    @only_simulated
    def test_unless_it_asks_for_no_order(self):
        weight = Consumer(self.pending(), -1)
        self.assertTrue(np.isnan(read_later(weight.address, weight.like(), new_stream())()).all())

    def test_the_layout_and_the_type_are_described(self):
        for momenta in MOMENTA, events_last(MOMENTA):
            result = PLAN.evaluate(Tensor(momenta, self.stream), outputs=EXPECTED, engine=self.engine)
            read = {name: Consumer(array, self.stream).read() for name, array in result.items()}
            self.assert_same_outputs(read, EXPECTED, 1e-11)
        empty = Consumer(weigh(Producer(MOMENTA[:0], place=(CUDA, 0))), None)
        self.assertEqual((empty.address, empty.like().shape), (0, (0,)))

    def test_memory_is_freed_after_the_consumers_work_without_waiting(self):
        before, stream = free_bytes(), new_stream(BLOCKING)
        weight = Consumer(weigh(Foreign(MOMENTA)), stream)
        later, earlier = weight.read_later(), Marker(stream)
        weight.release()
        self.assert_not_run(earlier)
        cuda("cudaDeviceSynchronize")
        self.assert_weights(later())
        self.assertEqual(free_bytes(), before)

    def test_memory_in_a_non_blocking_stream_is_held_back_up_to_a_limit(self):
        stream = new_stream(NON_BLOCKING)
        weight = Consumer(weigh(Foreign(MOMENTA)), stream)
        _, earlier, before = weight.read_later(), Marker(stream), free_bytes()
        cuda("cudaStreamDestroy", Pointer(stream))
        weight.release()
        self.assert_not_run(earlier)
        self.assertEqual(free_bytes(), before)
        with mock.patch("dipolar._memory._MOST_HELD_BYTES", 0):
            Consumer(weigh(Foreign(MOMENTA)), new_stream(NON_BLOCKING)).release()
        self.assertTrue(earlier.has_run)
        self.assertGreater(free_bytes(), before)

    def test_a_blocking_stream_may_be_destroyed_first(self):
        weight = Consumer(self.pending(), new_stream(BLOCKING))
        earlier, _ = Marker(weight.stream), weight.read_later()
        cuda("cudaStreamDestroy", Pointer(weight.stream))
        weight.release()
        self.assert_not_run(earlier)

    def test_a_release_holds_up_no_blocking_stream_that_is_the_engines(self):
        stream = new_stream(BLOCKING)
        engine = warm(dipolar.Engine(stream=stream))
        unrelated = self.unrelated_work()
        Consumer(weigh(Tensor(MOMENTA, stream), engine=engine), stream).release()
        later = Marker(stream)
        wait(stream)
        self.assertTrue(later.has_run)
        self.assert_not_run(*unrelated)

    def test_a_consumer_of_the_interface_may_use_any_stream(self):
        weight = self.pending()
        later = read_later(weight.__cuda_array_interface__["data"][0], np.zeros(37), new_stream())
        del weight
        self.assert_weights(later())

    def test_out_is_overwritten_after_the_consumers_work(self):
        for is_released in False, True:
            array = self.pending()
            weight = Consumer(array, new_stream())
            later = weight.read_later()
            if is_released:
                weight.release()
            weigh(Tensor(MOMENTA, new_stream()), alpha_s=0.236, out={"weight": array})
            self.assert_weights(later())
            self.assert_weights(array, 8)

    def test_copies(self):
        array = self.pending()
        copied, shared = (Consumer(array, new_stream(), copy=wanted) for wanted in (True, False))
        self.assertEqual((copied.tensor.flags, shared.tensor.flags), (IS_COPIED, 0))
        weigh(Tensor(MOMENTA, new_stream()), alpha_s=0.236, out={"weight": array})
        self.assert_weights(copied.read())
        self.assert_weights(shared.read(), 8)
        self.assertEqual(Consumer(array, None, dl_device=(CPU, 0)).tensor.flags, IS_COPIED)

    @unittest.skipIf(np.lib.NumpyVersion(np.__version__) < "2.1.0", "this NumPy cannot ask for a device")
    def test_numpy_gets_a_copy_if_it_asks_for_one(self):
        self.assert_weights(np.from_dlpack(self.pending(), device="cpu"))
        with self.raises(BufferError, "without a copy"):
            np.from_dlpack(self.pending(), device="cpu", copy=False)
        with self.raises((RuntimeError, BufferError), "Unsupported device"):
            np.from_dlpack(self.pending())

    def test_requests_that_cannot_be_met(self):
        array = self.pending()
        with self.raises(BufferError, "(2, 1)"):
            array.__dlpack__(dl_device=(CUDA, 1))
        for keywords in {"stream": 0}, {"stream": -2}, {"stream": LEGACY, "dl_device": (CPU, 0)}:
            with self.raises(ValueError, "stream"):
                array.__dlpack__(**keywords)


def first_component(array, stream):
    """A kernel's stand-in: with the events last in memory, the first numbers are each point's first."""
    source, answer = Consumer(array, stream), Tensor(np.zeros(len(array)), stream)
    copy(answer.address, source.address, answer.like.nbytes, stream)
    source.release()
    return answer


class Providers(StreamTest):
    @staticmethod
    def host_born(points):
        energy = points.momenta[:, 0, 0]
        return energy if points.vector is None else (energy, points.alpha_s)

    def test_they_work_in_the_engines_stream(self):
        answers = []

        def born(points):
            answers.append(first_component(points.momenta, points.stream))
            return answers[-1] if points.vector is None else (answers[-1], points.alpha_s)

        plan = dipolar.Plan(TTG, born=born, real=lambda points: 3, on_device=True)
        on_host = dipolar.Plan(TTG, born=self.host_born, real=lambda points: 3)
        outputs = ["value", "real", "weight"]
        expected = on_host.evaluate(MOMENTA, outputs=outputs, engine=SIMD)
        for momenta in MOMENTA, Tensor(MOMENTA, new_stream()):
            self.assert_same_outputs(plan.evaluate(momenta, outputs=outputs), expected, 1e-11)
            self.assertEqual({len(answer.deleted) for answer in answers}, {1})
        plan.evaluate(Tensor(MOMENTA, self.stream), outputs=outputs, engine=self.engine)
        self.engine.synchronize()
        unrelated = self.unrelated_work()
        result = plan.evaluate(Tensor(MOMENTA, self.stream), outputs=outputs, engine=self.engine)
        self.assertEqual(answers[-1].deleted, [])
        self.assert_same_outputs(result, expected, 1e-11)
        self.assert_not_run(*unrelated)

    def test_their_points_may_be_kept(self):
        kept = {True: [], False: []}
        for on_device, points in kept.items():

            def born(given, points=points):
                points.append(given)
                return 1 if given.vector is None else (1, np.ones(len(given)))

            dipolar.Plan(TTG, born=born, on_device=on_device).evaluate(MOMENTA)
        self.assertEqual(len(kept[True]), len(kept[False]))
        for there, here in zip(kept[True], kept[False], strict=True):
            self.assertEqual(
                (there.flavours, there.emitter, here.stream), (here.flavours, here.emitter, None)
            )
            np.testing.assert_allclose(there.momenta, here.momenta, atol=1e-9)
            self.assertEqual(there.vector is None, here.vector is None)
            if here.vector is not None:
                np.testing.assert_allclose(there.vector, here.vector, atol=1e-9)

    def test_mistakes(self):
        for answer, phrase in ((None, None), "returned None"), ((np.ones(5), 0), "(5,)"):
            with self.raises(dipolar.ArgumentError, "born", phrase):
                dipolar.Plan(TTG, born=lambda _, answer=answer: answer, on_device=True).evaluate(MOMENTA)
        with self.raises(dipolar.Error, "cuda"):
            dipolar.Plan(TTG, born=self.host_born, on_device=True).evaluate(MOMENTA, engine=SIMD)
        with self.raises(dipolar.ArgumentError, "on_device needs born"):
            dipolar.Plan(TTG, on_device=True)


if __name__ == "__main__":
    unittest.main()
