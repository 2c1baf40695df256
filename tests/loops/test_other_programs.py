"""The one-loop amplitudes against every 2 -> 2 point that MCFM and MadLoop give in tests/data."""

import math

from support import BACKEND_OPTIONS, CommandTest, json_lines, main, reference, run

COUPLING = 0.118 / (2 * math.pi)


class OtherPrograms(CommandTest):
    def virtual(self, process, momenta, mu, *options):
        line = " ".join(repr(component) for leg in momenta for component in leg) + "\n"
        result = run(
            "operators", process, "-", "--mu-r", mu, "--json", *BACKEND_OPTIONS, *options, stdin=line
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        (event,) = json_lines(result.stdout)
        return event["virtual"]

    def test_mcfm(self):
        points = reference("mcfm_ttbar_points")["born"]
        self.assertTrue(points)
        for point in points:
            for theirs in point["virtual"]:
                with self.subTest(process=point["process"], sqrt_s=point["sqrt_s"], mu=theirs["mu"]):
                    given = (point["process"], point["momenta"], theirs["mu"], "--mass", "b=0")
                    for ours, key in zip(self.virtual(*given), ("eps_m2", "eps_m1", "finite"), strict=True):
                        self.assert_close(ours, theirs[key], 1e-11)
                    reduced = self.virtual(*given, "--regularisation", "dr")
                    self.assert_close(reduced[2], theirs["finite_dred_raw"], 1e-11)

    def test_madloop(self):
        data = reference("madloop_virtuals")
        names = {"alpha_em": "alpha_em", "mz": "mZ", "wz": "GammaZ", "mw": "mW", "ww": "GammaW"}
        names["sin2w"] = "sin2_theta_w"
        couplings = [f"--set={ours}={data['parameters'][theirs]!r}" for ours, theirs in names.items()]
        processes = [process for process in data["processes"] if len(process["pdg"]) == 4]
        self.assertEqual(len(processes), 7)
        for process in processes:
            name = process["process"].removesuffix(" [virt=QCD]")
            for point in process["points"]:
                with self.subTest(process=process["key"]):
                    mass = f"--mass=b={process['mb']}"
                    virtual = self.virtual(name, point["momenta"], point["mu_R"], mass, *couplings)
                    for ours, key in zip(virtual, ("double_pole", "single_pole", "finite"), strict=True):
                        self.assertAlmostEqual(ours, point[key], delta=1e-10 * COUPLING * point["born"])

    def test_virtual_is_absent_where_there_is_none(self):
        for arguments in (("g g > g g",), ("e+ e- > b b~ g",), ("g g > t t~", "--amplitudes", "none")):
            result = run("operators", *arguments, "--generate=1", "--sqrt-s=500", "--mu-r=100", "--json")
            (event,) = json_lines(result.stdout)
            self.assertIn("pairs", event)
            self.assertNotIn("virtual", event)


if __name__ == "__main__":
    main()
