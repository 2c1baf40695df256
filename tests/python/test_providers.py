"""Amplitudes from Python functions."""

import gc
import signal
import traceback
import unittest
import weakref

import dipolar
import numpy as np
from common import PackageTest

REAL, BORN = "e+ e- > t t~ g", "e+ e- > t t~"
BUILT_IN, OPERATORS = dipolar.Plan(REAL), dipolar.Operators(BORN)
MOMENTA = BUILT_IN.generate(5000, sqrt_s=500)  # more than one call's worth


def born(points):
    """It calls the library in its turn."""
    pair = OPERATORS.pairs.index((points.emitter, points.spectator))
    return OPERATORS.evaluate(points.momenta, outputs=["pair_born"]).pair_born[:, 0, pair]


def real(points):
    return BUILT_IN.evaluate(points.momenta, alpha_s=points.alpha_s).real


class Values(PackageTest):
    def test_weights_equal_the_built_in_ones(self):
        plan, alpha_s = dipolar.Plan(REAL, born=born, real=real), np.linspace(0.1, 0.2, len(MOMENTA))
        expected = BUILT_IN.evaluate(MOMENTA, alpha_s=alpha_s)
        result = plan.evaluate(MOMENTA, alpha_s=alpha_s)
        for name in "real", "sum":
            np.testing.assert_allclose(result[name], expected[name], rtol=1e-10)
        self.assertEqual(list(dipolar.Plan(REAL, born=born).evaluate(MOMENTA)), ["sum", "status"])

    def test_operators_equal_the_built_in_ones(self):
        momenta = OPERATORS.generate(10, sqrt_s=500)
        result = dipolar.Operators(BORN, born=born).evaluate(momenta, mu_r=100)
        self.assert_same_outputs(result, OPERATORS.evaluate(momenta, mu_r=100), rtol=1e-12)

    def test_requests_are_the_plan_s_and_may_be_kept(self):
        kept = []

        def record(points):
            kept.append(points)
            return 2.0 if points.vector is None else (2.0, np.full(len(points), 3.0))

        plan = dipolar.Plan("u g > t t~ u", born=record)
        outputs = ["mapped", "vector", "scalar", "tensor", "value"]
        result = plan.evaluate(plan.generate(7, sqrt_s=500), outputs=outputs)
        self.assertEqual({points.vector is None for points in kept}, {True, False})
        for n, (dipole, points) in enumerate(zip(plan.dipoles, kept, strict=True)):
            self.assertEqual(
                (points.flavours, points.incoming, points.emitter, points.spectator),
                (dipole.born.flavours, 2, dipole.born_emitter, dipole.born_spectator),
            )
            np.testing.assert_array_equal(points.momenta, result.mapped[:, n])
            if points.vector is not None:
                np.testing.assert_array_equal(points.vector, result.vector[:, n])
            contracted = 2 * result.scalar[:, n] + 3 * result.tensor[:, n]
            np.testing.assert_allclose(result.value[:, n], contracted * dipole.symmetry / dipole.casimir)

    def test_vanishing_borns_are_left_out(self):
        plan = dipolar.Plan("u g > t t~ u", born=born, vanishes=lambda flavours: 21 in flavours)
        self.assertEqual({dipole.born.name for dipole in plan.dipoles}, {"u u~ > t t~"})

    def test_diagrams_cannot_be_left_out_of_a_provider(self):
        for process in "u g > d t b~", "u u~ > z g":
            with self.raises(dipolar.ArgumentError, "outside provider"):
                dipolar.Plan(process, born=born, no_t_channel="w")
        with self.assertWarnsRegex(UserWarning, "does not reach an outside provider"):
            dipolar.Plan("u g > d t b~", born=born, no_s_channel_w=True)
        self.assertEqual(len(dipolar.Plan(REAL, born=born, no_t_channel="w").dipoles), len(BUILT_IN.dipoles))

    def test_a_plan_keeps_its_function_and_no_longer(self):
        class Model:
            def __init__(self):
                self.plan = dipolar.Plan(REAL, born=self.born)

            def born(self, points):
                return -1

        plan = Model().plan
        gc.collect()
        self.assertTrue(np.isfinite(plan.evaluate(MOMENTA).sum).all())
        watched = weakref.ref(plan)
        del plan
        gc.collect()
        self.assertIsNone(watched())


class Failures(PackageTest):
    def test_an_exception_comes_out_as_itself(self):
        for raised in ZeroDivisionError("mine"), KeyboardInterrupt(), SystemExit(3):

            def fail(_, raised=raised):
                raise raised

            for options in {"born": fail}, {"born": born, "real": fail}, {"born": born, "vanishes": fail}:
                try:
                    dipolar.Plan(REAL, **options).evaluate(MOMENTA)
                except BaseException as caught:
                    self.assertIs(caught, raised)
                    self.assertEqual(traceback.extract_tb(caught.__traceback__)[-1].name, "fail")
                else:
                    self.fail("nothing was raised")
                BUILT_IN.evaluate(MOMENTA[:1])

    def test_ctrl_c_arrives_at_any_moment(self):
        plan = dipolar.Plan(REAL, born=lambda points: -1)
        self.addCleanup(signal.signal, signal.SIGALRM, signal.getsignal(signal.SIGALRM))
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        momenta = np.tile(MOMENTA, (20, 1, 1))
        for delay in np.linspace(1e-3, 5e-3, 20):
            with self.assertRaises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, delay)
                for _ in range(100):
                    plan.evaluate(momenta)

    def test_wrong_answers_are_named(self):
        for answer, phrase in [
            (None, "returned None"),
            (np.ones(2), "shape (2,)"),
            (np.ones((3, 1)), "shape (3, 1)"),
            (1j, "complex"),
        ]:
            with self.raises(dipolar.ArgumentError, phrase):
                dipolar.Plan(REAL, born=lambda _, answer=answer: answer).evaluate(MOMENTA[:3])
        gluons = dipolar.Plan("h > g g g", born=lambda points: np.ones(len(points)))
        with self.raises(dipolar.ArgumentError, "(colour, spin)"):
            gluons.evaluate(gluons.generate(2))

    def test_nan_refuses_its_event(self):
        result = dipolar.Plan(REAL, born=lambda _: [1, np.nan, 1]).evaluate(MOMENTA[:3])
        self.assertEqual(list(result.status), [0, dipolar.Status.SINGULAR, 0])

    def test_options_that_do_not_go_together(self):
        with self.raises(dipolar.ArgumentError, "need born"):
            dipolar.Plan(REAL, real=real)
        with self.raises(dipolar.ArgumentError, "one of the two"):
            dipolar.Plan(REAL, born=born, amplitudes="closed")
        with self.raises(TypeError, "function"):
            dipolar.Plan(REAL, born=BORN)


if __name__ == "__main__":
    unittest.main()
