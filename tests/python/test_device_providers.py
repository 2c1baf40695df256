"""Providers whose arrays stay on the device."""

import unittest

import dipolar
import numpy as np
from fixtures import TTG
from runtime import (
    Consumer,
    Tensor,
    copy,
    new_stream,
)
from streams import MOMENTA, SIMD, StreamTest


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
