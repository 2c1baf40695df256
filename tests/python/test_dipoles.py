"""Plans, their options and their engines."""

import pickle
import unittest

import dipolar
import numpy as np
from common import PackageTest, momenta_of
from fixtures import GG_TTG, TTG
from support import reference

SIMD = dipolar.Engine("simd")
MOMENTA = momenta_of(GG_TTG, 5)


class Values(PackageTest):
    def test_mcfm(self):
        points = [p for p in reference("mcfm_ttbar_points")["real"] if p["process"] == TTG]
        points = [p for p in points if p["kind"] == "generic"]
        self.assertGreater(len(points), 1)
        result = dipolar.Plan(TTG).evaluate([p["momenta"] for p in points])
        np.testing.assert_allclose(result.real, [p["real"] for p in points], rtol=1e-12)
        np.testing.assert_allclose(result.sum, [p["dipole_sum"] for p in points], rtol=1e-12)

    def assert_as_command(self, process, flavours, options, flags):
        plan = dipolar.Plan(process, **options)
        momenta = momenta_of(flavours, 4, dict(zip(map(abs, flavours), plan.process.masses, strict=True)))
        result = plan.evaluate(momenta, outputs=dipolar.DipoleOutputs.__annotations__, engine=SIMD)
        lines = self.command("eval", process, momenta, *flags.split())
        for name in "real", "sum", "weight":
            self.assertEqual(result[name].tolist(), [line[name] for line in lines])
        for name in "mapped", "scalar", "tensor", "vector", "value":
            key = "momenta" if name == "mapped" else name
            self.assertEqual(result[name].tolist(), [[d[key] for d in line["dipoles"]] for line in lines])
        self.assertEqual(
            [(d.kind, d.emitter, d.emitted, d.spectator, list(d.born.flavours)) for d in plan.dipoles],
            [(d["kind"], d["emitter"], d["emitted"], d["spectator"], d["born"]) for d in lines[0]["dipoles"]],
        )

    def test_options_mean_what_they_do_on_the_command_line(self):
        cuts = {"ff": 0.9, "fi": 0.3, "if": 0.5, "ii": 0.1}
        electroweak = {"alpha_em": 0.007, "mz": 90, "wz": 3, "mw": 81, "ww": 1.5, "sin2w": 0.25}
        sets = " ".join(f"--set {name}={value}" for name, value in electroweak.items())
        for case in [
            (
                TTG,
                GG_TTG,
                {"masses": {"t": 160}, "alpha_s": 0.1, "kappa": None},
                "--mass t=160 --alpha-s 0.1",
            ),
            (TTG, GG_TTG, {"masses": {-6: 150}, "alpha_cut": 0.4}, "--mass t=150 --alpha-cut 0.4"),
            (TTG, GG_TTG, {"alpha_cut": cuts}, "--alpha-cut ff=0.9,fi=0.3,if=0.5,ii=0.1"),
            (TTG, GG_TTG, {"amplitudes": "recursion"}, "--amplitudes recursion"),
            (
                "u u~ > t t~ b b~",
                (2, -2, 6, -6, 5, -5),
                {"split_heavy": ["b"], "kappa": 0},
                "--split-heavy b --kappa 0",
            ),
            ("u u~ > e+ e- g", (2, -2, -11, 11, 21), electroweak, sets),
            ("u d~ > e+ ve g", (2, -1, -11, 12, 21), electroweak, sets),
            ("u g > t b~ d", (2, 21, 6, -5, 1), {"no_s_channel_w": True}, "--no-s-channel-w"),
            ("u g > t b~ d", (2, 21, 6, -5, 1), {"no_s_channel": ["w+", 23]}, "--no-s-channel w+,z"),
            ("u g > t b~ d", (2, 21, 6, -5, 1), {"no_t_channel": "w"}, "--no-t-channel w"),
        ]:
            with self.subTest(case[-1]):
                self.assert_as_command(*case)

    def test_average_and_variables_by_their_definitions(self):
        plan = dipolar.Plan(TTG)
        result = plan.evaluate(MOMENTA, outputs=["average", "scalar", "tensor", "vector", "variables"])
        minus_v2 = (result.vector**2).sum(axis=-1)
        np.testing.assert_allclose(result.average, result.scalar + result.tensor * minus_v2 / 2, rtol=1e-12)
        number = next(n for n, d in enumerate(plan.dipoles) if (d.kind, d.emitter) == ("II", 0))
        with_leg_0 = (MOMENTA * MOMENTA[:, :1]) @ [1, -1, -1, -1]
        np.testing.assert_allclose(result.variables[:, number, 1], with_leg_0[:, 4] / with_leg_0[:, 1])

    def test_alpha_s_of_each_event(self):
        plan, alpha_s = dipolar.Plan(TTG, alpha_s=0.1), np.linspace(0.1, 0.2, 5)
        weight = plan.evaluate(MOMENTA).weight
        np.testing.assert_allclose(
            plan.evaluate(MOMENTA, alpha_s=alpha_s).weight, weight * (10 * alpha_s) ** 3
        )
        np.testing.assert_allclose(plan.evaluate(MOMENTA, alpha_s=0.2).weight, weight * 8)

    def test_generated_events_depend_on_seed_and_index(self):
        plan = dipolar.Plan(TTG)
        events = plan.generate(10, sqrt_s=700, seed=3)
        np.testing.assert_allclose(events[:, 2:].sum(axis=1), [[700, 0, 0, 0]] * 10, atol=1e-10)
        np.testing.assert_array_equal(plan.generate(4, sqrt_s=700, seed=3, first_event=6), events[6:])
        self.assertFalse(np.allclose(plan.generate(10, sqrt_s=700), events))

    def test_without_amplitudes_the_coefficients_come(self):
        plan = dipolar.Plan(TTG, amplitudes="none")
        self.assertEqual((plan.has_borns, plan.has_real, plan.amplitudes), (False, False, "none"))
        self.assertEqual(list(plan.evaluate(MOMENTA)), ["mapped", "scalar", "tensor", "vector", "status"])
        with self.raises(dipolar.UnavailableError, "no real matrix element"):
            plan.evaluate(MOMENTA, outputs=["weight"])

    def test_pickling_keeps_the_options(self):
        masses = {"t": 150}
        plan = dipolar.Plan(TTG, masses=masses)
        masses["t"] = 160
        self.assertEqual(pickle.loads(pickle.dumps(plan)).process.masses, (0, 0, 150, 150, 0))


