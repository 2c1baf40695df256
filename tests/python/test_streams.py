"""Engines with a caller's stream, on one thread and on several."""

import unittest
import weakref
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import dipolar
import numpy as np
from common import write_pdf
from runtime import (
    LEGACY,
    PER_THREAD,
    Consumer,
    Foreign,
    Marker,
    Tensor,
    copy,
    cuda,
    fetch,
    new_stream,
    pinned,
    read_later,
    wait,
)
from streams import MOMENTA, PLAN, StreamTest, warm, weigh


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


if __name__ == "__main__":
    unittest.main()
