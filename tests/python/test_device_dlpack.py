"""DLPack on a device, both ways, in the order of its streams."""

import ctypes
import unittest
from unittest import mock

import dipolar
import numpy as np
from capsules import CPU, CUDA, IS_COPIED, MANAGED, PINNED, Producer
from common import events_last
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
    free_bytes,
    new_stream,
    pinned,
    read_later,
    wait,
)
from streams import EXPECTED, MOMENTA, PLAN, StreamTest, only_simulated, warm, weigh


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


if __name__ == "__main__":
    unittest.main()
