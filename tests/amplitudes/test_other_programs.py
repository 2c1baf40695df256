"""The closed forms and their dipoles against the points of MadGraph and MCFM in tests/data."""

from support import CommandTest, main, reference

MADGRAPH_CLOSED_FORMS = {
    "gg_ttx",
    "uux_ttx",
    "gg_ttxg",
    "uux_ttxg",
    "ug_ttxu",
    "epem_ttx",
    "epem_ttxg",
    "epem_bbxg",
    "emg_embbx",
    "uux_epemg",
}
MCFM_TOLERANCES = {"generic": 1e-12, "soft": 1e-11, "collinear": 1e-9}


def legs_of(dipole):
    return dipole["emitter"], dipole["emitted"], dipole["spectator"]


class OtherPrograms(CommandTest):
    def evaluate_point(self, process, momenta, *options):
        line = " ".join(repr(component) for leg in momenta for component in leg)
        (event,) = self.evaluate(process, "-", "--amplitudes", "closed", *options, stdin=line + "\n")
        return event

    def test_madgraph(self):
        data = reference("madgraph_trees")
        sin2w = ("--set", f"sin2w={data['parameters']['sin2_theta_w']!r}")
        processes = [process for process in data["processes"] if process["key"] in MADGRAPH_CLOSED_FORMS]
        self.assertEqual(len(processes), len(MADGRAPH_CLOSED_FORMS))
        for process in processes:
            for point in process["points"]:
                for key, widths in (("me2", ()), ("me2_zero_widths", ("--set", "wz=0"))):
                    if key not in point:
                        continue
                    with self.subTest(process=process["process"], value=key):
                        event = self.evaluate_point(process["process"], point["momenta"], *sin2w, *widths)
                        self.assert_close(event["real"], point[key], 1e-12)

    def test_mcfm_borns(self):
        points = reference("mcfm_ttbar_points")["born"]
        self.assertTrue(points)
        for point in points:
            with self.subTest(process=point["process"], sqrt_s=point["sqrt_s"]):
                event = self.evaluate_point(point["process"], point["momenta"])
                self.assert_close(event["real"], point["born_quad"], 1e-12)

    def assert_same_dipole(self, ours, theirs, tolerance):
        self.assertEqual((ours["kind"], ours["born"]), (theirs["type"], theirs["born_pdg"]))
        self.assert_close(ours["value"], theirs["value_quad"], tolerance)
        for leg, expected in zip(ours["momenta"], theirs["mapped_momenta"], strict=True):
            for component, value in zip(leg, expected, strict=True):
                self.assertAlmostEqual(component, value, delta=tolerance * expected[0])

    def test_mcfm_reals_and_dipoles(self):
        points = reference("mcfm_ttbar_points")["real"]
        self.assertTrue(points)
        for point in points:
            with self.subTest(process=point["process"], kind=point["kind"], sqrt_s=point["sqrt_s"]):
                tolerance = MCFM_TOLERANCES[point["kind"]]
                # In the qg channels MCFM's own dipoles are not the paper's.
                prefix = "paper_" if "paper_dipoles" in point else ""
                event = self.evaluate_point(point["process"], point["momenta"])
                self.assert_close(event["real"], point["real_quad"], tolerance)
                self.assert_close(event["sum"], point[prefix + "dipole_sum_quad"], tolerance)
                ours = {legs_of(dipole): dipole for dipole in event["dipoles"]}
                theirs = {legs_of(dipole): dipole for dipole in point[prefix + "dipoles"]}
                self.assertEqual(ours.keys(), theirs.keys())
                for legs, dipole in theirs.items():
                    self.assert_same_dipole(ours[legs], dipole, tolerance)


if __name__ == "__main__":
    main()