class Failures(PackageTest):
    def test_a_bad_event_has_a_status_and_an_explanation(self):
        momenta = MOMENTA.copy()
        momenta[1, 3, 0] *= 1.001
        momenta[4, 0, 1] = np.nan
        result = dipolar.Plan(TTG).evaluate(momenta)
        status = dipolar.Status
        self.assertEqual(list(result.status), [0, status.OFF_SHELL, 0, 0, status.NOT_FINITE])
        np.testing.assert_array_equal(np.isnan(result.weight), result.status > status.RESCUED)
        self.assertIn("leg 3", result.explain(1))
        self.assertIn("leg 0", result.explain(-1))
        with self.assertRaises(IndexError):
            result.explain(5)
        self.assertEqual(dipolar.Plan(TTG, tolerance=0.01).evaluate(momenta).status[1], status.OK)

    def test_errors_name_their_cause(self):
        plan = dipolar.Plan(TTG)
        for kind, phrase, action in [
            (dipolar.ProcessError, "top", lambda: dipolar.Plan("g g > top t~ g")),
            (dipolar.ArgumentError, "null", lambda: dipolar.Plan("g g > t t~\0 g")),
            (dipolar.ArgumentError, "alpha", lambda: dipolar.Plan(TTG, alpha_cut=2)),
            (dipolar.ArgumentError, "'ff'", lambda: dipolar.Plan(TTG, alpha_cut={"f": 1})),
            (dipolar.ArgumentError, "'recursion'", lambda: dipolar.Plan(TTG, amplitudes="fast")),
            (TypeError, "nearest is 'masses'", lambda: dipolar.Plan(TTG, mass={"t": 170})),
            (dipolar.UnavailableError, "closed", lambda: dipolar.Plan(f"{TTG} g", amplitudes="closed")),
            (dipolar.ArgumentError, "sqrt", lambda: plan.generate(1)),
            (dipolar.ArgumentError, "count is -1", lambda: plan.generate(-1, sqrt_s=500)),
            (dipolar.ArgumentError, "threads", lambda: dipolar.Engine(threads=-1)),
            (dipolar.ArgumentError, "'simd'", lambda: dipolar.Engine("cpu")),
            (dipolar.UnavailableError, "", lambda: dipolar.Engine("cuda", device=999)),
            (TypeError, "Engine('simd')", lambda: plan.evaluate(MOMENTA, engine="simd")),
        ]:
            with self.subTest(phrase), self.raises(kind, phrase):
                action()


class Engines(PackageTest):
    def test_each_is_the_one_asked_for(self):
        plan = dipolar.Plan(TTG)
        slow, narrow = dipolar.Engine("reference", threads=1), dipolar.Engine("simd", instructions="baseline")
        self.assertEqual(repr(slow), "<Engine reference (binary128), 1 thread>")
        self.assertIn(narrow.hardware, ("sse2", "neon"))
        exact, fast = (plan.evaluate(MOMENTA, outputs=["value"], engine=e) for e in (slow, narrow))
        self.assert_same_outputs(fast, exact, rtol=1e-12)
        self.assertFalse(np.array_equal(fast.value, exact.value))


if __name__ == "__main__":
    unittest.main()
